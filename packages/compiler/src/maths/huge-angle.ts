// Payne and Hanek's reduction: x / 2π by long multiplication, skipping the leading digits of 1 / 2π
// that add only whole turns. Digits are signed and half a float wide, so every column is exact.

import { range } from "@cotangent/core";
import {
  abs,
  add,
  constant,
  div,
  exponent,
  floor,
  ge,
  mul,
  mulAdd,
  nearest,
  powerOfTwo,
  type Scalar,
  select,
  sub,
} from "../kernel/scalar.ts";
import { formatOf } from "./float.ts";
import { exactSum, pairOf, pairProduct } from "./pair.ts";

/** quarters · π/2 + rest, up to whole turns. `quarters` is whole and |rest| is about π/4 at most. */
export interface Angle {
  readonly quarters: Scalar;
  readonly rest: Scalar;
}

/** Enough digits of the fraction for the float that lies nearest to a multiple of π/2. */
const COLUMNS = 6;

/** For a finite x beyond the format's `angleLimit`. */
export function reduceHugeAngle(x: Scalar): Angle {
  const { precision, twoPi } = formatOf(x);
  const base = 2 ** (precision >> 1);
  const [first, ...others] = fractionOfTurn(x);
  const quarters = nearest(mul(first, 4 / base));
  const lower = others.reduceRight((sum, digit) => mulAdd(sum, 1 / base, digit));
  const fraction = exactSum(mulAdd(quarters, -base / 4, first), mul(lower, 1 / base));
  return { quarters, rest: mul(add(...pairProduct(fraction, pairOf(twoPi, x))), 1 / base) };
}

/** The digits of x / 2π that follow the point, the most significant first. */
function fractionOfTurn(x: Scalar): Scalar[] {
  const { precision, turnDigits } = formatOf(x);
  const width = precision >> 1;
  // x is a whole number of three digits, times base^place. The half absorbs the division's error.
  const place = floor(div(sub(exponent(abs(x)), precision - 1.5), width));
  const [upper, low] = carry(mul(x, powerOfTwo(mul(place, -width))), width);
  const [high, middle] = carry(upper, width);
  // `place` is −2 or more, so two digits stand before the point.
  const table = [0, 0, ...turnDigits].map((digit) => constant(digit, x.dtype));
  const factor = lookUp(table, add(place, 2), COLUMNS + 2);
  const digits: Scalar[] = [];
  let carried = constant(0, x.dtype);
  for (let column = COLUMNS - 1; column >= 0; column--) {
    const sum = [low, middle, high].reduce(
      (partial, digit, offset) => mulAdd(digit, factor[column + offset], partial),
      carried,
    );
    [carried, digits[column]] = carry(sum, width);
  }
  return digits;
}

function carry(whole: Scalar, width: number): [carried: Scalar, digit: Scalar] {
  const carried = nearest(mul(whole, 2 ** -width));
  return [carried, mulAdd(carried, -(2 ** width), whole)];
}

/** `count` entries from position `start`. A barrel shifter, since SIMD lanes cannot index a table. */
function lookUp(table: readonly Scalar[], start: Scalar, count: number): readonly Scalar[] {
  if (table.length === count) return table;
  const step = 2 ** Math.floor(Math.log2(table.length - count));
  const moves = ge(start, step);
  const shifted = range(count + step - 1).map((position) =>
    position + step < table.length
      ? select(moves, table[position + step], table[position])
      : table[position],
  );
  return lookUp(shifted, select(moves, sub(start, step), start), count);
}
