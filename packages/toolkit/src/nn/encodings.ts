// Ways to turn tokens and coordinates into features.

import { lax, np, random, type Tensor, type TensorLike } from "@cotangent/core/public";
import { checkNumbers, checkSizes, expect, withDefaults, withFeatures } from "../arguments.ts";
import { normal } from "./initializers.ts";
import {
  checkEntries,
  checkedInitializer,
  checkFloatType,
  type FloatOptions,
  type Initializer,
  type Layer,
} from "./layer.ts";

export interface EmbeddingParams {
  table: Tensor;
}

export interface EmbeddingOptions extends FloatOptions {
  /** By default normal, with rows of about unit length. */
  readonly weightInit?: Initializer;
}

/**
 * A learnt vector for each of `count` tokens, which indexes the table as `np.take` does.
 *
 * @example
 * ```ts
 * import { nn, random } from "cotangent";
 *
 * const words = nn.embedding(100, 8);
 * words.apply(words.init(random.key(0)), [[4, 2, 99]]).shape; // [1, 3, 8]
 * ```
 */
export function embedding(
  count: number,
  features: number,
  options?: EmbeddingOptions,
): Layer<EmbeddingParams> {
  const name = "nn.embedding";
  checkSizes(name, { count, features });
  const { weightInit, dtype } = withDefaults(name, options, {
    weightInit: normal(features ** -0.5),
    dtype: "float32",
  });
  const makeTable = checkedInitializer(name, "weightInit", weightInit);
  checkFloatType(name, dtype);
  return {
    init: (key) => ({ table: makeTable(key, [count, features], { dtype }) }),
    apply(params, tokens) {
      checkEntries(name, "params", params, { table: [count, features] });
      return np.take(params.table, tokens, 0);
    },
  };
}

export interface FourierParams {
  frequencies: Tensor;
}

export interface FourierOptions extends FloatOptions {
  /** The standard deviation of the frequencies, in cycles per unit, 1 by default. */
  readonly scale?: number;
  /** Whether gradients reach the frequencies. By default they do not. */
  readonly trainable?: boolean;
}

/**
 * Random Fourier features, [sin 2πxB, cos 2πxB] with B normal, which let a network learn fine
 * detail. `features` counts both halves.
 *
 * @example
 * ```ts
 * import { nn, random } from "cotangent";
 *
 * const waves = nn.fourierFeatures(2, 32, { scale: 4 });
 * waves.apply(waves.init(random.key(0)), [0.1, 0.7]).shape; // [32]
 * ```
 */
export function fourierFeatures(
  inputs: number,
  features: number,
  options?: FourierOptions,
): Layer<FourierParams> {
  const name = "nn.fourierFeatures";
  const { scale, trainable, dtype } = withDefaults(name, options, {
    scale: 1,
    trainable: false,
    dtype: "float32",
  });
  checkSizes(name, { inputs, features });
  expect(name, features % 2 === 0, "features must be even, half sines and half cosines", features);
  checkNumbers(name, "a positive number", { scale });
  checkFloatType(name, dtype);
  const shape = [inputs, features / 2];
  return {
    init: (key) => ({ frequencies: random.normal(key, shape, { dtype }).mul(scale) }),
    apply(params, x) {
      checkEntries(name, "params", params, { frequencies: shape });
      const { frequencies } = trainable ? params : lax.stopGradient(params);
      const angles = withFeatures(name, x, inputs).matmul(frequencies.mul(2 * Math.PI));
      return np.concatenate([np.sin(angles), np.cos(angles)], -1);
    },
  };
}

/**
 * Takes [..., d] to [..., d·(1 + 2·octaves)]: x itself, then sin 2ᵏπx for each k from 0 to
 * `octaves` − 1, then the cosines. It suits coordinates from −1 to 1.
 *
 * @example
 * ```ts
 * import { nn } from "cotangent";
 *
 * nn.positionalEncoding([0.1, 0.2, 0.3, 0.4], 2).shape; // [20]
 * ```
 */
export function positionalEncoding(x: TensorLike, octaves: number): Tensor {
  const name = "nn.positionalEncoding";
  checkNumbers(name, "a whole number, 0 or more", { octaves });
  const point = np.asarray(x);
  expect(name, point.ndim > 0, "the input must have its coordinates along a last axis", point);
  const angles = Array.from({ length: octaves }, (_, octave) => point.mul(2 ** octave * Math.PI));
  const waves = [np.sin, np.cos].flatMap((wave) => angles.map((angle) => wave(angle)));
  return np.concatenate([point, ...waves], -1);
}
