// Reflections I − τvvᵀ, and the QR factorisation. Columns are stored as rows, to be contiguous.

import { matrixShape } from "@cotangent/core";
import { bufferView, type Graph } from "../graph/graph.ts";
import { constantView, sliceView, type View } from "../graph/view.ts";
import {
  abs,
  add,
  constant,
  copySign,
  div,
  max,
  mul,
  ne,
  neg,
  type Scalar,
  sqrt,
  sub,
} from "../kernel/scalar.ts";
import { type Code, type Matrix, routine, type Vector } from "./code.ts";
import { flipped, joinTriangles } from "./stacks.ts";
import { dot, peakOf, setIdentity, subtractMultiple } from "./vectors.ts";

/** It acts on the positions from `start` up to `end`. The normal's first entry is an implied 1. */
export interface Reflection {
  readonly normal: Vector;
  readonly tau: Scalar;
  readonly start: Scalar;
  readonly end: number;
}

/**
 * The reflection that clears `x` after `start`. It leaves the one entry that survives at `start`,
 * and its normal where the zeros would be.
 */
export function clearTail(code: Code, x: Vector, start: Scalar, end: number): Reflection {
  const next = code.let(add(start, 1));
  const tau = code.let(constant(0, x.dtype));
  const tail = peakOf(code, x, next, end);
  code.if(ne(tail, 0), () => {
    // In units of the largest entry, no square overflows and none that matters underflows.
    const unit = code.let(max(tail, abs(x.at(start))));
    code.replace({ vectors: [x], start, end }, (entry) => [div(entry, unit)]);
    const head = code.let(x.at(start));
    const image = code.let(neg(copySign(sqrt(dot(code, x, x, start, end)), head)));
    code.set(tau, div(sub(image, head), image));
    code.replace({ vectors: [x], start: next, end }, (entry) => [div(entry, sub(head, image))]);
    x.set(start, mul(image, unit));
  });
  return { normal: x, tau, start, end };
}

/** Reflects each row from `first` on. */
export function reflectRows(
  code: Code,
  a: Matrix,
  first: Scalar,
  { normal, tau, start, end }: Reflection,
): void {
  const next = code.let(add(start, 1));
  code.if(ne(tau, 0), () =>
    code.for(first, a.rows, (i) => {
      const row = a.row(i);
      const along = code.let(mul(tau, add(row.at(start), dot(code, row, normal, next, end))));
      row.set(start, sub(row.at(start), along));
      subtractMultiple(code, row, along, normal, next, end);
    }),
  );
}

/** Fills `basis` with the columns of the product of `count` reflections. */
export function multiplyOut(
  code: Code,
  basis: Matrix,
  count: number,
  reflection: (step: Scalar) => Reflection,
): void {
  setIdentity(code, basis);
  code.backwards(count, (step) => {
    const current = reflection(step);
    reflectRows(code, basis, current.start, current);
  });
}

/** Fills `basis` with the columns of Q, and leaves each column of R at the start of its own. */
function factorColumns(code: Code, columns: Matrix, basis: Matrix): void {
  const end = columns.columns;
  const count = Math.min(columns.rows, end);
  const taus = code.vector(code.allocate(columns.dtype, count));
  code.for(0, count, (step) => {
    const reflection = clearTail(code, columns.row(step), step, end);
    taus.set(step, reflection.tau);
    reflectRows(code, columns, add(step, 1), reflection);
  });
  multiplyOut(code, basis, count, (start) => ({
    normal: columns.row(start),
    tau: taus.at(start),
    start,
    end,
  }));
}

export function qr(graph: Graph, operand: View, complete: boolean): View[] {
  const { batch, rows, columns } = matrixShape(operand.shape);
  const inner = complete ? rows : Math.min(rows, columns);
  const work = graph.copy(flipped(operand));
  const q = routine(graph, "qr", batch, (code) => {
    const basis = code.allocate(work.dtype, inner * rows);
    factorColumns(code, code.matrix(work, columns), code.matrix(basis, inner));
    return flipped(bufferView(basis, [...batch, inner, rows]));
  });
  const shape = [...batch, inner, columns];
  const corner = { starts: shape.map(() => 0), steps: shape.map(() => 1) };
  const packed = sliceView(flipped(bufferView(work, [...batch, columns, rows])), shape, corner);
  return [q, joinTriangles(graph, packed, constantView(0, work.dtype, shape))];
}
