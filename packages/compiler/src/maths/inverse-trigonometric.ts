import {
  abs,
  convert,
  copySign,
  div,
  eq,
  gt,
  lt,
  mul,
  mulAdd,
  type Scalar,
  select,
  sqrt,
  sub,
} from "../kernel/scalar.ts";
import { formatOf, oddSeries } from "./float.ts";

const HALF_PI = Math.PI / 2;

export function asin(x: Scalar): Scalar {
  return copySign(select(isNearOne(x), mulAdd(reducedAsin(x), -2, HALF_PI), reducedAsin(x)), x);
}

export function acos(x: Scalar): Scalar {
  const angle = copySign(reducedAsin(x), x);
  const outer = select(lt(x, 0), mulAdd(angle, 2, Math.PI), mul(angle, 2));
  return select(isNearOne(x), outer, sub(HALF_PI, angle));
}

function isNearOne(x: Scalar): Scalar {
  return gt(abs(x), 0.5);
}

/** asin |x|, or near ±1, where that is too steep for a polynomial, acos |x| / 2. */
function reducedAsin(x: Scalar): Scalar {
  const square = select(isNearOne(x), mulAdd(abs(x), -0.5, 0.5), mul(x, x));
  const sine = select(isNearOne(x), sqrt(square), abs(x));
  return select(gt(abs(x), 1), NaN, oddSeries(sine, formatOf(x).asin, square));
}

export function atan(x: Scalar): Scalar {
  const isSteep = gt(abs(x), 1);
  return copySign(firstQuadrant(isSteep, select(isSteep, div(1, abs(x)), abs(x))), x);
}

export function atan2(y: Scalar, x: Scalar): Scalar {
  const [rise, run] = [abs(y), abs(x)];
  const isSteep = gt(rise, run);
  const ratio = div(select(isSteep, run, rise), select(isSteep, rise, run));
  // 0 / 0 counts as level, and ∞ / ∞ as diagonal.
  const slope = select(eq(rise, run), convert(gt(rise, 0), x.dtype), ratio);
  const angle = firstQuadrant(isSteep, slope);
  return copySign(select(lt(copySign(1, x), 0), sub(Math.PI, angle), angle), y);
}

/** The angle of a line whose slope against the nearer axis is between 0 and 1. */
function firstQuadrant(isSteep: Scalar, slope: Scalar): Scalar {
  const angle = oddSeries(slope, formatOf(slope).atan);
  return select(isSteep, sub(HALF_PI, angle), angle);
}
