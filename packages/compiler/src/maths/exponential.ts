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
import { clamp, formatOf, polynomial } from "./float.ts";
import type { Pair } from "./pair.ts";

/** x + tail = k · step · log 2 + rest. `step` is ± a power of two, so it scales constants exactly. */
function reduce(x: Scalar, step: number, tail?: Scalar): { k: Scalar; rest: Scalar } {
  const [high, low] = formatOf(x).ln2.map((part) => -step * part);
  const k = nearest(mul(x, Math.LOG2E / step));
  const head = mulAdd(k, high, x);
  return { k, rest: tail ? add(head, mulAdd(k, low, tail)) : mulAdd(k, low, head) };
}

/**
 * factor · e^(x + tail), as 4ᵏ · e^rest. A power of four costs one more term than a power of two,
 * but it is a square, so one scale applied twice reaches both ends of the range.
 */
function scaledExp(x: Scalar, factor: number, tail?: Scalar): Scalar {
  const { expLimit, exp } = formatOf(x);
  const { k, rest } = reduce(clamp(x, expLimit), 2, tail);
  const coefficients = [1, ...exp].map((coefficient) => coefficient * factor);
  const scale = powerOfTwo(k);
  return mul(mul(polynomial(rest, coefficients), scale), scale);
}

export function exp(x: Scalar): Scalar {
  return scaledExp(x, 1);
}

/** eˣ / 2, which is finite for a little longer than eˣ. */
export function halfExp(x: Scalar): Scalar {
  return scaledExp(x, 0.5);
}

/** Rounding an argument near 100 would cost as many ulps, so some callers keep it in two parts. */
export function expOfPair([high, low]: Pair): Scalar {
  return scaledExp(high, 1, select(lt(abs(high), formatOf(high).expLimit), low, 0));
}

/** e^(rate · x) = 2ᵏ · (1 + rate · growth), where `growth` is small and keeps its relative accuracy. */
function expand(x: Scalar, rate: number): { k: Scalar; growth: Scalar } {
  const { k, rest } = reduce(x, 1 / rate);
  const coefficients = formatOf(x).expm1.map((each, degree) => each * rate ** (degree + 1));
  return { k, growth: mulAdd(mul(rest, rest), polynomial(rest, coefficients), rest) };
}

export function expm1(x: Scalar): Scalar {
  const { k, growth } = expand(clamp(x, formatOf(x).expLimit), 1);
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
  const { k, growth } = expand(atMost(abs(x), expLimit / rate), -rate);
  return { scale: powerOfTwo(add(k, headroom)), growth, unit: 2 ** headroom };
}
