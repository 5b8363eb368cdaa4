import type { Equation, Program } from "./program.ts";
import { isElementwise } from "./rules.ts";
import { sizeOf } from "./shape.ts";

/** Arithmetic operations in one run. An elementary function counts as one, and layout as none. */
export function countFlops({ equations }: Program): number {
  return equations.reduce((total, equation) => total + flopsOf(equation), 0);
}

/** Roughly the steps that the interpreter would take: arithmetic, and elements written. */
export function countWork({ equations }: Program): number {
  let total = 0;
  for (const equation of equations) {
    total += flopsOf(equation);
    if (equation.operation.primitive === "reshape") continue;
    for (const { type } of equation.outputs) total += sizeOf(type.shape);
  }
  return total;
}

function flopsOf({ operation, inputs, outputs }: Equation): number {
  if (isElementwise(operation)) return sizeOf(outputs[0].type.shape);
  if (operation.primitive === "reduce") return sizeOf(inputs[0].type.shape);
  if (operation.primitive !== "dot") return 0;
  const depth = inputs[0].type.shape.filter(
    (_, axis) => !operation.output.includes(operation.left[axis]),
  );
  return 2 * sizeOf(depth) * sizeOf(outputs[0].type.shape);
}
