import {
  abs,
  add,
  copySign,
  div,
  gt,
  lt,
  mul,
  mulAdd,
  type Scalar,
  select,
  sqrt,
  sub,
} from "../kernel/scalar.ts";
import { decay, halfExp } from "./exponential.ts";
import { formatOf, oddSeries, polynomial } from "./float.ts";
import { log1p } from "./logarithm.ts";

/** With e = e^(−2|x|) and n = (1 − e) / 2, which is found without cancelling, this is n / (1 − n). */
export function tanh(x: Scalar): Scalar {
  const { scale, growth, unit } = decay(x, 2);
  const n = mulAdd(scale, growth, mulAdd(scale, -0.5, unit / 2));
  return copySign(div(n, sub(unit, n)), x);
}

/** 4e / (1 + 2e + e²), from the same e as `tanh`. */
export function sechSquared(x: Scalar): Scalar {
  const { scale, growth, unit } = decay(x, 2);
  const lifted = mul(scale, mulAdd(growth, -2, 1));
  return div(lifted, polynomial(lifted, [unit / 4, 0.5, 0.25 / unit]));
}

export function sinh(x: Scalar): Scalar {
  const half = halfExp(abs(x));
  const nearZero = oddSeries(x, formatOf(x).sinh);
  return select(lt(abs(x), 1), nearZero, copySign(sub(half, div(0.25, half)), x));
}

export function cosh(x: Scalar): Scalar {
  const half = halfExp(abs(x));
  return add(half, div(0.25, half));
}

export function asinh(x: Scalar): Scalar {
  const square = mul(x, x);
  const excess = add(abs(x), div(square, add(sqrt(add(square, 1)), 1)));
  return copySign(inverseHyperbolic(abs(x), excess), x);
}

export function acosh(x: Scalar): Scalar {
  const above = sub(x, 1);
  const excess = add(above, sqrt(mulAdd(above, above, add(above, above))));
  return select(lt(x, 1), NaN, inverseHyperbolic(x, excess));
}

/** log(1 + excess), or its limit log 2x where squaring x to find `excess` might overflow. */
function inverseHyperbolic(x: Scalar, excess: Scalar): Scalar {
  const isHuge = gt(x, 2 ** formatOf(x).precision);
  const logarithm = log1p(select(isHuge, x, excess));
  return select(isHuge, add(logarithm, Math.LN2), logarithm);
}

export function atanh(x: Scalar): Scalar {
  const size = abs(x);
  return copySign(mul(log1p(div(add(size, size), sub(1, size))), 0.5), x);
}
