// The inner loops of the routines. Each walks along rows, from `start` up to `end`.

import { range } from "@cotangent/core";
import {
  abs,
  add,
  constant,
  convert,
  eq,
  lt,
  max,
  mul,
  mulAdd,
  type Scalar,
  sub,
  type Term,
} from "../kernel/scalar.ts";
import type { Code, Local, Matrix, Vector } from "./code.ts";

/** Separate partial sums, so that an addition need not wait for the one before. */
const LANES = 4;

export function dot(code: Code, x: Vector, y: Vector, start: Term, end: Term): Local {
  const sums = range(LANES).map(() => code.let(constant(0, x.dtype)));
  const accumulate = (sum: Local, at: Scalar) => code.set(sum, mulAdd(x.at(at), y.at(at), sum));
  const next = code.let(start);
  code.while(lt(add(next, LANES - 1), end), () => {
    for (const [lane, sum] of sums.entries()) accumulate(sum, add(next, lane));
    code.set(next, add(next, LANES));
  });
  code.for(next, end, (at) => accumulate(sums[0], at));
  return code.let(sums.reduce<Scalar>(add, constant(0, x.dtype)));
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
  code.for(start, end, (at) => y.set(at, sub(y.at(at), mul(held, x.at(at)))));
}

/** The largest magnitude, or NaN if there is one. */
export function peakOf(code: Code, x: Vector, start: Term, end: Term): Local {
  const peak = code.let(constant(0, x.dtype));
  code.for(start, end, (at) => code.set(peak, max(peak, abs(x.at(at)))));
  return peak;
}

export function exchange(code: Code, x: Vector, first: Term, second: Term, y: Vector = x): void {
  const held = code.let(x.at(first));
  x.set(first, y.at(second));
  y.set(second, held);
}

export function exchangeRows(code: Code, a: Matrix, first: Term, second: Term): void {
  const [x, y] = [a.row(first), a.row(second)];
  code.for(0, a.columns, (at) => exchange(code, x, at, at, y));
}

/** Replaces rows x and y with cx + sy and cy − sx. */
export function rotateRows(
  code: Code,
  a: Matrix,
  first: Term,
  second: Term,
  [c, s]: readonly Local[],
): void {
  const [x, y] = [a.row(first), a.row(second)];
  code.for(0, a.columns, (at) => {
    const [p, q] = [code.let(x.at(at)), code.let(y.at(at))];
    x.set(at, mulAdd(c, p, mul(s, q)));
    y.set(at, sub(mul(c, q), mul(s, p)));
  });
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
