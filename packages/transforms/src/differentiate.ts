import {
  type Atom,
  type Builder,
  divide,
  type ElementType,
  fail,
  type Program,
  type TensorType,
  typesOf,
} from "@cotangent/core";
import { resolveCustomLinear } from "./jvp/custom-linear.ts";
import { dual, primalsOf, tangentOf } from "./jvp/dual.ts";
import { pushForward } from "./jvp/jvp.ts";
import { runPass } from "./pass.ts";
import type { Halves } from "./split/halves.ts";
import { withoutKnownTangents } from "./split/known-tangents.ts";
import { split } from "./split/split.ts";
import { orZero } from "./transposition/cotangent.ts";
import { pullBack } from "./transposition/transpose.ts";

/** A program, to differentiate its first `results` by its last `parameters`. */
export interface Problem {
  /** The transform that asks, for messages. */
  readonly name: string;
  readonly program: Program;
  readonly parameters: number;
  readonly results: number;
}

export function parameterTypes({ program: { inputs }, parameters }: Problem): TensorType[] {
  return typesOf(inputs.slice(inputs.length - parameters));
}

export function resultTypes({ program, results }: Problem): TensorType[] {
  return typesOf(program.outputs.slice(0, results));
}

/** A derivative has its argument's type. One by several arguments has the type of their sum. */
export function derivativeElement(problem: Problem): ElementType {
  const elements = parameterTypes(problem).map(({ element }) => element);
  return (["float64", "float32"] as const).find((each) => elements.includes(each)) ?? "weak";
}

/** From the inputs and the parameters' tangents, to the outputs and the results' tangents. */
export function forwardProgram(problem: Problem): Program {
  return resolveCustomLinear(problem.name, withTangents(problem));
}

function withTangents(problem: Problem): Program {
  const { program, parameters, results } = problem;
  return runPass(
    "jvp",
    [...typesOf(program.inputs), ...parameterTypes(problem)],
    (builder, atoms) => {
      const [fixed, varied, tangents] = divide(
        atoms,
        program.inputs.length - parameters,
        parameters,
      );
      const inputs = [
        ...fixed.map((primal) => ({ primal })),
        ...varied.map((primal, at) => dual(primal, tangents[at])),
      ];
      const outputs = pushForward(builder, program, inputs);
      return [...primalsOf(outputs), ...outputs.slice(0, results).map(tangentOf)];
    },
  );
}

/** The known half gives the outputs and residuals. The unknown half is linear in the tangents. */
export function linearise(problem: Problem): Halves {
  const { inputs, outputs } = problem.program;
  const forward = withTangents(problem);
  const isTangent = forward.outputs.map((_, at) => at >= outputs.length);
  const halves = split(
    forward,
    forward.inputs.map((_, at) => at >= inputs.length),
    isTangent,
  );
  if (halves.marks.every((mark, at) => mark === isTangent[at]))
    return { ...halves, known: withoutKnownTangents(halves.known) };
  return fail(
    "not-linear",
    `${problem.name}: the value that a customJvp rule returns depends on the tangents. Only the ` +
      "second half of [out, tangentOut] may.",
  );
}

/** Emits the transpose of a linear half, and gives one cotangent for each linear input. */
export function emitPullback(
  builder: Builder,
  { unknown }: Halves,
  residuals: readonly Atom[],
  cotangents: readonly Atom[],
): Atom[] {
  const slots = unknown.inputs.map(({ type }, at) => ({ type, known: residuals[at] }));
  const pulled = pullBack(builder, unknown, slots, cotangents);
  return slots.map(({ type }, at) => orZero(pulled[at], type)).slice(residuals.length);
}

/** From the residuals and the results' cotangents, to the linear inputs' cotangents. */
export function pullbackProgram(halves: Halves): Program {
  const { inputs, outputs } = halves.unknown;
  return runPass(
    "transpose",
    typesOf([...inputs.slice(0, halves.residuals), ...outputs]),
    (builder, atoms) => {
      const [residuals, cotangents] = divide<Atom>(atoms, halves.residuals);
      return emitPullback(builder, halves, residuals, cotangents);
    },
  );
}
