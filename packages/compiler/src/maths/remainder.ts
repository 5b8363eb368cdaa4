import {
  abs,
  add,
  and,
  call,
  copySign,
  div,
  exponent,
  floor,
  gt,
  lt,
  mantissa,
  mul,
  mulAdd,
  nearest,
  not,
  powerOfTwo,
  rarely,
  type Scalar,
  select,
  sub,
} from "../kernel/scalar.ts";
import { formatOf, normalise, timesPowerOfTwo, wrap } from "./float.ts";
import { exactProduct, split } from "./pair.ts";

/** The exact remainder with the sign of x, as C's `fmod`. */
export function remainder(x: Scalar, y: Scalar): Scalar {
  const [dividend, divisor] = [abs(x), abs(y)];
  const { precision, leastNormal } = formatOf(x);
  const times = nearest(div(dividend, divisor));
  // A short quotient has exact products with both halves of the divisor, far from either end of
  // the range.
  const [high, low] = split(divisor);
  const usual = lift(sub(sub(dividend, mul(times, high)), mul(times, low)), divisor);
  const margin = 2 ** precision;
  const isModerate = and(gt(divisor, leastNormal * margin), lt(divisor, 1 / leastNormal / margin));
  const isUsual = and(isModerate, lt(times, 2 ** ((precision >> 1) - 2)));
  return copySign(
    rarely(not(isUsual), call("anyRemainder", anyRemainder, dividend, divisor), usual),
    x,
  );
}

/** The residue between 0 and the modulus, from one that may be negative. */
function lift(residue: Scalar, modulus: Scalar): Scalar {
  return select(lt(residue, 0), add(residue, modulus), residue);
}

/** With whole significands, (a · 2ᵐ) mod (b · 2ⁿ) is (a · 2ᵐ⁻ⁿ mod b) · 2ⁿ. */
function anyRemainder(dividend: Scalar, divisor: Scalar): Scalar {
  const [whole, dividendPlace] = decompose(dividend);
  const [modulus, place] = decompose(divisor);
  const shift = powerOfTwoModulo(sub(dividendPlace, place), modulus);
  const residue = lift(productModulo(wrap(whole, modulus), shift, modulus), modulus);
  const isDefined = and(lt(dividend, Infinity), gt(divisor, 0));
  const value = select(lt(dividend, divisor), dividend, timesPowerOfTwo(residue, place));
  return select(isDefined, value, NaN);
}

/** A positive finite x as whole · 2^place. */
function decompose(x: Scalar): [whole: Scalar, place: Scalar] {
  const fractionBits = formatOf(x).precision - 1;
  const { normal, shift } = normalise(x);
  return [
    mul(mantissa(normal), 2 ** fractionBits),
    add(exponent(normal), sub(shift, fractionBits)),
  ];
}

/** By squaring, from the leading bits of k, whose power of two is still below the modulus. */
function powerOfTwoModulo(k: Scalar, modulus: Scalar): Scalar {
  const squarings = k.dtype === "float32" ? 4 : 6;
  const leading = (dropped: number) => floor(mul(k, 2 ** -dropped));
  let residue = powerOfTwo(leading(squarings));
  for (let dropped = squarings - 1; dropped >= 0; dropped--) {
    const bit = mulAdd(leading(dropped + 1), -2, leading(dropped));
    residue = wrap(mul(productModulo(residue, residue, modulus), add(bit, 1)), modulus);
  }
  return residue;
}

/** Operands and result are whole, and at most half the modulus in size. */
function productModulo(x: Scalar, y: Scalar, modulus: Scalar): Scalar {
  const [high, low] = exactProduct(x, y);
  const [multiple, multipleLow] = exactProduct(nearest(div(high, modulus)), modulus);
  return wrap(add(wrap(sub(high, multiple), modulus), sub(low, multipleLow)), modulus);
}
