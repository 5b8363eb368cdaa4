import type { Equation, Program } from "./program.ts";
import { isElementwise } from "./rules.ts";
import { seriesProductFlops } from "./series.ts";
import { sizeOf } from "./shape.ts";
import { programsOf } from "./subprograms.ts";

/**
 * Arithmetic operations in one run. An elementary function counts as one, and layout as none. A
 * branch counts as its dearest case, and a `while` as one step.
 */
export function countFlops({ equations }: Program): number {
  return equations.reduce(
    (total, equation) => total + flopsOf(equation) + inside(equation, countFlops),
    0,
  );
}

/** Roughly the steps that the interpreter would take: arithmetic, and elements written. */
export function countWork({ equations }: Program): number {
  let total = 0;
  for (const equation of equations) {
    const { primitive } = equation.operation;
    if (primitive === "while") return Infinity;
    total +=
      flopsOf(equation) +
      inside(equation, (inner) => countWork(inner) + EQUATION_WORK * inner.equations.length);
    if (primitive === "reshape") continue;
    for (const { type } of equation.outputs) total += sizeOf(type.shape);
  }
  return total;
}

/** What the interpreter spends on an equation, apart from its elements. */
const EQUATION_WORK = 100;

function inside({ operation }: Equation, count: (inner: Program) => number): number {
  if (operation.primitive === "scan")
    return operation.length && operation.length * count(operation.body);
  const counts = programsOf(operation).map(count);
  return operation.primitive === "while" ? counts[0] + counts[1] : Math.max(0, ...counts);
}

/** The usual estimates of a factorisation's flops, over n³. */
const CUBIC_FACTORS = { cholesky: 1 / 3, lu: 2 / 3, qr: 8 / 3, eigh: 9, svd: 21 };

function flopsOf({ operation, inputs, outputs }: Equation): number {
  if (isElementwise(operation)) return sizeOf(outputs[0].type.shape);
  const shape = inputs[0]?.type.shape;
  switch (operation.primitive) {
    case "reduce":
    case "cumsum":
    case "overlapAdd":
      return sizeOf(shape);
    case "argsort":
      return sizeOf(shape) * Math.ceil(Math.log2(shape[operation.axis] + 1));
    case "dot": {
      const depth = shape.filter((_, axis) => !operation.output.includes(operation.left[axis]));
      return 2 * sizeOf(depth) * sizeOf(outputs[0].type.shape);
    }
    case "seriesProduct":
      return seriesProductFlops(operation, outputs[0].type.shape);
    case "triangularSolve":
    case "luSolve":
      return sizeOf(shape) * (outputs[0].type.shape.at(-1) as number);
    case "cholesky":
    case "lu":
    case "qr":
    case "eigh":
    case "svd":
      return Math.ceil(
        CUBIC_FACTORS[operation.primitive] * sizeOf(shape) * Math.min(...shape.slice(-2)),
      );
    default:
      return 0;
  }
}
