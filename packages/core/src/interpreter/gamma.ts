// The logarithm of the gamma function and its derivatives, in double precision. Like the rest of
// the interpreter's mathematics, they come from textbook series and share nothing with the compiler.

import { sinPi } from "./special.ts";

const EULER = 0.5772156649015329;

/** B₂, B₄, … */
const BERNOULLI = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6, -3617 / 510];

/** From here on the asymptotic series are accurate. */
const LARGE = 12;

/** log |Γ(x)|. */
export function lgamma(x: number): number {
  if (x === Infinity || (x <= 0 && x === Math.floor(x))) return Infinity;
  if (x <= -1) return -Math.log(Math.abs((x * sinPi(x)) / Math.PI)) - lgamma(-x);
  if (x < 0.5) return lgamma(1 + x) - Math.log(Math.abs(x));
  if (x < 1.5) return lgammaNearTwo(x - 1) - Math.log(x);
  if (x < LARGE) {
    let [rest, product] = [x, 1];
    while (rest > 2.5) product *= --rest;
    return lgammaNearTwo(rest - 2) + Math.log(product);
  }
  const series = bernoulliSeries(x, (k) => 1 / (k * (k - 1))) * x;
  if (x > 2 ** 60) return x * (Math.log(x) - 1);
  return (x - 0.5) * (Math.log(x) - 1) + ((Math.log(2 * Math.PI) - 1) / 2 + series);
}

let zetas: readonly number[] | undefined;

/** log Γ(2 + y) for |y| ≤ ½, by Taylor's series, whose coefficients are ±(ζ(k) − 1) / k. */
function lgammaNearTwo(y: number): number {
  zetas ??= Array.from({ length: 30 }, (_, k) => hurwitzZeta(k + 2, 2) / (k + 2));
  return y * (1 - EULER + y * zetas.reduceRight((higher, zeta) => zeta - y * higher));
}

/** The derivative of this order of the digamma function. */
export function polygamma(x: number, order: number): number {
  const sign = order % 2 === 1 ? 1 : -1;
  if (!(x < 0)) {
    if (order === 0) return digamma(x);
    return sign * rising(1, order) * hurwitzZeta(order + 1, x);
  }
  // At a pole, only the odd orders have one limit from both sides.
  if (x === Math.floor(x)) return sign === 1 ? Infinity : NaN;
  // ψ(x) = ψ(1 − x) − π cot πx.
  return -sign * polygamma(1 - x, order) - cotangentDerivative(x, order);
}

function digamma(x: number): number {
  if (!(x < LARGE)) return Math.log(x) - (0.5 / x + bernoulliSeries(x, (k) => 1 / k));
  if (x < 1) return digamma(1 + x) - 1 / x;
  // ψ(x) − ψ(1) = Σ 1/i − 1/(x + i − 1), summed in pairs so that little cancels.
  const y = x - 1;
  const tails = (far: number) => 0.5 / far + bernoulliSeries(far, (k) => 1 / k);
  let sum = Math.log1p(y / LARGE) + (tails(LARGE) - tails(LARGE + y));
  for (let i = LARGE - 1; i > 1; i--) sum += y / (i * (i + y));
  return sum + (y / x - EULER);
}

/** Σ (x + i)⁻ˢ: the first terms one by one, and the rest by Euler–Maclaurin. */
function hurwitzZeta(s: number, x: number): number {
  const count = LARGE + 2 * s;
  const far = x + count;
  const series = bernoulliSeries(far, (k) => rising(s, k - 1) / rising(1, k));
  const tail = far ** (1 - s) * (1 / (s - 1) + (0.5 / far + series));
  let sum = 0;
  for (let i = count - 1; i > 0; i--) sum += (x + i) ** -s;
  return sum + tail + x ** -s;
}

/** The derivative of π cot πx, by Leibniz's rule on c′ = −π² − c². */
function cotangentDerivative(x: number, order: number): number {
  const cotangent = cotangentOfHalfTurns(x);
  // Taylor coefficients, in which the rule is a plain convolution.
  const terms = [cotangent, -(Math.PI ** 2) - cotangent ** 2];
  for (let n = 1; n < order; n++) {
    terms.push(-terms.reduce((sum, term, k) => sum + term * terms[n - k], 0) / (n + 1));
  }
  return terms[order] * rising(1, order);
}

/** π cot πx. Near a pole, the rounding of πx cancels between the angle and its tangent. */
function cotangentOfHalfTurns(x: number): number {
  const halves = Math.round(2 * (x % 1));
  const rest = (x % 1) - halves / 2;
  const angle = Math.PI * rest;
  if (halves % 2 !== 0) return -Math.PI * Math.tan(angle);
  return angle / Math.tan(angle) / rest;
}

/** Σ Bₖ · weight(k) / xᵏ over the even k from 2. */
function bernoulliSeries(x: number, weight: (k: number) => number): number {
  return BERNOULLI.reduceRight((sum, number, i) => (sum + number * weight(2 * i + 2)) / (x * x), 0);
}

/** first · (first + 1) · …, with `count` factors. */
function rising(first: number, count: number): number {
  let product = 1;
  for (let i = 0; i < count; i++) product *= first + i;
  return product;
}
