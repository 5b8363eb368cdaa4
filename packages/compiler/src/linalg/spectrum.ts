// What the eigenvalue and singular value routines share.

import type { DType } from "@cotangent/core";
import {
  abs,
  add,
  constant,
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
} from "../kernel/scalar.ts";
import type { Code, Local, Matrix, Vector } from "./code.ts";
import { exchange, exchangeRows, peakOf, update } from "./vectors.ts";

export function epsilonOf(dtype: DType): number {
  return dtype === "float32" ? 2 ** -23 : 2 ** -52;
}

/** √(x² + y²), for numbers whose squares might underflow. */
export function hypotenuse(x: Scalar, y: Scalar): Scalar {
  const longer = max(abs(x), abs(y));
  const ratio = div(min(abs(x), abs(y)), longer);
  return select(eq(longer, 0), 0, mul(longer, sqrt(mulAdd(ratio, ratio, 1))));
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
