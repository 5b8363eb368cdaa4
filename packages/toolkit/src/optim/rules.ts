// The first-order optimisers, each a chain of a few steps. Defaults and results are Optax's.

import { np, Tensor, tree } from "@cotangent/core/public";
import { checkNumbers, expect, refuse, withDefaults } from "../arguments.ts";
import { type Mask, masked } from "./masking.ts";
import {
  chain,
  mapPairs,
  type Optimizer,
  optimizer,
  refuseState,
  stateless,
  typedLike,
} from "./optimizer.ts";
import type { Schedule } from "./schedules.ts";

/** A number, a scalar tensor, which may be traced, or a function of the steps taken so far. */
export type LearningRate = number | Tensor | Schedule;

export interface SgdOptions {
  /** How much of the last step's velocity remains. With 0, the default, none is kept. */
  readonly momentum?: number;
  readonly nesterov?: boolean;
}

/**
 * Gradient descent, with momentum if asked.
 *
 * @example
 * ```ts
 * import { optim } from "cotangent";
 *
 * const sgd = optim.sgd(0.25, { momentum: 0.9 });
 * sgd.update({ x: 2 }, sgd.init({ x: 0 }))[0].x.item(); // -0.5
 * ```
 */
export function sgd(learningRate: LearningRate, options?: SgdOptions): Optimizer {
  const name = "optim.sgd";
  const settings = withDefaults(name, options, { momentum: 0, nesterov: false });
  return chain(...withMomentum(name, settings), descend(name, learningRate));
}

export interface RmspropOptions extends SgdOptions {
  /** How much of the mean square remains after a step, 0.9 by default. */
  readonly decay?: number;
  /** Added to the mean square, under the root; 1e-8 by default. */
  readonly eps?: number;
  /** The mean square's first value, 0 by default. */
  readonly initialScale?: number;
  /** Whether to divide by the gradient's deviation, in place of its root mean square. */
  readonly centered?: boolean;
}

/** Divides each gradient by a running root mean square of its past values. */
export function rmsprop(learningRate: LearningRate, options?: RmspropOptions): Optimizer {
  const name = "optim.rmsprop";
  const { decay, eps, initialScale, centered, ...inertia } = withDefaults(name, options, {
    decay: 0.9,
    eps: 1e-8,
    initialScale: 0,
    centered: false,
    momentum: 0,
    nesterov: false,
  });
  checkNumbers(name, "at least 0 and under 1", { decay });
  checkNumbers(name, "0 or more", { eps, initialScale });
  const rescale = optimizer(
    (params) => ({ mu: centered ? filled(params, 0) : null, nu: filled(params, initialScale) }),
    (gradients, state) => {
      checkState(name, state, "nu");
      const nu = average(name, decay, state.nu, tree.map(np.square, gradients));
      const mu = centered ? average(name, decay, state.mu, gradients) : null;
      // Rounding can take the variance of a steady gradient below zero.
      const spread = centered ? tree.map((v, m) => np.maximum(v.sub(m.mul(m)), 0), nu, mu) : nu;
      return [tree.map((g, v) => g.div(np.sqrt(v.add(eps))), gradients, spread), { mu, nu }];
    },
  );
  return chain(rescale, descend(name, learningRate), ...withMomentum(name, inertia));
}

export interface AdamOptions {
  /** How much of the gradient's mean remains after a step, 0.9 by default. */
  readonly b1?: number;
  /** How much of its mean square remains, 0.999 by default. */
  readonly b2?: number;
  /** Added to the root of the mean square, 1e-8 by default. */
  readonly eps?: number;
  /** Added under the root, 0 by default. Set it to differentiate through a step. */
  readonly epsRoot?: number;
}

const ADAM_DEFAULTS = { b1: 0.9, b2: 0.999, eps: 1e-8, epsRoot: 0 };

/**
 * Adam (Kingma and Ba, 2015).
 *
 * @example
 * ```ts
 * import { grad, jit, np, optim, type Tensor } from "cotangent";
 *
 * const adam = optim.adam(0.1);
 * const step = jit((x: Tensor, state: optim.State) => {
 *   const [updates, next] = adam.update(grad((x: Tensor) => x.sub(3).pow(2))(x), state);
 *   return [optim.applyUpdates(x, updates), next] as const;
 * });
 * let x = np.array(0);
 * let state = adam.init(x);
 * for (let count = 0; count < 300; count++) [x, state] = step(x, state);
 * x.item(); // about 3
 * ```
 */
export function adam(learningRate: LearningRate, options?: AdamOptions): Optimizer {
  const name = "optim.adam";
  const settings = withDefaults(name, options, ADAM_DEFAULTS);
  return chain(scaleByMoments(name, settings), descend(name, learningRate));
}

export interface AdamwOptions extends AdamOptions {
  /** Each step shrinks a parameter by this share, times the learning rate; 1e-4 by default. */
  readonly weightDecay?: number;
  /** Which parameters decay. By default all do. */
  readonly mask?: Mask;
}

