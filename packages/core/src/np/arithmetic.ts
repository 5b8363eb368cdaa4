import type { Atom } from "../ir/program.ts";
import { isFloat } from "../ir/types.ts";
import { checkInteger, checkOptions } from "../ops/arguments.ts";
import { align } from "../ops/broadcasting.ts";
import * as ops from "../ops/elementwise.ts";
import { floatOf, numberOf, toFloat, toNumber } from "../ops/promotion.ts";
import type { Scope } from "../ops/scope.ts";
import { compute, type Tensor, type TensorLike } from "../tensor.ts";
import { type Binary, binary, type Unary, unary } from "./define.ts";

/**
 * x + y. Like every elementwise function, it broadcasts its operands and promotes their types.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.add([[1], [2]], [10, 20]).toArray(); // [[11, 21], [12, 22]]
 * ```
 */
export const add: Binary = binary("np.add", "add");
/** x − y. */
export const subtract: Binary = binary("np.subtract", "subtract");
/** x · y, element by element. `matmul` is the matrix product. */
export const multiply: Binary = binary("np.multiply", "multiply");
/** True division: integers give weak floats. */
export const divide: Binary = binary("np.divide", "divide");
/** The quotient, rounded down. As in NumPy, an integer divisor of zero gives zero. */
export const floorDivide: Binary = binary("np.floorDivide", ops.floorDivide);
/** What `floorDivide` leaves. It has the divisor's sign, unlike JavaScript's `%`. */
export const remainder: Binary = binary("np.remainder", ops.remainder);
/** The same as `remainder`. */
export const mod: Binary = binary("np.mod", ops.remainder);
/** The remainder with the dividend's sign, as JavaScript's `%` gives. */
export const fmod: Binary = binary("np.fmod", (scope, x, y) => {
  const { builder } = scope;
  const [dividend, divisor] = align(scope, [x, y], numberOf);
  const rest = builder.apply("remainder", dividend, divisor);
  if (isFloat(rest.type.element)) return rest;
  return builder.select(builder.apply("equal", divisor, 0), 0, rest);
});
/** xʸ. With a whole number for y, every derivative is right at zero and at negative x. */
export const power: Binary = binary("np.power", ops.power);
/** −x. */
export const negative: Unary = unary("np.negative", "negative");
/** x². */
export const square: Unary = unary("np.square", (scope, x) =>
  ops.power(scope, toNumber(scope, x), 2),
);
/** 1 / x. */
export const reciprocal: Unary = unary("np.reciprocal", (scope, x) =>
  scope.builder.integerPower(toFloat(scope, x), -1),
);
/** The magnitude. */
export const abs: Unary = unary("np.abs", "abs");
/** −1, 0 or 1, and NaN for NaN. */
export const sign: Unary = unary("np.sign", "sign");
/** The larger of each pair, and NaN if either is. At a tie, each gets half the derivative. */
export const maximum: Binary = binary("np.maximum", "maximum");
/** The smaller of each pair, and NaN if either is. At a tie, each gets half the derivative. */
export const minimum: Binary = binary("np.minimum", "minimum");
/** The larger of each pair, passing over a NaN. */
export const fmax: Binary = binary("np.fmax", (scope, x, y) => ignoringNan(scope, "maximum", x, y));
/** The smaller of each pair, passing over a NaN. */
export const fmin: Binary = binary("np.fmin", (scope, x, y) => ignoringNan(scope, "minimum", x, y));
/** The magnitude of x with the sign of y, where −0 is negative and NaN is not. */
export const copysign: Binary = binary("np.copysign", (scope, ...operands) => {
  const { builder } = scope;
  const [x, y] = align(scope, operands, floatOf);
  const isNegative = (value: Atom) => {
    const signed = builder.select(builder.apply("equal", value, 0), builder.div(1, value), value);
    return builder.apply("less", signed, 0);
  };
  return builder.select(builder.apply("equal", isNegative(x), isNegative(y)), x, builder.neg(x));
});
/** The step function: 0 below zero, 1 above it, and the second operand at it. */
export const heaviside: Binary = binary("np.heaviside", (scope, ...operands) => {
  const { builder } = scope;
  const [x, atZero] = align(scope, operands, floatOf);
  const step = builder.apply("maximum", builder.apply("sign", x), 0);
  return builder.select(builder.apply("equal", x, 0), atZero, step);
});
/** Degrees as radians. */
export const deg2rad: Unary = unary("np.deg2rad", (scope, x) =>
  scope.builder.mul(toFloat(scope, x), Math.PI / 180),
);
/** Radians as degrees. */
export const rad2deg: Unary = unary("np.rad2deg", (scope, x) =>
  scope.builder.mul(toFloat(scope, x), 180 / Math.PI),
);
/** Rounds towards −∞. */
export const floor: Unary = unary("np.floor", "floor");
/** Rounds towards +∞. */
export const ceil: Unary = unary("np.ceil", "ceil");
/** Rounds towards zero. */
export const trunc: Unary = unary("np.trunc", "trunc");
/** The nearest whole number. Halves go to the even neighbour, unlike with `Math.round`. */
export const rint: Unary = unary("np.rint", (scope, x) =>
  scope.builder.apply("round", toFloat(scope, x)),
);

/** Rounds to `decimals` places, 0 by default. Halves go to the even neighbour. */
export function round(x: TensorLike, options?: { readonly decimals?: number }): Tensor {
  const { decimals = 0 } = checkOptions("np.round", options, ["decimals"]);
  const scale = 10 ** Math.abs(checkInteger("np.round", "decimals", decimals));
  return compute("np.round", [x], (scope, [operand]) => {
    const { builder } = scope;
    const { element } = operand.type;
    if (decimals === 0 || (decimals > 0 && !isFloat(element))) {
      return ops.elementwise(scope, "round", operand);
    }
    const [there, back] = decimals > 0 ? SCALINGS : SCALINGS.toReversed();
    const values = builder.apply("stopGradient", toFloat(scope, operand));
    const scaled = builder.apply(there, values, scale);
    const rounded = builder.apply(back, builder.apply("round", scaled), scale);
    // A number so large that scaling overflows has no digits to lose.
    return builder.convert(builder.select(ops.isfinite(scope, scaled), rounded, values), element);
  });
}

const SCALINGS = ["multiply", "divide"] as const;

/**
 * Limits each element to the range from `min` to `max`. Either may be `null`, for no limit.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.clip([-2, 0.5, 2], 0, 1).toArray(); // [0, 0.5, 1]
 * ```
 */
export function clip(x: TensorLike, min?: TensorLike | null, max?: TensorLike | null): Tensor {
  return compute("np.clip", [x, min ?? x, max ?? x], (scope, [operand, low, high]) => {
    const raised = isAbsent(min) ? operand : ops.elementwise(scope, "maximum", operand, low);
    return isAbsent(max) ? raised : ops.elementwise(scope, "minimum", raised, high);
  });
}

function isAbsent(bound: unknown): boolean {
  return bound === undefined || bound === null;
}

function ignoringNan(scope: Scope, extreme: "maximum" | "minimum", ...operands: Atom[]): Atom {
  const [x, y] = align(scope, operands);
  const present = (own: Atom, other: Atom) =>
    scope.builder.select(ops.isnan(scope, own), other, own);
  return ops.elementwise(scope, extreme, present(x, y), present(y, x));
}
