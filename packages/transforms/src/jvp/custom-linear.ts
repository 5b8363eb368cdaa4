import {
  type Atom,
  type Builder,
  CotangentError,
  divide,
  fail,
  type Operation,
  type Program,
} from "@cotangent/core";
import { filled } from "../lifting.ts";
import { replaceCustomLinear } from "../replace-custom-linear.ts";
import { split } from "../split/split.ts";
import { orZero } from "../transposition/cotangent.ts";
import { pullBack } from "../transposition/transpose.ts";
import { refuseOffsets } from "./offset.ts";

const NO_TRANSPOSE =
  "forward mode reached a customVjp function that a rule calls, and cannot transpose its backward " +
  "function, which is not linear or has a loop with no maxSteps. Use reverse mode at every " +
  "order, as in jacrev(grad(f)).";

/**
 * Makes a forward derivative runnable, though it went through a `customVjp`. Where another rule
 * made the call, as under `hessian`, the backward function is transposed back.
 */
export function resolveCustomLinear(name: string, program: Program): Program {
  return replaceCustomLinear(program, (builder, operation, operands) =>
    runForwards(name, builder, operation, operands),
  );
}

function runForwards(
  name: string,
  builder: Builder,
  operation: Operation<"customLinear">,
  operands: readonly Atom[],
): Atom[] {
  if (operation.directly) {
    fail(
      "not-differentiable",
      `${name}: forward mode cannot go through a customVjp function, which has only a backward ` +
        "rule. Use grad, vjp or jacrev, or give it a rule with customJvp, which serves every mode.",
    );
  }
  try {
    return transposeBackward(builder, operation, operands);
  } catch (error) {
    const isRefusal =
      error instanceof CotangentError && ["not-differentiable", "not-linear"].includes(error.code);
    if (!isRefusal) throw error;
    return fail("not-differentiable", `${name}: ${NO_TRANSPOSE}`);
  }
}

function transposeBackward(
  builder: Builder,
  { transpose, residuals }: Operation<"customLinear">,
  operands: readonly Atom[],
): Atom[] {
  const [held, tangents] = divide(operands, residuals);
  const results = transpose.inputs.slice(residuals).map(({ type }) => ({ type }));
  const halves = split(
    refuseOffsets(
      transpose,
      { parameters: results.length, results: tangents.length },
      NO_TRANSPOSE,
    ),
    transpose.inputs.map((_, at) => at >= residuals),
    filled(tangents.length, true),
  );
  const known = builder
    .inline(halves.known, held)
    .map((atom) => ({ type: atom.type, known: atom }));
  const pulled = pullBack(builder, halves.unknown, [...known, ...results], tangents);
  return results.map(({ type }, at) => orZero(pulled[known.length + at], type));
}
