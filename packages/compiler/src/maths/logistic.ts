import {
  abs,
  add,
  atLeast,
  div,
  eq,
  lt,
  mul,
  mulAdd,
  neg,
  type Scalar,
  select,
  sub,
} from "../kernel/scalar.ts";
import { decay } from "./exponential.ts";
import { formatOf } from "./float.ts";
import { log1pSeries } from "./logarithm.ts";
import { exactSum } from "./pair.ts";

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
  const isOrdered = lt(x, y);
  const [lesser, greater] = [select(isOrdered, x, y), select(isOrdered, y, x)];
  // The gap's rounding matters only where the result is tiny, and there `lesser` is the larger in size.
  const [gap, gapLow] = exactSum(lesser, neg(greater));
  const correction = select(lt(abs(gapLow), 2 ** -10), gapLow, 0);
  // Equal infinities are no distance apart.
  const ratio = expOfMinusSize(select(eq(x, y), 0, gap));
  return add(greater, logUpToTwo(mulAdd(ratio, correction, ratio)));
}

function softplus(x: Scalar): Scalar {
  return add(atLeast(x, 0), logUpToTwo(expOfMinusSize(x)));
}

function expOfMinusSize(x: Scalar): Scalar {
  const { lifted, unit } = falloff(x);
  return mul(lifted, 1 / unit);
}

/** log(1 + f) for f between 0 and 1. */
function logUpToTwo(f: Scalar): Scalar {
  return log1pSeries(f, formatOf(f).logUpToTwo);
}

function isZero(x: Scalar): boolean {
  return x.kind === "constant" && x.value === 0;
}
