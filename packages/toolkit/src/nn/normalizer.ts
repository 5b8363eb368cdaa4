import { lax, np, Tensor, type TensorLike } from "@cotangent/core/public";
import { asFloat, expect, refuse, show } from "../arguments.ts";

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
  const x = asFloat(data);
  const hasSamples = x.ndim > 0 && x.size > 0;
  expect("nn.fitNormalizer", hasSamples, "the data must be [...samples, features], not empty", x);
  const samples = x.ndim === 1 ? x : x.reshape(-1, x.shape[x.ndim - 1]);
  const mean = samples.mean(0);
  const range = samples.max(0).sub(samples.min(0));
  // In units of the range, the squares of data such as 1e20 or 1e-25 fit in `float32`.
  const unit = lax.stopGradient(np.where(range.eq(0), 1, range));
  const deviation = np.std(samples.sub(mean).div(unit), 0).mul(unit);
  return { mean, scale: np.where(range.eq(0), 1, deviation) };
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
