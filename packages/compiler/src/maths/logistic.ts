import { add, atLeast, div, eq, lt, mul, type Scalar, select, sub } from "../kernel/scalar.ts";
import { decay } from "./exponential.ts";
import { formatOf } from "./float.ts";
import { log1pSeries } from "./logarithm.ts";

/** unit · e^−|x|, which is all that sigmoid(x), sigmoid(−x) and softplus(x) need. */
function falloff(x: Scalar): { readonly lifted: Scalar; readonly unit: number } {
  const { scale, growth, unit } = decay(x, 1);
  return { lifted: mul(scale, sub(1, growth)), unit };
}

export function sigmoid(x: Scalar): Scalar {
  const { lifted, unit } = falloff(x);
  return div(select(lt(x, 0), lifted, unit), add(lifted, unit));
}

export function logaddexp(x: Scalar, y: Scalar): Scalar {
  if (isZero(y)) return softplus(x);
  if (isZero(x)) return softplus(y);
  // Equal infinities are no distance apart.
  return add(atLeast(x, y), softplusExcess(select(eq(x, y), 0, sub(x, y))));
}

function softplus(x: Scalar): Scalar {
  return add(atLeast(x, 0), softplusExcess(x));
}

/** log(1 + e^−|x|). */
function softplusExcess(x: Scalar): Scalar {
  const { lifted, unit } = falloff(x);
  return log1pSeries(mul(lifted, 1 / unit), formatOf(x).logUpToTwo);
}

function isZero(x: Scalar): boolean {
  return x.kind === "constant" && x.value === 0;
}
