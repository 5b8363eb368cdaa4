// Cholesky, LU and substitution as loops, for matrices of any size.

import { matrixShape, type Operation, range, type Triangle } from "@cotangent/core";
import { bufferView, type Graph } from "../graph/graph.ts";
import { accessOf, broadcastView, type View } from "../graph/view.ts";
import { rowMajor } from "../kernel/affine.ts";
import type { Access } from "../kernel/memory.ts";
import {
  abs,
  add,
  and,
  constant,
  div,
  eq,
  gt,
  le,
  ne,
  neg,
  type Scalar,
  select,
  sqrt,
  sub,
} from "../kernel/scalar.ts";
import { type Code, type Local, type Matrix, routine, type Vector } from "./code.ts";
import { flipped } from "./stacks.ts";
import { dot, exchange, exchangeRows, subtractMultiple, update } from "./vectors.ts";

export function cholesky(graph: Graph, operand: View): View {
  const { batch, rows } = matrixShape(operand.shape);
  const storage = graph.copy(operand);
  routine(graph, "cholesky", batch, (code) => {
    const a = code.matrix(storage, rows);
    const isDefinite = code.let(constant(1, "bool"));
    code.for(0, rows, (i) => {
      const row = a.row(i);
      code.for(0, i, (j) => {
        const above = a.row(j);
        row.set(j, div(sub(row.at(j), dot(code, row, above, 0, j)), above.at(j)));
      });
      const square = code.let(sub(row.at(i), dot(code, row, row, 0, i)));
      code.set(isDefinite, and(isDefinite, gt(square, 0)));
      row.set(i, sqrt(square));
    });
    update(code, a, (entry, i, j) => select(le(j, i), select(isDefinite, entry, Number.NaN), 0));
  });
  return bufferView(storage, operand.shape);
}

export function lu(graph: Graph, operand: View, { steps, complete }: Operation<"lu">): View[] {
  const { batch, rows, columns } = matrixShape(operand.shape);
  const packed = graph.copy(operand);
  return routine(graph, "lu", batch, (code) => {
    const a = code.matrix(packed, rows);
    const signs = code.allocate(a.dtype, 1);
    const orders = [rows, columns].map((length) => code.allocate("int32", length));
    const [rowOrder, columnOrder] = orders.map((order) => code.vector(order));
    code.for(0, rows, (at) => rowOrder.set(at, at));
    code.for(0, columns, (at) => columnOrder.set(at, at));
    const sign = code.let(constant(1, a.dtype));
    code.for(0, steps, (step) => {
      const [row, column] = findPivot(code, a, step, complete);
      code.if(ne(row, step), () => {
        exchangeRows(code, a, step, row);
        exchange(code, rowOrder, step, row);
        code.set(sign, neg(sign));
      });
      code.if(ne(column, step), () => {
        code.for(0, rows, (i) => exchange(code, a.row(i), step, column));
        exchange(code, columnOrder, step, column);
        code.set(sign, neg(sign));
      });
      eliminateBelow(code, a, step);
    });
    code.vector(signs).set(0, sign);
    return [
      bufferView(packed, operand.shape),
      bufferView(signs, batch),
      bufferView(orders[0], [...batch, rows]),
      bufferView(orders[1], [...batch, columns]),
    ];
  });
}

function findPivot(code: Code, a: Matrix, step: Scalar, complete: boolean): Local[] {
  const [bestRow, bestColumn] = [code.let(step), code.let(step)];
  const best = code.let(abs(a.row(step).at(step)));
  code.for(step, a.rows, (i) => {
    const row = a.row(i);
    const consider = (j: Scalar) =>
      code.if(gt(abs(row.at(j)), best), () => {
        code.set(best, abs(row.at(j)));
        code.set(bestRow, i);
        code.set(bestColumn, j);
      });
    if (complete) code.for(step, a.columns, consider);
    else consider(step);
  });
  return [bestRow, bestColumn];
}

function eliminateBelow(code: Code, a: Matrix, step: Scalar): void {
  const top = a.row(step);
  const pivot = code.let(select(eq(top.at(step), 0), 1, top.at(step)));
  code.for(add(step, 1), a.rows, (i) => {
    const row = a.row(i);
    row.set(step, div(row.at(step), pivot));
    subtractMultiple(code, row, row.at(step), top, add(step, 1), a.columns);
  });
}

/** Each right-hand side is a point of its own, and is stored as a row while it is solved. */
export function triangularSolve(graph: Graph, matrix: View, sides: View, part: Triangle): View {
  const { batch, rows, columns } = matrixShape(sides.shape);
  const access = forEachSide(graph, matrix, columns);
  const storage = graph.copy(flipped(sides));
  routine(graph, "triangularSolve", [...batch, columns], (code) =>
    substitute(code, code.strided(access, rows, rows), code.vector(storage), part),
  );
  return flipped(bufferView(storage, [...batch, columns, rows]));
}

export function luSolve(
  graph: Graph,
  [packed, order, sides]: readonly View[],
  transposed: boolean,
): View {
  const { batch, rows, columns } = matrixShape(sides.shape);
  const domain = [...batch, columns];
  const factors = forEachSide(graph, transposed ? flipped(packed) : packed, columns);
  const axes = [...range(batch.length), domain.length + 1];
  const positions = graph.strided(broadcastView(order, [...domain, 1, rows], axes));
  const given = graph.copy(flipped(sides));
  return routine(graph, "luSolve", domain, (code) => {
    const result = code.allocate(given.dtype, rows);
    const [b, x] = [code.vector(given), code.vector(result)];
    const from = code.strided(positions, 1, rows).row(0);
    const a = code.strided(factors, rows, rows);
    if (!transposed) code.for(0, rows, (at) => x.set(at, b.at(from.at(at))));
    substitute(code, a, transposed ? b : x, { lower: true, unitDiagonal: !transposed });
    substitute(code, a, transposed ? b : x, { lower: false, unitDiagonal: transposed });
    if (transposed) code.for(0, rows, (at) => x.set(from.at(at), b.at(at)));
    return flipped(bufferView(result, [...domain, rows]));
  });
}

function substitute(code: Code, a: Matrix, x: Vector, { lower, unitDiagonal }: Triangle): void {
  const solveRow = (i: Scalar) => {
    const row = a.row(i);
    const known = lower ? dot(code, row, x, 0, i) : dot(code, row, x, add(i, 1), a.rows);
    const rest = sub(x.at(i), known);
    x.set(i, unitDiagonal ? rest : div(rest, row.at(i)));
  };
  if (lower) code.for(0, a.rows, solveRow);
  else code.backwards(a.rows, solveRow);
}

/** The matrices, repeated for `count` sides. One that is read many times gets contiguous rows. */
function forEachSide(graph: Graph, matrix: View, count: number): Access {
  const strides = accessOf(matrix)?.strides ?? [];
  const isShared = matrix.shape.some((extent, axis) => extent > 1 && strides[axis] === 0);
  const keeps = count === 1 || isShared || strides.at(-1) === 1;
  const access = keeps ? graph.strided(matrix) : rowMajor(graph.copy(matrix), matrix.shape);
  return { ...access, strides: access.strides.toSpliced(-2, 0, 0) };
}
