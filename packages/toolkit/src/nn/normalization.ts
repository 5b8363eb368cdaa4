import { lax, nn, np, type Tensor, type TensorLike } from "@cotangent/core/public";
import {
  checkNumbers,
  checkSizes,
  expect,
  refuse,
  show,
  withDefaults,
  withFeatures,
} from "../arguments.ts";
import {
  checkEntries,
  checkFloatType,
  type FloatOptions,
  type FloatType,
  type Layer,
} from "./layer.ts";

export interface NormParams {
  scale: Tensor;
  bias: Tensor;
}

export interface LayerNormOptions extends FloatOptions {
  /** Added to the variance, 1e-5 by default. */
  readonly epsilon?: number;
}

export interface LayerNorm extends Layer<NormParams> {
  /** Nothing here is random, so the key is optional. */
  init(key?: TensorLike): NormParams;
}

/** The learnt scale and bias that follow either kind of normalisation. */
function rescaling(name: string, features: number, epsilon: number, dtype: FloatType): LayerNorm {
  checkSizes(name, { features });
  checkNumbers(name, "0 or more", { epsilon });
  checkFloatType(name, dtype);
  return {
    init: () => ({ scale: np.ones([features], { dtype }), bias: np.zeros([features], { dtype }) }),
    apply(params, x) {
      checkEntries(name, "params", params, { scale: [features], bias: [features] });
      return np.multiply(x, params.scale).add(params.bias);
    },
  };
}

/** Gives the last axis mean 0 and variance 1, then a learnt scale and bias. */
export function layerNorm(features: number, options?: LayerNormOptions): LayerNorm {
  const name = "nn.layerNorm";
  const { epsilon, dtype } = withDefaults(name, options, { epsilon: 1e-5, dtype: "float32" });
  const { init, apply } = rescaling(name, features, epsilon, dtype);
  return {
    init,
    apply: (params, x) =>
      apply(params, nn.standardize(withFeatures(name, x, features), -1, { epsilon })),
  };
}

export interface BatchNormOptions extends LayerNormOptions {
  /** The share of the running statistics that each batch leaves in place, 0.99 by default. */
  readonly momentum?: number;
}

export interface BatchNormState {
  mean: Tensor;
  variance: Tensor;
}

export interface BatchNorm {
  init(key?: TensorLike): NormParams;
  initState(): BatchNormState;
  /** Training uses the batch's statistics and moves the state. Inference uses the state as it is. */
  apply(
    params: NormParams,
    state: BatchNormState,
    x: TensorLike,
    mode: { readonly training: boolean },
  ): [y: Tensor, state: BatchNormState];
}

/**
 * Normalises each feature over all the axes before the last. The running statistics are a state
 * apart from the parameters, so no optimiser touches them.
 *
 * @example
 * ```ts
 * import { nn } from "cotangent";
 *
 * const norm = nn.batchNorm(1, { momentum: 0.5 });
 * const [, state] = norm.apply(norm.init(), norm.initState(), [[1], [3]], { training: true });
 * state.mean.toArray(); // [1]
 * ```
 */
export function batchNorm(features: number, options?: BatchNormOptions): BatchNorm {
  const name = "nn.batchNorm";
  const { epsilon, momentum, dtype } = withDefaults(name, options, {
    epsilon: 1e-5,
    momentum: 0.99,
    dtype: "float32",
  });
  checkNumbers(name, "from 0 to 1", { momentum });
  const { init, apply } = rescaling(name, features, epsilon, dtype);
  const blend = (running: Tensor, current: Tensor) =>
    running.mul(momentum).add(lax.stopGradient(current).mul(1 - momentum));
  return {
    init,
    initState: () => ({
      mean: np.zeros([features], { dtype }),
      variance: np.ones([features], { dtype }),
    }),
    apply(params, state, data, mode) {
      const training = mode?.training;
      expect(name, typeof training === "boolean", "apply needs { training: true or false }", mode);
      checkEntries(name, "state", state, { mean: [features], variance: [features] });
      const x = withFeatures(name, data, features);
      const { mean, variance } = training ? batchStatistics(name, x, features) : state;
      const y = apply(params, x.sub(mean).div(np.sqrt(variance.add(epsilon))));
      if (!training) return [y, state];
      return [y, { mean: blend(state.mean, mean), variance: blend(state.variance, variance) }];
    },
  };
}

function batchStatistics(name: string, x: Tensor, features: number): BatchNormState {
  if (x.size < 2 * features) {
    refuse(
      name,
      `training needs two or more values of each feature, but the input is ${show(x)}. Pass the ` +
        "whole batch, outside vmap.",
      "shape-mismatch",
    );
  }
  const rows = x.reshape(-1, features);
  return { mean: rows.mean(0), variance: np.var(rows, 0) };
}
