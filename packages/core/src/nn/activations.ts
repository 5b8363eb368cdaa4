import type { Builder } from "../ir/builder.ts";
import type { Atom } from "../ir/program.ts";
import { type Unary, unary } from "../np/define.ts";
import { checkFlag, checkOptions } from "../ops/arguments.ts";
import { align } from "../ops/broadcasting.ts";
import { floatOf, toFloat, toNumber } from "../ops/promotion.ts";
import { compute, type Tensor, type TensorLike } from "../tensor.ts";

type Parameterised<Key extends string> = (
  x: TensorLike,
  options?: { readonly [Each in Key]?: TensorLike },
) => Tensor;

function activation(name: string, formula: (builder: Builder, x: Atom) => Atom): Unary {
  return unary(name, (scope, x) => formula(scope.builder, toFloat(scope, x)));
}

/** An activation with one parameter, which may be a tensor and so may be learned. */
function parameterised<Key extends string>(
  name: string,
  [key, fallback]: [Key, number],
  formula: (builder: Builder, x: Atom, parameter: Atom) => Atom,
): Parameterised<Key> {
  return (x, options) => {
    const parameter: TensorLike = checkOptions(name, options, [key])[key] ?? fallback;
    return compute(name, [x, parameter], (scope, operands) => {
      const [values, parameters] = align(scope, operands, floatOf);
      return formula(scope.builder, values, parameters);
    });
  };
}

// `maximum` would give half a slope at a corner. NaN fails each test, and so passes through.
function rectify(builder: Builder, x: Atom): Atom {
  return builder.select(builder.apply("lessEqual", x, 0), 0, x);
}

function rectifyToSix(builder: Builder, x: Atom): Atom {
  return builder.select(builder.apply("lessEqual", 6, x), 6, rectify(builder, x));
}

/** x above zero, and `below` of x elsewhere, which never sees the x that would overflow it. */
function identityAbove(builder: Builder, x: Atom, below: (x: Atom) => Atom): Atom {
  const isPositive = builder.apply("less", 0, x);
  return builder.select(isPositive, x, below(builder.select(isPositive, 0, x)));
}

function exponentialLinear(builder: Builder, x: Atom, alpha: Atom | number): Atom {
  return identityAbove(builder, x, (low) => builder.mul(alpha, builder.apply("expm1", low)));
}

function smoothRectify(builder: Builder, x: Atom): Atom {
  return builder.apply("logaddexp", x, 0);
}

function hardStep(builder: Builder, x: Atom): Atom {
  return builder.div(rectifyToSix(builder, builder.add(x, 3)), 6);
}

/**
 * max(x, 0), with a slope of 0 at 0.
 *
 * @example
 * ```ts
 * import { nn } from "cotangent";
 *
 * nn.relu([-1, 0, 2]).toArray(); // [0, 0, 2]
 * ```
 */
export const relu: Unary = unary("nn.relu", (scope, x) =>
  rectify(scope.builder, toNumber(scope, x)),
);
/** min(max(x, 0), 6), with a slope of 0 at both corners. */
export const relu6: Unary = activation("nn.relu6", rectifyToSix);
/** 1 / (1 + e⁻ˣ). */
export const sigmoid: Unary = unary("nn.sigmoid", "sigmoid");
/** The hyperbolic tangent, as `np.tanh`. */
export const tanh: Unary = unary("nn.tanh", "tanh");
/** log(1 + eˣ). */
export const softplus: Unary = activation("nn.softplus", smoothRectify);
/** log(sigmoid(x)), accurate in both tails. */
export const logSigmoid: Unary = activation("nn.logSigmoid", (builder, x) =>
  builder.neg(smoothRectify(builder, builder.neg(x))),
);
/** x / (1 + |x|). */
export const softSign: Unary = activation("nn.softSign", (builder, x) =>
  builder.div(x, builder.add(builder.apply("abs", x), 1)),
);
/** x · sigmoid(x). */
export const silu: Unary = activation("nn.silu", (builder, x) =>
  builder.mul(x, builder.apply("sigmoid", x)),
);
/** The same as `silu`. */
export const swish: Unary = silu;
/** x · tanh(softplus(x)). */
export const mish: Unary = activation("nn.mish", (builder, x) =>
  builder.mul(x, builder.apply("tanh", smoothRectify(builder, x))),
);
/** relu6(x + 3) / 6. */
export const hardSigmoid: Unary = activation("nn.hardSigmoid", hardStep);
/** x · hardSigmoid(x). */
export const hardSilu: Unary = activation("nn.hardSilu", (builder, x) =>
  builder.mul(x, hardStep(builder, x)),
);
/** The same as `hardSilu`. */
export const hardSwish: Unary = hardSilu;
/** x, limited to the range from −1 to 1. */
export const hardTanh: Unary = activation("nn.hardTanh", (builder, x) => {
  const raised = builder.select(builder.apply("less", x, -1), -1, x);
  return builder.select(builder.apply("less", 1, x), 1, raised);
});

