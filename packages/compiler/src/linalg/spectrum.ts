// What the eigenvalue and singular value routines share.

import type { DType } from "@cotangent/core";
import {
  abs,
  add,
  and,
  constant,
  copySign,
  div,
  eq,
  exponent,
  gt,
  lt,
  max,
  min,
  mul,
  mulAdd,
  ne,
  neg,
  not,
  powerOfTwo,
  type Scalar,
  select,
  sqrt,
  sub,
} from "../kernel/scalar.ts";
import type { Code, Local, Matrix, Vector } from "./code.ts";
import { exchange, exchangeRows, peakOf, update } from "./vectors.ts";

/** A value takes about two. */
const MAX_STEPS_PER_VALUE = 30;

/** A matrix with one band beside its diagonal, which it may have on both sides. */
export interface Band {
  readonly size: number;
  readonly diagonal: Vector;
  /** Entry k joins rows k and k + 1. The last is zero. */
  readonly coupling: Vector;
}

export function epsilonOf(dtype: DType): number {
  return dtype === "float32" ? 2 ** -23 : 2 ** -52;
}

/** √(x² + y²), for numbers whose squares might underflow. */
function hypotenuse(x: Scalar, y: Scalar): Scalar {
  const longer = max(abs(x), abs(y));
  const ratio = div(min(abs(x), abs(y)), longer);
  return select(eq(longer, 0), 0, mul(longer, sqrt(mulAdd(ratio, ratio, 1))));
}

/** The cosine and sine of the rotation that takes (x, y) to (radius, 0), and that radius. */
export function givens(code: Code, x: Scalar, y: Scalar): [c: Local, s: Local, radius: Local] {
  const radius = code.let(hypotenuse(x, y));
  const isZero = eq(radius, 0);
  return [
    code.let(select(isZero, 1, div(x, radius))),
    code.let(select(isZero, 0, div(y, radius))),
    radius,
  ];
}

/** The eigenvalue of [[upper, link], [link, lower]] that is nearer to `lower`. */
export function wilkinsonShift(upper: Scalar, link: Scalar, lower: Scalar): Scalar {
  const half = mul(sub(upper, lower), 0.5);
  return sub(lower, mul(link, div(link, add(half, copySign(hypotenuse(half, link), half)))));
}

/**
 * Takes a `step` on the last run of rows that are still coupled, until there is none. A coupling
 * ends when it is lost beside its neighbours, or is under `floor`. Returns whether it gave up.
 */
export function deflate(
  code: Code,
  { size, diagonal, coupling }: Band,
  floor: number,
  step: (first: Scalar, last: Scalar) => void,
): Scalar {
  const joinsPrevious = (row: Scalar) => {
    const above = max(sub(row, 1), 0);
    const beside = add(abs(diagonal.at(above)), abs(diagonal.at(row)));
    const noise = mulAdd(beside, epsilonOf(diagonal.dtype) / 2, floor);
    return and(gt(row, 0), gt(abs(coupling.at(above)), noise));
  };
  const [last, budget] = [code.let(size - 1), code.let(MAX_STEPS_PER_VALUE * size)];
  code.while(and(gt(last, 0), gt(budget, 0)), () => {
    const first = code.let(last);
    code.while(joinsPrevious(first), () => code.set(first, sub(first, 1)));
    code.if(gt(first, 0), () => coupling.set(sub(first, 1), 0));
    code.if(lt(first, last), () => {
      step(first, last);
      code.set(budget, sub(budget, 1));
    });
    code.if(eq(first, last), () => code.set(last, sub(last, 1)));
  });
  return gt(last, 0);
}

/**
 * Divides the matrix by a power of two near its largest entry, which is exact, and returns that
 * power. A matrix that is not finite becomes zero, so that iterations end at once, and gives NaN.
 */
export function normalise(code: Code, a: Matrix): Local {
  const peak = code.let(constant(0, a.dtype));
  code.for(0, a.rows, (i) => code.set(peak, max(peak, peakOf(code, a.row(i), 0, a.columns))));
  const isBounded = code.let(lt(peak, Number.POSITIVE_INFINITY));
  const limit = 2 ** (a.dtype === "float32" ? 126 : 1022);
  const power = code.let(exponent(select(isBounded, min(max(peak, 1 / limit), limit), 1)));
  const shrink = code.let(powerOfTwo(neg(power)));
  update(code, a, (entry) => select(isBounded, mul(entry, shrink), 0));
  return code.let(select(isBounded, powerOfTwo(power), Number.NaN));
}

/** Sorts the values by selection, which moves each of the rows that go with them at most once. */
export function sortWithRows(
  code: Code,
  values: Vector,
  count: number,
  order: "ascending" | "descending",
  companions: readonly Matrix[],
): void {
  const precedes = order === "ascending" ? lt : gt;
  code.for(0, count, (place) => {
    const best = code.let(place);
    code.for(add(place, 1), count, (at) =>
      code.set(best, select(precedes(values.at(at), values.at(best)), at, best)),
    );
    code.if(ne(best, place), () => {
      exchange(code, values, place, best);
      for (const rows of companions) exchangeRows(code, rows, place, best);
    });
  });
}

/** Undoes `normalise`. Everything becomes NaN if that failed, or the iteration did. */
export function conclude(
  code: Code,
  values: Vector,
  count: number,
  vectors: readonly Matrix[],
  scale: Local,
  unsettled: Scalar,
): void {
  code.set(scale, select(unsettled, Number.NaN, scale));
  code.for(0, count, (at) => values.set(at, mul(values.at(at), scale)));
  code.if(not(gt(scale, 0)), () => {
    for (const rows of vectors) update(code, rows, () => Number.NaN);
  });
}
