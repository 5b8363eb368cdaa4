// Equations on stacks of matrices, for the public functions and their derivative rules alike.

import type { Builder } from "./builder.ts";
import { type MatrixShape, matrixShape, type Triangle } from "./linalg.ts";
import { type Atom, literal } from "./program.ts";
import { range, type Shape, sizeOf } from "./shape.ts";

/** Positions from `start` up to, but not including, `end`. */
export type Span = readonly [start: number, end: number];

export function extentsOf({ type }: Atom): MatrixShape {
  return matrixShape(type.shape);
}

/** Matrices or vectors of these extents, all of one value, with the batch and type of `like`. */
export function filled(value: number, like: Atom, ...extents: number[]): Atom {
  const shape = [...extentsOf(like).batch, ...extents];
  return literal(value, { shape, element: like.type.element });
}

export function transpose(builder: Builder, a: Atom): Atom {
  const rank = a.type.shape.length;
  return builder.moveAxis(a, rank - 1, rank - 2);
}

/** The product of the matrices, from left to right. */
export function product(builder: Builder, ...factors: readonly Atom[]): Atom {
  const batch = range(factors[0].type.shape.length - 2);
  const [row, inner, column] = range(3).map((offset) => batch.length + offset);
  const labels = {
    left: [...batch, row, inner],
    right: [...batch, inner, column],
    output: [...batch, row, column],
  };
  return factors.reduce((total, factor) => builder.dot(total, factor, labels));
}

export function block(builder: Builder, a: Atom, rows: Span, columns: Span): Atom {
  const { batch } = extentsOf(a);
  return builder.slice(a, [...batch, rows[1] - rows[0], columns[1] - columns[0]], {
    starts: [...batch.map(() => 0), rows[0], columns[0]],
    steps: a.type.shape.map(() => 1),
  });
}

/** The top left corner of each matrix, cut or padded with zeros to these extents. */
export function resize(builder: Builder, a: Atom, rows: number, columns: number): Atom {
  const own = extentsOf(a);
  const [height, width] = [Math.min(rows, own.rows), Math.min(columns, own.columns)];
  const corner = block(builder, a, [0, height], [0, width]);
  if (height === rows && width === columns) return corner;
  const shape = [...own.batch, rows, columns];
  return builder.embed(corner, shape, { starts: shape.map(() => 0), steps: shape.map(() => 1) });
}

/** The row and the column of each entry. */
export function positions(builder: Builder, shape: Shape): [row: Atom, column: Atom] {
  return [builder.iota(shape, shape.length - 2), builder.iota(shape, shape.length - 1)];
}

export function onDiagonal(builder: Builder, shape: Shape): Atom {
  return builder.apply("equal", ...positions(builder, shape));
}

/** Ones on the diagonal, in the shape and type of `like`. */
export function identity(builder: Builder, { type }: Atom): Atom {
  return builder.convert(onDiagonal(builder, type.shape), type.element);
}

/** Zeros in place of everything that a solve with this triangle would not read. */
export function triangle(builder: Builder, a: Atom, { lower, unitDiagonal }: Triangle): Atom {
  const [row, column] = positions(builder, a.type.shape);
  const ordered = lower ? [column, row] : [row, column];
  return builder.select(builder.apply(unitDiagonal ? "less" : "lessEqual", ...ordered), a, 0);
}

export const LOWER: Triangle = { lower: true, unitDiagonal: false };
export const UPPER: Triangle = { lower: false, unitDiagonal: false };
export const UNIT_LOWER: Triangle = { lower: true, unitDiagonal: true };

/** The symmetric matrices that have these lower triangles. */
export function mirror(builder: Builder, a: Atom): Atom {
  const isUpper = builder.apply("less", ...positions(builder, a.type.shape));
  return builder.select(isUpper, transpose(builder, a), a);
}

export function diagonal(builder: Builder, a: Atom): Atom {
  const { batch, rows, columns } = extentsOf(a);
  const flat = builder.reshape(a, [...batch, rows * columns]);
  return builder.sliceAxis(flat, batch.length, 0, Math.min(rows, columns), columns + 1);
}

/** Matrices of this shape, each of whose rows is the vector. */
export function asRows(builder: Builder, vector: Atom, shape: Shape): Atom {
  return builder.broadcast(vector, shape, range(shape.length).toSpliced(-2, 1));
}

/** Matrices of this shape, each of whose columns is the vector. */
export function asColumns(builder: Builder, vector: Atom, shape: Shape): Atom {
  return builder.broadcast(vector, shape, range(shape.length - 1));
}

/** Row `i` of the result is row `order[i]`. */
export function takeRows(builder: Builder, a: Atom, order: Atom): Atom {
  const { shape } = a.type;
  return builder.gather(a, asColumns(builder, order, shape), shape.length - 2);
}

export function solveTriangular(builder: Builder, a: Atom, b: Atom, part: Triangle): Atom {
  return builder.single({ primitive: "triangularSolve", ...part }, a, b);
}

/** The X with XA = B. */
export function solveFromRight(builder: Builder, a: Atom, b: Atom, part: Triangle): Atom {
  const flipped = { ...part, lower: !part.lower };
  const solved = solveTriangular(builder, transpose(builder, a), transpose(builder, b), flipped);
  return transpose(builder, solved);
}

/** The operands that `luSolve` takes before its right-hand sides. */
export function factorised(builder: Builder, a: Atom): Atom[] {
  const [packed, , order] = builder.emit(
    { primitive: "lu", steps: extentsOf(a).rows, complete: false },
    [builder.apply("stopGradient", a)],
  );
  return [a, packed, order];
}

export function solve(builder: Builder, a: Atom, b: Atom): Atom {
  return builder.single({ primitive: "luSolve", transposed: false }, ...factorised(builder, a), b);
}

/** Applies a function of columns to matrices whose first `count` axes it does not know about. */
export function foldIntoColumns(
  builder: Builder,
  b: Atom,
  count: number,
  apply: (columns: Atom) => Atom,
): Atom {
  const { shape } = b.type;
  if (sizeOf(shape) === 0) return b;
  const axes = range(shape.length);
  const kept = axes.slice(count, -1);
  const order = [...kept, ...axes.slice(0, count), shape.length - 1];
  const moved = builder.transpose(b, order);
  const width = sizeOf(moved.type.shape.slice(kept.length));
  const result = apply(builder.reshape(moved, [...shape.slice(count, -1), width]));
  const restored = axes.map((axis) => order.indexOf(axis));
  return builder.transpose(builder.reshape(result, moved.type.shape), restored);
}
