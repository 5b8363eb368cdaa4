import { checkChoice, sizeOf } from "@cotangent/core";
import { np, random, type Shape, type Tensor, type TensorLike } from "@cotangent/core/public";
import { checkNumbers, expect, withDefaults } from "../arguments.ts";
import { checkFloatType, type FloatType, type Initializer } from "./layer.ts";

type Draw = (key: TensorLike, shape: Shape, options: { dtype: FloatType }) => Tensor;

function initializer(name: string, draw: Draw): Initializer {
  return (key, shape, options) => {
    const { dtype } = withDefaults(name, options, { dtype: "float32" });
    checkFloatType(name, dtype);
    expect(name, Array.isArray(shape), "the shape must be a list", shape);
    return draw(key, shape, { dtype });
  };
}

/** Every element is `value`. */
export function constant(value: number): Initializer {
  const name = "nn.initializers.constant";
  checkNumbers(name, "a finite number", { value });
  return initializer(name, (_, shape, options) => np.full(shape, value, options));
}

/** All zeros. Pass it as it is, without calling it. */
export const zeros: Initializer = /* @__PURE__ */ constant(0);
/** All ones. Pass it as it is, without calling it. */
export const ones: Initializer = /* @__PURE__ */ constant(1);

function scaled(name: string, scale: number, draw: Draw): Initializer {
  checkNumbers(name, "0 or more", { "the scale": scale });
  return initializer(name, (key, shape, options) => draw(key, shape, options).mul(scale));
}

/** Uniform from 0 to `scale`. */
export function uniform(scale = 0.01): Initializer {
  return scaled("nn.initializers.uniform", scale, random.uniform);
}

/** Normal, with mean 0 and this standard deviation. */
export function normal(stddev = 0.01): Initializer {
  return scaled("nn.initializers.normal", stddev, random.normal);
}

const withinTwoDeviations: Draw = (key, shape, options) =>
  random.truncatedNormal(key, -2, 2, shape, options);

/** A normal of this deviation, cut off at twice the deviation. */
export function truncatedNormal(stddev = 0.01): Initializer {
  return scaled("nn.initializers.truncatedNormal", stddev, withinTwoDeviations);
}

/** The deviation left to a standard normal that is cut off at ±2: √(1 − 4φ(2) / erf √2). */
const TRUNCATED_DEVIATION = 0.8796256610342398;

type Distribution = "truncatedNormal" | "normal" | "uniform";

const UNIT_VARIANCE: Record<Distribution, Draw> = {
  truncatedNormal: (...draw) => withinTwoDeviations(...draw).div(TRUNCATED_DEVIATION),
  normal: (...draw) => random.normal(...draw),
  uniform: (key, shape, { dtype }) =>
    random.uniform(key, shape, { dtype, minval: -1, maxval: 1 }).mul(Math.sqrt(3)),
};

/**
 * Draws with mean 0 and variance `scale` / fan. Shapes are [...window, inputs, outputs].
 *
 * @example
 * ```ts
 * import { nn, random } from "cotangent";
 *
 * nn.initializers.varianceScaling(2, "fanIn", "normal")(random.key(0), [3, 4]).shape; // [3, 4]
 * ```
 */
export function varianceScaling(
  scale: number,
  mode: "fanIn" | "fanOut" | "fanAvg",
  distribution: Distribution,
): Initializer {
  const name = "nn.initializers.varianceScaling";
  checkNumbers(name, "0 or more", { scale });
  checkChoice(name, "the mode", mode, ["fanIn", "fanOut", "fanAvg"]);
  checkChoice(name, "the distribution", distribution, Object.keys(UNIT_VARIANCE));
  return initializer(name, (key, shape, options) => {
    expect(name, shape.length >= 2, "the shape must be [...window, inputs, outputs]", shape);
    const [fanIn, fanOut] = shape.slice(-2).map((size) => size * sizeOf(shape.slice(0, -2)));
    const fan = { fanIn, fanOut, fanAvg: (fanIn + fanOut) / 2 }[mode];
    return UNIT_VARIANCE[distribution](key, shape, options).mul(Math.sqrt(scale / fan));
  });
}

/** Truncated normal, with variance 1 / inputs. */
export const lecunNormal = (): Initializer => varianceScaling(1, "fanIn", "truncatedNormal");
/** Uniform about 0, with variance 1 / inputs. */
export const lecunUniform = (): Initializer => varianceScaling(1, "fanIn", "uniform");
/** Truncated normal, with variance 2 / (inputs + outputs), which suits `tanh`. */
export const glorotNormal = (): Initializer => varianceScaling(1, "fanAvg", "truncatedNormal");
/** Uniform about 0, with variance 2 / (inputs + outputs), which suits `tanh`. */
export const glorotUniform = (): Initializer => varianceScaling(1, "fanAvg", "uniform");
/** Truncated normal, with variance 2 / inputs, which suits `relu`. */
export const heNormal = (): Initializer => varianceScaling(2, "fanIn", "truncatedNormal");
/** Uniform about 0, with variance 2 / inputs, which suits `relu`. */
export const heUniform = (): Initializer => varianceScaling(2, "fanIn", "uniform");

/** A uniformly random matrix with orthogonal columns of length `scale`; or rows, if it is wide. */
export function orthogonal(scale = 1): Initializer {
  const name = "nn.initializers.orthogonal";
  return scaled(name, scale, (key, shape, options) => {
    expect(name, shape.length >= 2, "the shape must have two axes or more", shape);
    const [rows, columns] = [sizeOf(shape.slice(0, -1)), shape[shape.length - 1]];
    const tall = [Math.max(rows, columns), Math.min(rows, columns)];
    const [q, r] = np.linalg.qr(random.normal(key, tall, options));
    // The factorisation picks its signs by a rule, which would bias the draw.
    const unbiased = q.mul(np.sign(np.diagonal(r)));
    return (rows < columns ? unbiased.T : unbiased).reshape(shape);
  });
}
