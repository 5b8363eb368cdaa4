// The inner loops of the routines. Each walks along rows, from `start` up to `end`.

import {
  abs,
  add,
  constant,
  convert,
  eq,
  lt,
  max,
  min,
  mul,
  mulAdd,
  type Scalar,
  sub,
  type Term,
} from "../kernel/scalar.ts";
import type { Code, Local, Matrix, Span, Vector } from "./code.ts";

/** A running total drifts as it outgrows its terms, so a much longer sum goes block by block. */
const MIN_BLOCK = 1024;

export function dot(code: Code, x: Vector, y: Vector, start: Term, end: Term): Local {
  const between = (from: Term, to: Term) =>
    code.sum({ vectors: [x, y], start: from, end: to }, (sum, p, q) => mulAdd(p, q, sum));
  if (typeof end !== "number" || end <= 4 * MIN_BLOCK) return between(start, end);
  const block = MIN_BLOCK * Math.ceil(Math.sqrt(end) / MIN_BLOCK);
  const [total, next] = [code.let(constant(0, x.dtype)), code.let(start)];
  code.while(lt(next, end), () => {
    const stop = code.let(min(add(next, block), end));
    code.set(total, add(total, between(next, stop)));
    code.set(next, stop);
  });
  return total;
}

/** Takes `factor` times `x` from `y`. */
export function subtractMultiple(
  code: Code,
  y: Vector,
  factor: Scalar,
  x: Vector,
  start: Term,
  end: Term,
): void {
  const held = code.let(factor);
  code.replace({ vectors: [y, x], start, end }, (q, p) => [sub(q, mul(held, p))]);
}

/** The largest magnitude, or NaN if there is one. */
export function peakOf(code: Code, x: Vector, start: Term, end: Term): Local {
  const peak = code.let(constant(0, x.dtype));
  code.for(start, end, (at) => code.set(peak, max(peak, abs(x.at(at)))));
  return peak;
}

export function exchange(code: Code, x: Vector, first: Term, second: Term): void {
  const held = code.let(x.at(first));
  x.set(first, x.at(second));
  x.set(second, held);
}

export function exchangeRows(code: Code, a: Matrix, first: Term, second: Term): void {
  code.replace(rowsOf(a, first, second), (p, q) => [q, p]);
}

/** Replaces rows x and y with cx + sy and cy − sx. */
export function rotateRows(
  code: Code,
  a: Matrix,
  first: Term,
  second: Term,
  [c, s]: readonly Local[],
): void {
  code.replace(rowsOf(a, first, second), (p, q) => [
    mulAdd(c, p, mul(s, q)),
    sub(mul(c, q), mul(s, p)),
  ]);
}

function rowsOf(a: Matrix, first: Term, second: Term): Span {
  return { vectors: [a.row(first), a.row(second)], start: 0, end: a.columns };
}

/** Sets every entry to a function of its old value and its position. */
export function update(
  code: Code,
  a: Matrix,
  entry: (old: Scalar, row: Scalar, column: Scalar) => Term,
): void {
  code.for(0, a.rows, (i) => {
    const row = a.row(i);
    code.for(0, a.columns, (j) => row.set(j, entry(row.at(j), i, j)));
  });
}

export function setIdentity(code: Code, a: Matrix): void {
  update(code, a, (_, row, column) => convert(eq(row, column), a.dtype));
}
