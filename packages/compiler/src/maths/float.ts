import {
  atLeast,
  atMost,
  constant,
  div,
  floor,
  lt,
  mul,
  mulAdd,
  nearest,
  powerOfTwo,
  type Scalar,
  select,
  sub,
  type Term,
} from "../kernel/scalar.ts";
import { FLOAT32, FLOAT64, type Format } from "./coefficients.ts";

export function formatOf(x: Scalar): Format {
  return x.dtype === "float32" ? FLOAT32 : FLOAT64;
}

/** Horner's rule, on at least two coefficients that start with the constant term. */
export function polynomial(x: Scalar, coefficients: readonly Term[]): Scalar {
  return coefficients.reduceRight((higher, coefficient) =>
    mulAdd(higher, x, coefficient),
  ) as Scalar;
}

/** x + x³ · P(x²). Adding the exact first term last hides the rounding of all the others. */
export function oddSeries(
  x: Scalar,
  coefficients: readonly number[],
  square: Scalar = mul(x, x),
): Scalar {
  return mulAdd(mul(x, square), polynomial(square, coefficients), x);
}

/** NaN stays NaN. */
export function clamp(x: Scalar, bound: number): Scalar {
  return atMost(atLeast(x, -bound), bound);
}

/** x · 2ᵏ, for a whole k of up to twice the range of `powerOfTwo`. */
export function timesPowerOfTwo(x: Scalar, k: Scalar): Scalar {
  const half = floor(mul(k, 0.5));
  return mul(mul(x, powerOfTwo(half)), powerOfTwo(sub(k, half)));
}

/** A positive finite x as normal · 2^shift, since `exponent` and `mantissa` need a normal number. */
export function normalise(x: Scalar): { readonly normal: Scalar; readonly shift: Scalar } {
  const { precision, leastNormal } = formatOf(x);
  const isSubnormal = lt(x, leastNormal);
  return {
    normal: select(isSubnormal, mul(x, 2 ** precision), x),
    shift: select(isSubnormal, constant(-precision, x.dtype), 0),
  };
}

/** x less the nearest multiple of `period`. Exact if that multiple is, as for a power of two. */
export function wrap(x: Scalar, period: Term): Scalar {
  const periods = nearest(typeof period === "number" ? mul(x, 1 / period) : div(x, period));
  return sub(x, mul(periods, period));
}
