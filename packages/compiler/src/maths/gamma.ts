import { range } from "@cotangent/core";
import {
  abs,
  add,
  atLeast,
  call,
  div,
  eq,
  floor,
  ge,
  lt,
  mul,
  mulAdd,
  neg,
  rarely,
  type Scalar,
  select,
  sub,
} from "../kernel/scalar.ts";
import { integerPower } from "./arithmetic.ts";
import { formatOf, polynomial } from "./float.ts";
import { log } from "./logarithm.ts";
import { cotangentOfHalfTurns, halfTurns } from "./trigonometric.ts";

/** From here on the asymptotic series are accurate. Below, Γ(x + 1) = x · Γ(x) leads to [1, 3]. */
const LARGE = 8;

/** log |Γ(x)|. */
export function lgamma(x: Scalar): Scalar {
  const positive = lgammaOfPositive(abs(x));
  const negative = call("reflectLgamma", reflectLgamma, x, positive);
  // Closer to zero the reflection would underflow, and the two sides no longer differ.
  return rarely(lt(x, -(2 ** -60)), negative, select(eq(x, Infinity), x, positive));
}

/** Γ(x) · Γ(−x) = −π / (x · sin πx). */
function reflectLgamma(x: Scalar, mirrored: Scalar): Scalar {
  const reflected = neg(add(log(abs(mul(halfTurns(x).sine, x))), mirrored));
  return select(eq(x, floor(x)), Infinity, reflected);
}

function lgammaOfPositive(x: Scalar): Scalar {
  const { lgamma, bernoulli } = formatOf(x);
  const [isSmall, isLarge] = [lt(x, 1), ge(x, LARGE)];
  const product = stepsDown(x).reduce(
    (partial, step) => mul(partial, select(ge(step, 2), step, 1)),
    select(isSmall, x, 1),
  );
  const logarithm = log(select(isLarge, mul(x, 1 / Math.E), product));

  // Factoring out the zeros at 1 and 2 keeps the relative accuracy near them.
  const offset = offsetFromTwo(x);
  const central = mul(mul(offset, select(isSmall, x, add(offset, 1))), polynomial(offset, lgamma));
  const moderate = add(central, select(isSmall, neg(logarithm), logarithm));

  const terms = bernoulli.map((number, k) => number / ((2 * k + 2) * (2 * k + 1)));
  const series = add(div(inverseSquares(x, terms), x), (Math.log(2 * Math.PI) - 1) / 2);
  return select(isLarge, mulAdd(sub(x, 0.5), logarithm, series), moderate);
}

/** The derivative of `lgamma` of order `order + 1`, so that order 0 is the digamma function. */
export function polygamma(x: Scalar, order: number): Scalar {
  const isNegative = lt(x, 0);
  const mirrored = select(isNegative, sub(1, x), x);
  const positive = order === 0 ? digammaOfPositive(mirrored) : hurwitzSeries(mirrored, order);
  const reflect = (y: Scalar, value: Scalar) => reflectPolygamma(y, value, order);
  return rarely(isNegative, call(`reflectPolygamma${order}`, reflect, x, positive), positive);
}

/** ψ(x) = ψ(1 − x) − π cot πx. At a pole, only the odd orders have one limit from both sides. */
function reflectPolygamma(x: Scalar, mirrored: Scalar, order: number): Scalar {
  const isOdd = order % 2 === 1;
  const reflected = sub(isOdd ? neg(mirrored) : mirrored, cotangentDerivative(x, order));
  return select(eq(x, floor(x)), isOdd ? Infinity : NaN, reflected);
}

function digammaOfPositive(x: Scalar): Scalar {
  const { digamma, digammaZero, bernoulli } = formatOf(x);
  const offset = offsetFromTwo(x);
  const fromZero = sub(sub(offset, digammaZero[0]), digammaZero[1]);
  const steps = stepsDown(x).reduce(
    (partial, step) => add(partial, select(ge(step, 2), div(1, step), 0)),
    select(lt(x, 1), div(-1, x), 0),
  );
  const terms = bernoulli.map((number, k) => number / (2 * k + 2));
  const large = sub(log(x), div(add(div(inverseSquares(x, terms), x), 0.5), x));
  return select(ge(x, LARGE), large, mulAdd(fromZero, polynomial(offset, digamma), steps));
}

/** (−1)ⁿ⁺¹ · n! · Σ (x + i)⁻ⁿ⁻¹: the first terms one by one, and the rest by Euler–Maclaurin. */
function hurwitzSeries(x: Scalar, order: number): Scalar {
  const count = LARGE + 2 * order;
  const far = add(x, count);
  const terms = formatOf(x).bernoulli.map(
    (number, k) => (number * rising(order + 1, 2 * k + 1)) / rising(1, 2 * k + 2),
  );
  const tail = add(div(add(div(inverseSquares(far, terms), far), 0.5), far), 1 / order);
  const [first, ...others] = range(count).map((i) =>
    integerPower(i === 0 ? x : add(x, i), -order - 1),
  );
  // Either end may be nearly all of the sum, so both are added last.
  const middle = others.reduceRight((partial, term) => add(partial, term));
  const factor = (-1) ** (order + 1) * rising(1, order);
  const rest = mulAdd(mul(tail, factor), integerPower(far, -order), mul(middle, factor));
  return mulAdd(first, factor, rest);
}

/** Each derivative of c = π cot πx is a polynomial in c, because c′ = −π² − c². */
function cotangentDerivative(x: Scalar, order: number): Scalar {
  let coefficients = [0, 1];
  for (let n = 0; n < order; n++) {
    const slope = (degree: number) => degree * (coefficients[degree] ?? 0);
    coefficients = range(n + 3).map((k) => -(Math.PI ** 2) * slope(k + 1) - slope(k - 1));
  }
  return order === 0 ? cotangentOfHalfTurns(x) : polynomial(cotangentOfHalfTurns(x), coefficients);
}

/** x − 1, x − 2, …: those that are at least 2 lie on the way down to [2, 3). */
function stepsDown(x: Scalar): Scalar[] {
  return range(LARGE - 3).map((step) => sub(x, step + 1));
}

/** The point of [1, 3) that whole steps from x reach first, less 2. */
function offsetFromTwo(x: Scalar): Scalar {
  return sub(x, select(lt(x, 1), 1, atLeast(floor(x), 2)));
}

function inverseSquares(x: Scalar, coefficients: readonly number[]): Scalar {
  return polynomial(div(1, mul(x, x)), coefficients);
}

/** first · (first + 1) · …, with `count` factors. */
function rising(first: number, count: number): number {
  return range(count).reduce((product, i) => product * (first + i), 1);
}
