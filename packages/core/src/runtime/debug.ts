import { fail } from "../errors.ts";
import { type Around, interpreter, interpretWith } from "../interpreter/interpreter.ts";
import { printOperation } from "../ir/print.ts";
import type { Atom, Equation, Program } from "../ir/program.ts";
import { isElementwise } from "../ir/rules.ts";
import { stridesOf } from "../ir/shape.ts";
import { showType } from "../ir/types.ts";
import { describe } from "../ops/arguments.ts";
import type { Backend } from "./backend.ts";
import type { HostValue } from "./storage.ts";

let isOn = false;

/**
 * While this is on, the first operation that makes a NaN out of numbers throws, with its operands
 * and your line, in derivatives too. Work on host tensors then runs on the interpreter, slowly.
 *
 * @example
 * ```ts
 * import { debugNans, grad, np, type Tensor } from "cotangent";
 *
 * debugNans(true);
 * try {
 *   grad((x: Tensor) => np.sqrt(x).pow(2))(0);
 * } catch (error) {
 *   console.log(String(error)); // divide made a NaN from 0 and 0, and the line of np.sqrt
 * }
 * debugNans(false);
 * ```
 */
export function debugNans(enabled: boolean): void {
  if (typeof enabled !== "boolean") {
    fail("invalid-argument", `debugNans: expected true or false, but got ${describe(enabled)}.`);
  }
  isOn = enabled;
}

export function isDebuggingNans(): boolean {
  return isOn;
}

const watch: Around = (equation, operands, evaluate) => {
  const results = evaluate(operands);
  if (!isElementwise(equation.operation)) {
    if (results.some(hasNan) && !operands.some(hasNan) && !passesLiteral(equation)) {
      blame(equation, `from ${operands.map(summarise).join(" and ")}`);
    }
    return results;
  }
  const [{ data, type }] = results;
  const position = data.findIndex(
    (value, at) => Number.isNaN(value) && !operands.some((each) => Number.isNaN(each.data[at])),
  );
  if (position < 0) return results;
  const point = stridesOf(type.shape).map(
    (stride, axis) => Math.floor(position / stride) % type.shape[axis],
  );
  const where = point.length === 0 ? "" : `, at [${point.join(", ")}] of ${showType(type)}`;
  return blame(
    equation,
    `from ${operands.map((each) => each.data[position]).join(" and ")}${where}`,
  );
};

const watchFillsToo: Around = (equation, operands, evaluate) => {
  if (equation.operation.primitive === "select" && fillsWithNan(equation, operands)) {
    blame(equation, "as a fill value, such as an index or a label out of range gives");
  }
  return watch(equation, operands, evaluate);
};

/** Whether a `select` chooses, somewhere, a NaN that is written in the program. */
function fillsWithNan({ inputs }: Equation, [condition]: readonly HostValue[]): boolean {
  const isNan = (atom: Atom) => atom.kind === "literal" && Number.isNaN(atom.value);
  return condition.data.some((holds) => isNan(inputs[holds ? 1 : 2]));
}

/** What a loop or a branch computes is watched inside it, so any other NaN was written there. */
function passesLiteral({ operation }: Equation): boolean {
  return "body" in operation || "branches" in operation;
}

function hasNan({ data }: HostValue): boolean {
  return data.some(Number.isNaN);
}

function summarise({ type, data }: HostValue): string {
  return `${showType(type)} (${data.subarray(0, 12).join(", ")}${data.length > 12 ? ", …" : ""})`;
}

function blame({ operation, site }: Equation, operands: string): never {
  const origin = site === undefined ? "" : ` It computes, or differentiates, the code at ${site}`;
  return fail(
    "not-a-number",
    `debugNans: ${printOperation(operation)} made a NaN ${operands}.${origin}`,
  );
}

/** A function such as `median` passes on a NaN that it was given by filling, which is no fault. */
function interpretWatching(program: Program, inputs: readonly HostValue[]) {
  return interpretWith(inputs.some(hasNan) ? watch : watchFillsToo)(program, inputs);
}

/** Stands in for every backend on the host while `debugNans` is on. */
export const nanHunter: Backend = {
  name: "debugNans",
  compile: (program) => ({
    ...interpreter.compile(program),
    run: (inputs) => interpretWatching(program, inputs as readonly HostValue[]),
  }),
};
