import { lax, np, Tensor, type TensorLike } from "@cotangent/core/public";
import { expect, refuse, show } from "../arguments.ts";

/** The statistics of a data set. It is a tree, to be saved with the model that was trained on it. */
export interface Normalizer {
  mean: Tensor;
  scale: Tensor;
}

/**
 * The mean and standard deviation of each feature of [...samples, features], or of a vector of
 * samples. A feature that never varies gets the scale 1.
 *
 * @example
 * ```ts
 * import { nn } from "cotangent";
 *
 * const normalizer = nn.fitNormalizer([[1, 100], [3, 300]]);
 * nn.normalize(normalizer, [3, 100]).toArray(); // [1, -1]
 * ```
 */
export function fitNormalizer(data: TensorLike): Normalizer {
  const x = np.asarray(data);
  const hasSamples = x.ndim > 0 && x.size > 0;
  expect("nn.fitNormalizer", hasSamples, "the data must be [...samples, features], not empty", x);
  const samples = x.ndim === 1 ? x : x.reshape(-1, x.shape[x.ndim - 1]);
  // Rounding can leave a constant feature a tiny deviation, which must not become a divisor.
  const isConstant = samples.max(0).eq(samples.min(0));
  return { mean: samples.mean(0), scale: np.where(isConstant, 1, np.std(samples, 0)) };
}

/** (x − mean) / scale. No gradient reaches the normalizer, so it may live among the parameters. */
export function normalize(normalizer: Normalizer, x: TensorLike): Tensor {
  const { mean, scale } = fixed("nn.normalize", normalizer, np.asarray(x));
  return np.subtract(x, mean).div(scale);
}

/** Undoes `normalize`. */
export function denormalize(normalizer: Normalizer, x: TensorLike): Tensor {
  const { mean, scale } = fixed("nn.denormalize", normalizer, np.asarray(x));
  return np.multiply(x, scale).add(mean);
}

function fixed(name: string, normalizer: Normalizer, x: Tensor): Normalizer {
  const isFitted = normalizer?.mean instanceof Tensor && normalizer.scale instanceof Tensor;
  expect(name, isFitted, "the first argument must come from nn.fitNormalizer", normalizer);
  const [features] = normalizer.mean.shape;
  if (features !== undefined && x.shape.at(-1) !== features) {
    refuse(name, `it was fitted to ${features} features, but got ${show(x)}.`, "shape-mismatch");
  }
  return lax.stopGradient(normalizer);
}
