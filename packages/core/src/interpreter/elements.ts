import type { FunctionName } from "../ir/elementwise.ts";
import type { ElementwisePrimitive } from "../ir/program.ts";
import type { Rules } from "../ir/rules.ts";
import { castNumber, type ElementType, isInteger } from "../ir/types.ts";
import { lgamma, polygamma } from "./gamma.ts";
import * as special from "./special.ts";

/** Works in doubles. Storing the result in a typed array rounds or wraps it. */
export type ElementFunction = (x: number, y: number, z: number) => number;

const FLOAT_FUNCTIONS: Record<FunctionName, ElementFunction> = {
  add: (x, y) => x + y,
  subtract: (x, y) => x - y,
  multiply: (x, y) => x * y,
  divide: (x, y) => x / y,
  quotient: (x, y) => (y === 0 ? -1 : Math.trunc(x / y)),
  remainder: (x, y) => x % y,
  negative: (x) => -x,
  abs: Math.abs,
  sign: Math.sign,
  maximum: (x, y) => Math.max(x, y),
  minimum: (x, y) => Math.min(x, y),
  floor: Math.floor,
  ceil: Math.ceil,
  trunc: Math.trunc,
  round: special.roundHalfToEven,
  equal: (x, y) => Number(x === y),
  notEqual: (x, y) => Number(x !== y),
  less: (x, y) => Number(x < y),
  lessEqual: (x, y) => Number(x <= y),
  and: (x, y) => x & y,
  or: (x, y) => x | y,
  xor: (x, y) => x ^ y,
  not: (x) => 1 - x,
  shiftLeft: (x, count) => (count >>> 0 < 32 ? x << count : 0),
  // Dividing serves both integer types, and brings in the sign of a negative one.
  shiftRight: (x, count) => Math.floor(x / 2 ** Math.min(count >>> 0, 32)),
  sqrt: Math.sqrt,
  power: special.power,
  exp: Math.exp,
  expm1: Math.expm1,
  log: Math.log,
  log1p: Math.log1p,
  logaddexp: special.logaddexp,
  sigmoid: special.sigmoid,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  sechSquared: special.sechSquared,
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
  erf: special.erf,
  erfc: special.erfc,
  erfInv: special.erfInv,
  lgamma,
  stopGradient: (x) => x,
};

const INTEGER_FUNCTIONS: typeof FLOAT_FUNCTIONS = {
  ...FLOAT_FUNCTIONS,
  multiply: Math.imul,
  remainder: (x, y) => (y === 0 ? x : x % y),
  not: (x) => ~x,
};

export function elementFunction(name: FunctionName, element: ElementType): ElementFunction {
  return (isInteger(element) ? INTEGER_FUNCTIONS : FLOAT_FUNCTIONS)[name];
}

/** The function of each elementwise primitive that has parameters, given its operand's type. */
export const PARAMETERISED: Rules<
  [ElementType],
  ElementFunction,
  Exclude<ElementwisePrimitive, FunctionName>
> = {
  select: () => (condition, onTrue, onFalse) => (condition ? onTrue : onFalse),
  convert: ({ element }, from) =>
    isInteger(from) && isInteger(element) ? (x) => x : (x) => castNumber(x, element),
  integerPower: ({ exponent }, element) =>
    isInteger(element) ? (x) => wrappingPower(x, exponent) : (x) => x ** exponent,
  sinc:
    ({ order }) =>
    (x) =>
      special.sincDerivative(x, order),
  polygamma:
    ({ order }) =>
    (x) =>
      polygamma(x, order),
};

function wrappingPower(base: number, exponent: number): number {
  if (exponent === 0) return 1;
  const root = wrappingPower(Math.imul(base, base), Math.floor(exponent / 2));
  return exponent % 2 === 0 ? root : Math.imul(root, base);
}