/** x from zero up, and `negativeSlope` · x below. The slope is 0.01 by default. */
export const leakyRelu: Parameterised<"negativeSlope"> = parameterised(
  "nn.leakyRelu",
  ["negativeSlope", 0.01],
  (builder, x, slope) => builder.select(builder.apply("lessEqual", 0, x), x, builder.mul(slope, x)),
);

/** x above zero, and α(eˣ − 1) elsewhere. `alpha` is 1 by default. */
export const elu: Parameterised<"alpha"> = parameterised("nn.elu", ["alpha", 1], exponentialLinear);

/** x above zero, and α(exp(x / α) − 1) elsewhere. `alpha` is 1 by default. */
export const celu: Parameterised<"alpha"> = parameterised(
  "nn.celu",
  ["alpha", 1],
  (builder, x, alpha) =>
    identityAbove(builder, x, (low) =>
      builder.mul(alpha, builder.apply("expm1", builder.div(low, alpha))),
    ),
);

/** (x + √(x² + b)) / 2. `b` is 4 by default. */
export const squareplus: Parameterised<"b"> = parameterised(
  "nn.squareplus",
  ["b", 4],
  (builder, x, b) => {
    const isNegative = builder.apply("less", x, 0);
    const size = builder.select(isNegative, builder.neg(x), x);
    const square = builder.integerPower(x, 2);
    const overflows = builder.apply("equal", square, Infinity);
    const root = builder.select(overflows, size, builder.apply("sqrt", builder.add(square, b)));
    const mean = builder.add(builder.mul(size, 0.5), builder.mul(root, 0.5));
    // Below zero the sum would cancel, and this quotient equals it.
    const quotient = builder.div(builder.mul(b, 0.25), builder.select(isNegative, mean, 1));
    return builder.select(isNegative, quotient, mean);
  },
);

const SELU_ALPHA = 1.6732632423543772;
const SELU_SCALE = 1.0507009873554805;

/** `elu`, with the α and the scale that keep a layer's mean at 0 and its variance at 1. */
export const selu: Unary = activation("nn.selu", (builder, x) =>
  builder.mul(SELU_SCALE, exponentialLinear(builder, x, SELU_ALPHA)),
);

/** x · Φ(x). As in JAX, Φ is the usual tanh approximation unless `approximate` is false. */
export function gelu(x: TensorLike, options?: { readonly approximate?: boolean }): Tensor {
  const { approximate = true } = checkOptions("nn.gelu", options, ["approximate"]);
  const gate = checkFlag("nn.gelu", "approximate", approximate) ? nearNormalCdf : normalCdf;
  return compute("nn.gelu", [x], (scope, [operand]) => {
    const values = toFloat(scope, operand);
    return scope.builder.mul(values, gate(scope.builder, values));
  });
}

function normalCdf(builder: Builder, x: Atom): Atom {
  return builder.mul(0.5, builder.apply("erfc", builder.mul(x, -Math.SQRT1_2)));
}

/** (1 + tanh u) / 2 is sigmoid(2u), which does not cancel in the left tail. */
function nearNormalCdf(builder: Builder, x: Atom): Atom {
  const cubic = builder.add(x, builder.mul(0.044715, builder.integerPower(x, 3)));
  return builder.apply("sigmoid", builder.mul(2 * Math.sqrt(2 / Math.PI), cubic));
}
