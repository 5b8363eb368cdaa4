// Diagonals and triangles. Elements are moved or selected, so none that is left out leaks a NaN.

import type { DTypeOptions } from "../../data.ts";
import type { Builder } from "../../ir/builder.ts";
import type { Atom } from "../../ir/program.ts";
import { pick, range, type Shape } from "../../ir/shape.ts";
import {
  checkAxes,
  checkInteger,
  checkOptions,
  checkShape,
  elementOr,
} from "../../ops/arguments.ts";
import { ravel } from "../../ops/layout.ts";
import { mergeLast } from "../../ops/lines.ts";
import { sum } from "../../ops/reductions.ts";
import type { Scope } from "../../ops/scope.ts";
import { compute, type Tensor, type TensorLike } from "../../tensor.ts";
import { array } from "../creation.ts";
import { checkRank } from "./support/operands.ts";

interface BandOptions {
  /** A diagonal: 0 is the main one, and those above it are positive. */
  readonly k?: number;
}

interface DiagonalOptions {
  /** A diagonal: 0 is the main one, and those above it are positive. */
  readonly offset?: number;
  /** The axis of the rows, 0 by default. */
  readonly axis1?: number;
  /** The axis of the columns, 1 by default. */
  readonly axis2?: number;
}

type Banded = (x: TensorLike, options?: BandOptions) => Tensor;

function banded(name: string, body: (scope: Scope, x: Atom, k: number) => Atom): Banded {
  return (x, options) => {
    const k = checkInteger(name, "k", checkOptions(name, options, ["k"]).k ?? 0);
    return compute(name, [x], (scope, [operand]) => body(scope, operand, k));
  };
}

/** Where a diagonal starts in a flattened matrix. */
function startOf(k: number, columns: number): number {
  return k >= 0 ? k : -k * columns;
}

function takeDiagonal(scope: Scope, x: Atom, options?: DiagonalOptions): Atom {
  const { name, builder } = scope;
  const {
    offset = 0,
    axis1 = 0,
    axis2 = 1,
  } = checkOptions(name, options, ["offset", "axis1", "axis2"]);
  const k = checkInteger(name, "offset", offset);
  const plane = checkAxes(
    name,
    [axis1, axis2],
    checkRank(scope, "the operand", x, 2, Infinity).type,
  );
  const [rows, columns] = pick(x.type.shape, plane);
  const length = Math.max(Math.min(rows + Math.min(k, 0), columns - Math.max(k, 0)), 0);
  const start = length === 0 ? 0 : startOf(k, columns);
  return builder.sliceAxis(
    mergeLast(builder, x, plane),
    x.type.shape.length - 2,
    start,
    length,
    columns + 1,
  );
}

function placeDiagonal({ name, builder }: Scope, vector: Atom, k: number): Atom {
  const side = vector.type.shape[0] + Math.abs(k);
  const shape = checkShape(name, [side, side]);
  const region = { starts: [startOf(k, side)], steps: [side + 1] };
  return builder.reshape(builder.embed(vector, [side * side], region), shape);
}

/**
 * A matrix with this vector on a diagonal, or a diagonal of this matrix.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.diag([1, 2]).toArray(); // [[1, 0], [0, 2]]
 * np.diag([[1, 2], [3, 4]], { k: 1 }).toArray(); // [2]
 * ```
 */
export const diag: Banded = banded("np.diag", (scope, x, k) =>
  checkRank(scope, "the operand", x, 1, 2).type.shape.length === 1
    ? placeDiagonal(scope, x, k)
    : takeDiagonal(scope, x, { offset: k }),
);

/** A matrix with the flattened tensor on a diagonal. */
export const diagflat: Banded = banded("np.diagflat", (scope, x, k) =>
  placeDiagonal(scope, ravel(scope, x), k),
);

/** A diagonal over two axes, by default the first two. It becomes the last axis. */
export function diagonal(x: TensorLike, options?: DiagonalOptions): Tensor {
  return compute("np.diagonal", [x], (scope, [operand]) => takeDiagonal(scope, operand, options));
}

/** The sum of `diagonal`. For a batch of matrices, pass `{ axis1: -2, axis2: -1 }`. */
export function trace(x: TensorLike, options?: DiagonalOptions): Tensor {
  return compute("np.trace", [x], (scope, [operand]) =>
    sum(scope, takeDiagonal(scope, operand, options), -1),
  );
}

/** Whether each position of the last two axes is on diagonal `k` or below it. */
function onOrBelow(builder: Builder, shape: Shape, k: number): Atom {
  const [row, column] = [2, 1].map((back) => builder.iota(shape, shape.length - back));
  return builder.apply("lessEqual", builder.sub(column, row), k);
}

/** Zeros the elements above diagonal `k` of each matrix. */
export const tril: Banded = banded("np.tril", (scope, x, k) => {
  const { shape } = checkRank(scope, "the operand", x, 2, Infinity).type;
  return scope.builder.select(onOrBelow(scope.builder, shape, k), x, 0);
});

/** Zeros the elements below diagonal `k` of each matrix. */
export const triu: Banded = banded("np.triu", (scope, x, k) => {
  const { shape } = checkRank(scope, "the operand", x, 2, Infinity).type;
  return scope.builder.select(onOrBelow(scope.builder, shape, k - 1), 0, x);
});

interface TriangleOptions extends BandOptions {
  /** The number of columns. By default the matrix is square. */
  readonly m?: number;
}

/** A matrix of ones on and below diagonal `k`, and zeros above it. */
export function tri(rows: number, options?: TriangleOptions & DTypeOptions): Tensor {
  const name = "np.tri";
  const { m = rows, k = 0, dtype } = checkOptions(name, options, ["m", "k", "dtype"]);
  return compute(name, [], ({ builder }) => {
    const mask = onOrBelow(builder, checkShape(name, [rows, m]), checkInteger(name, "k", k));
    return builder.convert(mask, elementOr(name, dtype, "weak"));
  });
}

type Triangle = (rows: number, options?: TriangleOptions) => [rows: Tensor, columns: Tensor];

function triangle(name: string, holds: (diagonal: number, k: number) => boolean): Triangle {
  return (rows, options) => {
    const { m = rows, k = 0 } = checkOptions(name, options, ["m", "k"]);
    checkShape(name, [rows, m]);
    checkInteger(name, "k", k);
    const lines = range(rows).map((row) => range(m).filter((column) => holds(column - row, k)));
    const rowOfEach = lines.flatMap((line, row) => line.map(() => row));
    return [array(rowOfEach, { dtype: "int32" }), array(lines.flat(), { dtype: "int32" })];
  };
}

/** The `int32` rows and columns of the elements that `tril` keeps, in row-major order. */
export const trilIndices: Triangle = triangle("np.trilIndices", (diagonal, k) => diagonal <= k);
/** The `int32` rows and columns of the elements that `triu` keeps, in row-major order. */
export const triuIndices: Triangle = triangle("np.triuIndices", (diagonal, k) => diagonal >= k);
