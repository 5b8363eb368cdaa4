import { fail } from "../errors.ts";
import { type Shape, showShape, sizeOf } from "./shape.ts";

/** Far beyond any useful program, yet a runaway loop under a transform reaches it in seconds. */
const MAX_EQUATIONS = 2_000_000;

/** Kernels index with 32-bit integers. */
export const MAX_ELEMENTS: number = 2 ** 30;

export function checkSize(operation: string, shape: Shape): void {
  if (sizeOf(shape) <= MAX_ELEMENTS) return;
  fail(
    "limit-exceeded",
    `${operation}: a tensor of shape ${showShape(shape)} would have ${sizeOf(shape)} elements, ` +
      `and the limit is ${MAX_ELEMENTS}. Work on it in pieces.`,
  );
}

export function checkLength(equations: number): void {
  if (equations <= MAX_EQUATIONS) return;
  fail(
    "limit-exceeded",
    `The program has grown past the limit of ${MAX_EQUATIONS} operations. A JavaScript loop ` +
      "under a transform records every iteration: move it outside, or use whole-tensor operations.",
  );
}

export function tooManySteps(maxSteps: number): string {
  return (
    `lax.whileLoop: the condition still holds after maxSteps = ${maxSteps} steps. Raise ` +
    "maxSteps, or check that the loop converges."
  );
}
