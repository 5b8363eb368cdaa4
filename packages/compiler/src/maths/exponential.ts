import {
  abs,
  add,
  atLeast,
  atMost,
  copySign,
  lt,
  mul,
  mulAdd,
  nearest,
  powerOfTwo,
  type Scalar,
  select,
  sub,
} from "../kernel/scalar.ts";
import { clamp, formatOf, polynomial, timesPowerOfTwo } from "./float.ts";
import type { Pair } from "./pair.ts";

/** e^(rate · x) = 2ᵏ · (1 + rate · growth), where `growth` is small and keeps its relative accuracy. */
interface Reduction {
  readonly k: Scalar;
  readonly growth: Scalar;
}

/** The rate is ± a power of two, so it folds into the constants exactly. `tail` is added to x. */
function reduce(x: Scalar, rate: number, tail?: Scalar): Reduction {
  const { ln2, expm1 } = formatOf(x);
  const k = nearest(mul(x, rate * Math.LOG2E));
  const head = mulAdd(k, -ln2[0] / rate, x);
  const correction = -ln2[1] / rate;
  const rest = tail ? add(head, mulAdd(k, correction, tail)) : mulAdd(k, correction, head);
  const coefficients = expm1.map((coefficient, degree) => coefficient * rate ** (degree + 1));
  return { k, growth: mulAdd(mul(rest, rest), polynomial(rest, coefficients), rest) };
}

function reduceClamped(x: Scalar, tail?: Scalar): Reduction {
  return reduce(clamp(x, formatOf(x).expLimit), 1, tail);
}

export function exp(x: Scalar): Scalar {
  const { k, growth } = reduceClamped(x);
  return timesPowerOfTwo(add(growth, 1), k);
}

/** eˣ / 2, which is finite for a little longer than eˣ. */
export function halfExp(x: Scalar): Scalar {
  const { k, growth } = reduceClamped(x);
  return timesPowerOfTwo(add(growth, 1), sub(k, 1));
}

/** Rounding an argument near 100 would cost as many ulps, so some callers keep it in two parts. */
export function expOfPair([high, low]: Pair): Scalar {
  const tail = select(lt(abs(high), formatOf(high).expLimit), low, 0);
  const { k, growth } = reduceClamped(high, tail);
  return timesPowerOfTwo(add(growth, 1), k);
}

export function expm1(x: Scalar): Scalar {
  const { k, growth } = reduceClamped(x);
  // Beyond 2^±64 one of eˣ and 1 is lost in the other, so the rest of a large k can come after.
  const moderate = clamp(k, 64);
  const scale = powerOfTwo(moderate);
  const excess = powerOfTwo(atLeast(sub(k, moderate), 0));
  return copySign(mul(mulAdd(scale, growth, sub(scale, 1)), excess), x);
}

/** unit · e^(−rate · |x|) = scale · (1 − rate · growth). */
export interface Decay {
  readonly scale: Scalar;
  readonly growth: Scalar;
  /** A power of two that lifts subnormal results into the normal range. It cancels in a ratio. */
  readonly unit: number;
}

/** The one exponential that a saturating activation and all its derivatives have in common. */
export function decay(x: Scalar, rate: 1 | 2): Decay {
  const { expLimit, precision } = formatOf(x);
  const headroom = precision + 8;
  const { k, growth } = reduce(atMost(abs(x), expLimit / rate), -rate);
  return { scale: powerOfTwo(add(k, headroom)), growth, unit: 2 ** headroom };
}
