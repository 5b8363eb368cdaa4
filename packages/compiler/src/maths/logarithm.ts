import {
  add,
  and,
  bitcast,
  call,
  constant,
  convert,
  copySign,
  div,
  eq,
  exponent,
  gt,
  lt,
  mantissa,
  mul,
  mulAdd,
  neg,
  not,
  powerOfTwo,
  rarely,
  type Scalar,
  select,
  shiftLeft,
  shiftRight,
  sub,
} from "../kernel/scalar.ts";
import { formatOf, normalise, polynomial } from "./float.ts";
import { exactProduct, exactSum, type Pair, pairOf, pairProduct, pairSum } from "./pair.ts";

/** x = 2ᵏ · (1 + fraction) exactly, with 1 + fraction between √½ and √2. */
interface Reduction {
  readonly k: Scalar;
  readonly fraction: Scalar;
}

const SQRT_HALF_BITS = 0x3f3504f3;

function reduceNormal(x: Scalar): Reduction {
  if (x.dtype === "float32") {
    // Counting from √½ makes the exponent field step at √2, with no comparison.
    const bits = bitcast(x, "int32");
    const k = shiftRight(sub(bits, SQRT_HALF_BITS), 23);
    const nearOne = bitcast(sub(bits, shiftLeft(k, 23)), "float32");
    return { k: convert(k, "float32"), fraction: sub(nearOne, 1) };
  }
  const halved = select(gt(mantissa(x), Math.SQRT2), constant(1, x.dtype), 0);
  return {
    k: add(exponent(x), halved),
    fraction: mulAdd(mantissa(x), mulAdd(halved, -0.5, 1), -1),
  };
}

function reducePositive(x: Scalar): Reduction {
  const { normal, shift } = normalise(x);
  const { k, fraction } = reduceNormal(normal);
  return { k: add(k, shift), fraction };
}

/**
 * log(1 + f) = 2 atanh s for s = f / (2 + f). Since 2s = f − s·f, that is f − s · (f − s² · P(s²)),
 * in which s and its rounding touch only the correction. The coefficients decide the range of f.
 */
export function log1pSeries(f: Scalar, coefficients: readonly number[]): Scalar {
  const minusS = div(f, sub(-2, f));
  const square = mul(minusS, minusS);
  const negated = coefficients.map((coefficient) => -coefficient);
  return mulAdd(minusS, mulAdd(square, polynomial(square, negated), f), f);
}

function assemble({ k, fraction }: Reduction): Scalar {
  return mulAdd(k, Math.LN2, log1pSeries(fraction, formatOf(k).log));
}

function isBetween(x: Scalar, lower: number, upper: number): Scalar {
  return and(gt(x, lower), lt(x, upper));
}

/** `ordinary` where x is positive and finite, and the logarithm's special values elsewhere. */
export function withLogEdges(x: Scalar, ordinary: Scalar, factor?: Scalar): Scalar {
  const edge = select(eq(x, 0), -Infinity, select(lt(x, 0), NaN, x));
  return select(isBetween(x, 0, Infinity), ordinary, factor ? mul(edge, factor) : edge);
}

function logOfAny(x: Scalar): Scalar {
  return withLogEdges(x, assemble(reducePositive(x)));
}

export function log(x: Scalar): Scalar {
  const isUsual = isBetween(x, formatOf(x).leastNormal, Infinity);
  return rarely(not(isUsual), call("logOfAny", logOfAny, x), assemble(reduceNormal(x)));
}

export function log1p(x: Scalar): Scalar {
  const { k } = reduceNormal(add(x, 1));
  // Taking the fraction from x itself keeps the digits that 1 + x rounds away.
  const scale = powerOfTwo(neg(k));
  const usual = copySign(assemble({ k, fraction: mulAdd(x, scale, sub(scale, 1)) }), x);
  return rarely(not(isBetween(x, -1, 2 ** 100)), call("logOfAny", logOfAny, add(x, 1)), usual);
}

/** log x for a positive finite x, to about 12 bits more than the working precision. */
export function extendedLog(x: Scalar): Pair {
  const { ln2, twoThirds, extendedLog } = formatOf(x);
  const { k, fraction } = reducePositive(x);
  const s = quotientByTwoPlus(fraction);
  const square = pairProduct(s, s);
  // 2 atanh s = s · (2 + s² · (2/3 + s² · P(s²))).
  const [twoThirdsHigh, twoThirdsLow] = pairOf(twoThirds, x);
  const rest = mulAdd(square[0], polynomial(square[0], extendedLog), twoThirdsLow);
  const correction = pairProduct(square, exactSum(twoThirdsHigh, rest));
  const series = pairProduct(s, pairSum(pairOf([2, 0], x), correction));
  return exactSum(...pairSum([mul(k, ln2[0]), mul(k, ln2[1])], series));
}

/** f / (2 + f). */
function quotientByTwoPlus(f: Scalar): Pair {
  const [divisor, divisorLow] = exactSum(constant(2, f.dtype), f);
  const high = div(f, divisor);
  const [product, productLow] = exactProduct(high, divisor);
  return [high, div(sub(sub(f, product), mulAdd(high, divisorLow, productLow)), divisor)];
}
