import {
  applyRule,
  type DType,
  type ElementwisePrimitive,
  isFloat,
  type Operation,
  type Rules,
} from "@cotangent/core";
import type { Scalar } from "../kernel/scalar.ts";
import * as scalar from "../kernel/scalar.ts";
import {
  absolute,
  integerPower,
  quotient,
  shiftLeft,
  shiftRight,
  sign,
} from "../maths/arithmetic.ts";
import { erf, erfc, erfInv } from "../maths/erf.ts";
import { exp, expm1 } from "../maths/exponential.ts";
import { lgamma, polygamma } from "../maths/gamma.ts";
import { acosh, asinh, atanh, cosh, sechSquared, sinh, tanh } from "../maths/hyperbolic.ts";
import { acos, asin, atan, atan2 } from "../maths/inverse-trigonometric.ts";
import { log, log1p } from "../maths/logarithm.ts";
import { logaddexp, sigmoid } from "../maths/logistic.ts";
import { power } from "../maths/power.ts";
import { remainder } from "../maths/remainder.ts";
import { sinc } from "../maths/sinc.ts";
import { cos, sin, tan } from "../maths/trigonometric.ts";

type Formula = (...operands: Scalar[]) => Scalar;
type Rule = (operation: unknown, operands: readonly Scalar[]) => Scalar;

/** The rule of a primitive without parameters. Booleans have no arithmetic, so may need logic. */
function by(formula: Formula, onBooleans: Formula = formula): Rule {
  return (_, operands) => (operands[0].dtype === "bool" ? onBooleans : formula)(...operands);
}

/** Primitives that take a few machine instructions. */
const CHEAP = {
  add: by(scalar.add),
  subtract: by(scalar.sub),
  multiply: by(scalar.mul),
  divide: by(scalar.div),
  negative: by(scalar.neg),
  abs: by(absolute),
  sign: by(sign),
  maximum: by(scalar.max, scalar.or),
  minimum: by(scalar.min, scalar.and),
  floor: by(scalar.floor),
  ceil: by(scalar.ceil),
  trunc: by(scalar.trunc),
  round: by(scalar.nearest),
  equal: by(scalar.eq, (x, y) => scalar.not(scalar.xor(x, y))),
  notEqual: by(scalar.ne, scalar.xor),
  less: by(scalar.lt, (x, y) => scalar.and(scalar.not(x), y)),
  lessEqual: by(scalar.le, (x, y) => scalar.or(scalar.not(x), y)),
  and: by(scalar.and),
  or: by(scalar.or),
  xor: by(scalar.xor),
  not: by(scalar.not),
  shiftLeft: by(shiftLeft),
  shiftRight: by(shiftRight),
  sqrt: by(scalar.sqrt),
  select: by(scalar.select),
  stopGradient: by((x) => x),
};

const RULES: Rules<[readonly Scalar[], DType], Scalar, ElementwisePrimitive> = {
  ...CHEAP,
  convert: (_, [x], dtype) => scalar.convert(x, dtype),
  integerPower: ({ exponent }, [x]) => integerPower(x, exponent),
  sinc: ({ order }, [x]) => sinc(x, order),
  polygamma: ({ order }, [x]) => polygamma(x, order),
  quotient: by(quotient),
  remainder: (_, [x, y], dtype) =>
    isFloat(dtype) ? remainder(x, y) : scalar.sub(x, scalar.mul(quotient(x, y), y)),
  power: by(power),
  exp: by(exp),
  expm1: by(expm1),
  log: by(log),
  log1p: by(log1p),
  logaddexp: by(logaddexp),
  sigmoid: by(sigmoid),
  sin: by(sin),
  cos: by(cos),
  tan: by(tan),
  asin: by(asin),
  acos: by(acos),
  atan: by(atan),
  atan2: by(atan2),
  sinh: by(sinh),
  cosh: by(cosh),
  tanh: by(tanh),
  sechSquared: by(sechSquared),
  asinh: by(asinh),
  acosh: by(acosh),
  atanh: by(atanh),
  erf: by(erf),
  erfc: by(erfc),
  erfInv: by(erfInv),
  lgamma: by(lgamma),
};

/** One element of the result, which is stored as `dtype`, from one element of each operand. */
export function lowerElementwise(
  operation: Operation<ElementwisePrimitive>,
  operands: readonly Scalar[],
  dtype: DType,
): Scalar {
  return applyRule(RULES, operation, operands, dtype);
}

/** Whether computing the result again costs less than storing it and loading it back. */
export function isCheap(operation: Operation<ElementwisePrimitive>): boolean {
  if (operation.primitive === "integerPower") return Math.abs(operation.exponent) <= 8;
  return operation.primitive === "convert" || operation.primitive in CHEAP;
}
