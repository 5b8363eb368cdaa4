// Arithmetic in about twice the working precision. None of it counts on a fused multiply-add, and
// a shader compiler that reassociates can at worst lose the low parts.

import {
  abs,
  add,
  and,
  bitcast,
  constant,
  mul,
  mulAdd,
  type Scalar,
  sub,
} from "../kernel/scalar.ts";

/** The unevaluated sum of a number and a far smaller one. */
export type Pair = readonly [high: Scalar, low: Scalar];

export function pairOf([high, low]: readonly number[], partner: Scalar): Pair {
  return [constant(high, partner.dtype), constant(low, partner.dtype)];
}

/** Two parts of half the precision each, so that the product of any two such parts is exact. */
export function split(x: Scalar): Pair {
  if (x.dtype === "float32") {
    const high = bitcast(and(bitcast(x, "int32"), -(2 ** 12)), "float32");
    return [high, sub(x, high)];
  }
  // Veltkamp's way needs strict arithmetic, which every backend that has doubles provides.
  const spread = mul(x, 2 ** 27 + 1);
  const high = sub(spread, sub(spread, x));
  return [high, sub(x, high)];
}

/** Exact if |larger| ≥ |smaller|, or if `larger` is zero. */
export function exactSum(larger: Scalar, smaller: Scalar): Pair {
  const high = add(larger, smaller);
  // Shader compilers fold (c + x) − c to x. A magnitude that changes nothing keeps them from it.
  const rounded = larger.kind === "constant" && larger.value > 0 ? abs(high) : high;
  return [high, sub(smaller, sub(rounded, larger))];
}

export function exactProduct(x: Scalar, y: Scalar): Pair {
  const [xHigh, xLow] = split(x);
  const [yHigh, yLow] = split(y);
  const high = mul(x, y);
  const leading = sub(mul(xHigh, yHigh), high);
  return [high, mulAdd(xLow, yLow, mulAdd(xLow, yHigh, mulAdd(xHigh, yLow, leading)))];
}

export function pairSum(larger: Pair, smaller: Pair): Pair {
  const [high, low] = exactSum(larger[0], smaller[0]);
  return [high, add(low, add(larger[1], smaller[1]))];
}

export function pairProduct(x: Pair, y: Pair): Pair {
  const [high, low] = exactProduct(x[0], y[0]);
  return [high, mulAdd(x[0], y[1], mulAdd(x[1], y[0], low))];
}
