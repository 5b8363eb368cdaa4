import { isFloat } from "@cotangent/core";
import * as scalar from "../kernel/scalar.ts";
import {
  abs,
  and,
  constant,
  copySign,
  div,
  eq,
  gt,
  max,
  min,
  mul,
  neg,
  not,
  or,
  type Scalar,
  select,
} from "../kernel/scalar.ts";

export function absolute(x: Scalar): Scalar {
  if (isFloat(x.dtype)) return abs(x);
  return x.dtype === "uint32" ? x : max(x, neg(x));
}

/** Zeros and NaN are their own sign. */
export function sign(x: Scalar): Scalar {
  if (isFloat(x.dtype)) return select(gt(abs(x), 0), copySign(1, x), x);
  return min(x.dtype === "uint32" ? x : max(x, -1), 1);
}

/** Integer division, keeping from `div` the two divisors that would make it trap. */
export function quotient(x: Scalar, y: Scalar): Scalar {
  const byZero = eq(y, 0);
  // The least int32 over −1 wraps round to itself, which is also what dividing by 1 gives.
  const traps = x.dtype === "int32" ? or(byZero, and(eq(x, -(2 ** 31)), eq(y, -1))) : byZero;
  return select(byZero, not(constant(0, x.dtype)), div(x, select(traps, 1, y)));
}

export function shiftLeft(x: Scalar, count: Scalar): Scalar {
  return shift(scalar.shiftLeft, x, count, constant(0, x.dtype));
}

export function shiftRight(x: Scalar, count: Scalar): Scalar {
  const emptied = x.dtype === "int32" ? scalar.shiftRight(x, 31) : constant(0, x.dtype);
  return shift(scalar.shiftRight, x, count, emptied);
}

/** Machines take a count modulo 32, where the primitives shift every bit out, leaving `emptied`. */
function shift(move: typeof scalar.shiftLeft, x: Scalar, count: Scalar, emptied: Scalar): Scalar {
  if (count.kind === "constant") return count.value >>> 0 < 32 ? move(x, count) : emptied;
  const reduced = and(count, 31);
  return select(eq(count, reduced), move(x, reduced), emptied);
}

export function integerPower(x: Scalar, n: number): Scalar {
  if (n === 0) return constant(1, x.dtype);
  if (n === 1) return x;
  if (n === -1) return div(1, x);
  const half = Math.trunc(n / 2);
  // Dividing in two steps reaches the subnormal results, for which x⁻ⁿ itself would overflow.
  if (n < 0) return div(div(1, integerPower(x, half - n)), integerPower(x, -half));
  const root = integerPower(x, half);
  return n % 2 === 0 ? mul(root, root) : mul(mul(root, root), x);
}