/**
 * Adam with decoupled weight decay (Loshchilov and Hutter, 2019). `update` needs the parameters.
 *
 * @example
 * ```ts
 * import { optim } from "cotangent";
 *
 * const adamw = optim.adamw(0.1, { weightDecay: 0.5 });
 * const params = { weight: 2 };
 * const [updates] = adamw.update({ weight: 0 }, adamw.init(params), params);
 * optim.applyUpdates(params, updates).weight.item(); // 1.9
 * ```
 */
export function adamw(learningRate: LearningRate, options?: AdamwOptions): Optimizer {
  const name = "optim.adamw";
  const defaults = { ...ADAM_DEFAULTS, weightDecay: 1e-4, mask: undefined };
  const { weightDecay, mask = true, ...settings } = withDefaults(name, options, defaults);
  checkNumbers(name, "0 or more", { weightDecay });
  const decay = stateless((updates, params) => {
    if (params === undefined) {
      refuse(name, "weight decay needs the parameters: call update(gradients, state, params).");
    }
    return mapPairs(name, (update, param) => update.add(param.mul(weightDecay)), updates, params);
  });
  return chain(scaleByMoments(name, settings), masked(decay, mask), descend(name, learningRate));
}

function scaleByMoments(name: string, { b1, b2, eps, epsRoot }: Required<AdamOptions>): Optimizer {
  checkNumbers(name, "at least 0 and under 1", { b1, b2 });
  checkNumbers(name, "0 or more", { eps, epsRoot });
  return optimizer(
    (params) => ({ count: noSteps(), mu: filled(params, 0), nu: filled(params, 0) }),
    (gradients, state) => {
      checkState(name, state, "count", "mu", "nu");
      const count = increment(state.count);
      const mu = average(name, b1, state.mu, gradients);
      const nu = average(name, b2, state.nu, tree.map(np.square, gradients));
      const [first, second] = [b1, b2].map((decay) => unbiasing(decay, count));
      const direction = (mean: Tensor, square: Tensor) => {
        const scaled = square.mul(second);
        return mean.mul(first).div(np.sqrt(epsRoot === 0 ? scaled : scaled.add(epsRoot)).add(eps));
      };
      return [tree.map(direction, mu, nu), { count, mu, nu }];
    },
  );
}

/** 1 / (1 − decay^count), by a route that does not cancel where there is only `float32`. */
function unbiasing(decay: number, count: Tensor): Tensor | number {
  return decay === 0 ? 1 : np.divide(-1, np.expm1(np.array(Math.log(decay)).mul(count)));
}

function withMomentum(name: string, { momentum, nesterov }: Required<SgdOptions>): Optimizer[] {
  checkNumbers(name, "from 0 to 1", { momentum });
  if (momentum === 0) return [];
  const push = (gradients: unknown, velocity: unknown) =>
    mapPairs(name, (gradient, old) => gradient.add(old.mul(momentum)), gradients, velocity);
  const accumulate = optimizer(
    (params) => ({ trace: filled(params, 0) }),
    (gradients, state) => {
      checkState(name, state, "trace");
      const trace = push(gradients, state.trace);
      return [nesterov ? push(gradients, trace) : trace, { trace }];
    },
  );
  return [accumulate];
}

/** Multiplies by minus the learning rate. */
function descend(name: string, learningRate: LearningRate): Optimizer {
  const scale = (updates: unknown, rate: Tensor | number) => {
    checkRate(name, rate);
    const factor = np.negative(rate);
    return tree.map((update) => typedLike(update.mul(factor), update), updates);
  };
  if (typeof learningRate !== "function") {
    checkRate(name, learningRate);
    return stateless((updates) => scale(updates, learningRate));
  }
  return optimizer(
    () => ({ count: noSteps() }),
    (updates, state) => {
      checkState(name, state, "count");
      return [scale(updates, learningRate(state.count)), { count: increment(state.count) }];
    },
  );
}

function checkRate(name: string, rate: Tensor | number): void {
  const fits = rate instanceof Tensor ? rate.ndim === 0 : Number.isFinite(rate) && rate >= 0;
  expect(name, fits, "the learning rate must be a scalar, 0 or more, or a schedule of them", rate);
}

function checkState(name: string, state: unknown, ...entries: string[]): void {
  if (!entries.every((entry) => entry in Object(state))) refuseState(name);
}

function average(name: string, decay: number, running: unknown, current: unknown): unknown {
  return mapPairs(name, (old, now) => old.mul(decay).add(now.mul(1 - decay)), running, current);
}

function filled(params: unknown, value: number): unknown {
  return tree.map((param) => np.fullLike(param, value), params);
}

function noSteps(): Tensor {
  return np.array(0, { dtype: "int32" });
}

/** The count stops at the largest `int32`, where it would wrap. */
function increment(count: Tensor): Tensor {
  return np.minimum(count, 2 ** 31 - 2).add(1);
}
