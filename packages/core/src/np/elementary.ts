// Integers and booleans given to these functions become weak floats.

import { checkInteger } from "../ops/arguments.ts";
import { align } from "../ops/broadcasting.ts";
import { isfinite, isinf } from "../ops/elementwise.ts";
import { floatOf, toFloat } from "../ops/promotion.ts";
import { compute, type Tensor, type TensorLike } from "../tensor.ts";
import { type Binary, binary, type Unary, unary } from "./define.ts";

/** π. */
export const pi: number = Math.PI;
/** The base of the natural logarithm. */
export const e: number = Math.E;
/** Positive infinity. */
export const inf: number = Number.POSITIVE_INFINITY;
/** Not a number. Find it with `isnan`, since it equals nothing. */
export const nan: number = Number.NaN;

/** The square root. NaN below zero. */
export const sqrt: Unary = unary("np.sqrt", "sqrt");
/** eˣ. */
export const exp: Unary = unary("np.exp", "exp");
/** eˣ − 1, accurate near zero. */
export const expm1: Unary = unary("np.expm1", "expm1");
/** 2ˣ. */
export const exp2: Unary = unary("np.exp2", (scope, x) =>
  scope.builder.apply("power", 2, toFloat(scope, x)),
);
/** The natural logarithm. */
export const log: Unary = unary("np.log", "log");
/** log(1 + x), accurate near zero. */
export const log1p: Unary = unary("np.log1p", "log1p");
/** The logarithm to base 2, exact at powers of 2. */
export const log2: Unary = logarithm("np.log2", 2);
/** The logarithm to base 10, exact at powers of 10. */
export const log10: Unary = logarithm("np.log10", 10);
/** log(eˣ + eʸ), without overflow. */
export const logaddexp: Binary = binary("np.logaddexp", "logaddexp");

/** The sine of an angle in radians. */
export const sin: Unary = unary("np.sin", "sin");
/** The cosine of an angle in radians. */
export const cos: Unary = unary("np.cos", "cos");
/** The tangent of an angle in radians. */
export const tan: Unary = unary("np.tan", "tan");
/** The inverse sine, from −π/2 to π/2. NaN outside −1 to 1. */
export const arcsin: Unary = unary("np.arcsin", "asin");
/** The inverse cosine, from 0 to π. NaN outside −1 to 1. */
export const arccos: Unary = unary("np.arccos", "acos");
/** The inverse tangent, from −π/2 to π/2. */
export const arctan: Unary = unary("np.arctan", "atan");
/** The angle of the point (x, y), from −π to π. As everywhere, y comes first. */
export const arctan2: (y: TensorLike, x: TensorLike) => Tensor = binary("np.arctan2", "atan2");
/** The hyperbolic sine. */
export const sinh: Unary = unary("np.sinh", "sinh");
/** The hyperbolic cosine. */
export const cosh: Unary = unary("np.cosh", "cosh");
/** The hyperbolic tangent. */
export const tanh: Unary = unary("np.tanh", "tanh");
/** The inverse hyperbolic sine. */
export const arcsinh: Unary = unary("np.arcsinh", "asinh");
/** The inverse hyperbolic cosine. NaN below 1. */
export const arccosh: Unary = unary("np.arccosh", "acosh");
/** The inverse hyperbolic tangent. Infinite at ±1, and NaN beyond. */
export const arctanh: Unary = unary("np.arctanh", "atanh");
/** sin(πx) / (πx), and 1 at zero, where every derivative is right too. */
export const sinc: Unary = unary("np.sinc", (scope, x) =>
  scope.builder.single({ primitive: "sinc", order: 0 }, toFloat(scope, x)),
);

