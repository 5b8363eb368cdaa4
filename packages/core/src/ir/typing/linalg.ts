import { left, right } from "fp-ts/Either";
import { type MatrixShape, matrixShape } from "../linalg.ts";
import type { LinalgPrimitive } from "../program.ts";
import type { Rules } from "../rules.ts";
import { isFloat, sameType, type TensorType } from "../types.ts";
import type { Operands, Typing } from "./rule.ts";

/** The first operand, and the types that share its batch. */
interface Stack extends MatrixShape {
  readonly floats: (...extents: number[]) => TensorType;
  readonly indices: (length: number) => TensorType;
}

export const LINALG_TYPES: Rules<[Operands], Typing, LinalgPrimitive> = {
  cholesky: (_, operands) =>
    factorisation(operands, ({ rows, columns, floats }) =>
      rows === columns ? [floats(rows, rows)] : "square matrices",
    ),
  lu: ({ steps }, operands) =>
    factorisation(operands, ({ rows, columns, floats, indices }) =>
      steps >= 0 && steps <= Math.min(rows, columns)
        ? [floats(rows, columns), floats(), indices(rows), indices(columns)]
        : `matrices with ${steps} pivots`,
    ),
  qr: ({ complete }, operands) =>
    factorisation(operands, ({ rows, columns, floats }) => {
      const inner = complete ? rows : Math.min(rows, columns);
      return [floats(rows, inner), floats(inner, columns)];
    }),
  eigh: ({ vectors }, operands) =>
    factorisation(operands, ({ rows, columns, floats }) =>
      rows === columns
        ? [floats(rows), ...(vectors ? [floats(rows, rows)] : [])]
        : "square matrices",
    ),
  svd: ({ vectors }, operands) =>
    factorisation(operands, ({ rows, columns, floats }) =>
      rows >= columns
        ? [floats(columns), ...(vectors ? [floats(rows, columns), floats(columns, columns)] : [])]
        : "matrices that are no wider than tall",
    ),
  triangularSolve: (_, operands) => system(operands, ({ rows, floats }) => [floats(rows, rows)]),
  luSolve: (_, operands) =>
    system(operands, ({ rows, floats, indices }) => [
      floats(rows, rows),
      floats(rows, rows),
      indices(rows),
    ]),
};

function stackOf(type: TensorType | undefined): Stack | undefined {
  if (type === undefined || type.shape.length < 2 || !isFloat(type.element)) return undefined;
  const { batch, rows, columns } = matrixShape(type.shape);
  if (rows === 0 || columns === 0) return undefined;
  return {
    batch,
    rows,
    columns,
    floats: (...extents) => ({ shape: [...batch, ...extents], element: type.element }),
    indices: (length) => ({ shape: [...batch, length], element: "int32" }),
  };
}

function factorisation(operands: Operands, rule: (stack: Stack) => TensorType[] | string): Typing {
  const stack = operands.length === 1 ? stackOf(operands[0]) : undefined;
  const result = stack === undefined ? "one stack of float matrices with entries" : rule(stack);
  return typeof result === "string" ? left(result) : right(result);
}

/** The right-hand sides come last, and decide what the operands before them must be. */
function system(operands: Operands, leading: (sides: Stack) => TensorType[]): Typing {
  const sides = stackOf(operands.at(-1));
  const expected = sides && [...leading(sides), sides.floats(sides.rows, sides.columns)];
  return expected?.length === operands.length &&
    expected.every((type, at) => sameType(type, operands[at]))
    ? right(operands.slice(-1))
    : left("square float matrices, and right-hand sides of their type, batch and height");
}