/** The error function. */
export const erf: Unary = unary("np.erf", "erf");
/** 1 − erf(x), accurate in the tail. */
export const erfc: Unary = unary("np.erfc", "erfc");
/** The inverse of `erf`. */
export const erfinv: Unary = unary("np.erfinv", "erfInv");
/** The logarithm of the gamma function's magnitude. */
export const lgamma: Unary = unary("np.lgamma", "lgamma");
/** The derivative of `lgamma`. */
export const digamma: Unary = unary("np.digamma", (scope, x) =>
  scope.builder.single({ primitive: "polygamma", order: 0 }, toFloat(scope, x)),
);

/** The derivative of `digamma` of this order, which is a JavaScript number. */
export function polygamma(order: number, x: TensorLike): Tensor {
  checkInteger("np.polygamma", "the order", order, 0);
  return compute("np.polygamma", [x], (scope, [operand]) =>
    scope.builder.single({ primitive: "polygamma", order }, toFloat(scope, operand)),
  );
}

/** Exact at the powers of its base, so that `floor(log10(1000))` is 3. */
function logarithm(name: string, base: number): Unary {
  return unary(name, (scope, operand) => {
    const { builder } = scope;
    const x = toFloat(scope, operand);
    const estimate = builder.div(builder.apply("log", x), Math.log(base));
    const fixed = builder.apply("stopGradient", estimate);
    const whole = builder.apply("round", fixed);
    // A subnormal number may be the nearest to a power, and yet far from it.
    const least = x.type.element === "float32" ? 2 ** -126 : 2 ** -1022;
    const isNormal = builder.apply(
      "and",
      builder.apply("lessEqual", least, x),
      isfinite(scope, whole),
    );
    const isNearest = builder.apply("equal", builder.apply("power", base, whole), x);
    const isPower = builder.apply("and", isNormal, isNearest);
    // The correction is a constant, so the derivatives stay those of the logarithm.
    const [exact, rough] = [whole, fixed].map((each) => builder.select(isPower, each, 0));
    return builder.add(estimate, builder.sub(exact, rough));
  });
}

/** The real cube root, of negative numbers too. */
export const cbrt: Unary = unary("np.cbrt", (scope, operand) => {
  const { builder } = scope;
  const x = toFloat(scope, operand);
  // The reciprocal tells −0 from 0.
  const isNegative = builder.apply("less", builder.add(x, builder.div(1, x)), 0);
  const magnitude = builder.select(isNegative, builder.neg(x), x);
  const estimate = builder.apply("power", magnitude, 1 / 3);
  // No float is a third. One Newton step, held constant, takes back the error that this causes.
  const isOrdinary = builder.apply(
    "and",
    builder.apply("less", 0, magnitude),
    isfinite(scope, magnitude),
  );
  const [root, cube] = [estimate, magnitude].map((atom) =>
    builder.select(isOrdinary, builder.apply("stopGradient", atom), 1),
  );
  const step = builder.div(builder.sub(builder.div(cube, builder.mul(root, root)), root), 3);
  const refined = builder.add(estimate, builder.select(isfinite(scope, step), step, 0));
  return builder.select(isNegative, builder.neg(refined), refined);
});

/** √(x² + y²), without overflow or underflow. Its gradient at the origin is zero. */
export const hypot: Binary = binary("np.hypot", (scope, ...operands) => {
  const { builder } = scope;
  const legs = align(scope, operands, floatOf);
  const sizes = legs.map((leg) => builder.apply("abs", builder.apply("stopGradient", leg)));
  // Any scale cancels, so derivatives of every order may treat it as a constant.
  const longest = builder.apply("maximum", ...sizes);
  const isOrigin = builder.apply("equal", longest, 0);
  const isInfinite = builder.apply("or", ...sizes.map((size) => isinf(scope, size)));
  const scale = builder.select(builder.apply("or", isOrigin, isInfinite), 1, longest);
  const [first, second] = legs.map((leg) => builder.integerPower(builder.div(leg, scale), 2));
  const squares = builder.select(isOrigin, 1, builder.add(first, second));
  const length = builder.select(isOrigin, 0, builder.mul(scale, builder.apply("sqrt", squares)));
  return builder.select(isInfinite, inf, length);
});
