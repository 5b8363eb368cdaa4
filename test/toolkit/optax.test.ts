import { grad, jit, np, optim } from "cotangent";
import { expect, test } from "vitest";
import { expectClose } from "./close.ts";
import recording from "./optax/recording.json";

const ONLY_WEIGHT = { weight: true };
const loss = ({ weight, bias }) => weight.mul(bias).sub(1).pow(2).add(np.sin(weight)).sum();

const schedules = {
  constant: optim.constantSchedule(0.1),
  linear: optim.linearSchedule(0.1, 0.01, 6, { transitionBegin: 2 }),
  exponential: optim.exponentialDecay(0.1, 4, 0.5),
  staircase: optim.exponentialDecay(0.1, 3, 0.5, {
    transitionBegin: 1,
    staircase: true,
    endValue: 0.02,
  }),
  growth: optim.exponentialDecay(0.1, 3, 2, { endValue: 0.5 }),
  cosine: optim.cosineDecaySchedule(0.1, 9, { alpha: 0.1 }),
  warmup: optim.warmupCosineDecaySchedule(0, 0.1, 3, 10, { endValue: 0.01 }),
  piecewise: optim.piecewiseConstantSchedule(0.1, { 3: 0.5, 8: 0.1 }),
  joined: optim.joinSchedules([optim.constantSchedule(0.1), optim.linearSchedule(0.2, 0, 5)], [4]),
};

const optimizers = {
  sgd: optim.sgd(0.05),
  momentum: optim.sgd(0.05, { momentum: 0.9 }),
  nesterov: optim.sgd(0.05, { momentum: 0.9, nesterov: true }),
  rmsprop: optim.rmsprop(0.05),
  "rmsprop centered": optim.rmsprop(0.05, {
    decay: 0.8,
    eps: 1e-3,
    initialScale: 1,
    centered: true,
  }),
  "rmsprop scheduled": optim.rmsprop(schedules.cosine, { momentum: 0.5, nesterov: true }),
  adam: optim.adam(0.05),
  "adam tuned": optim.adam(0.05, { b1: 0, b2: 0.9, eps: 1e-2, epsRoot: 1e-3 }),
  "adam scheduled": optim.adam(schedules.warmup),
  adamw: optim.adamw(0.05),
  "adamw masked": optim.adamw(0.05, { weightDecay: 0.3, mask: ONLY_WEIGHT }),
  clip: optim.chain(optim.clip(1), optim.sgd(0.1)),
  "clip by norm": optim.chain(optim.clipByGlobalNorm(2), optim.sgd(0.1)),
  masked: optim.chain(optim.masked(optim.clip(0.1), ONLY_WEIGHT), optim.sgd(0.05)),
  freeze: optim.freeze(
    optim.chain(optim.clipByGlobalNorm(2), optim.adamw(0.05, { weightDecay: 0.3 })),
    ONLY_WEIGHT,
  ),
};

test("every recorded case is tried", () => {
  expect(Object.keys(optimizers)).toEqual(Object.keys(recording.optimizers));
  expect(Object.keys(schedules)).toEqual(Object.keys(recording.schedules));
});

test.each(Object.entries(recording.schedules))("the %s schedule is Optax's", (name, values) => {
  expectClose(
    values.map((_, count) => schedules[name](count)),
    values,
  );
  expectClose(jit(schedules[name])(np.array(5, { dtype: "int32" })), values[5]);
});

test.each(Object.entries(recording.optimizers))("%s takes Optax's steps", (name, path) => {
  const optimizer = optimizers[name];
  const step = (params, state) => {
    const [updates, next] = optimizer.update(grad(loss)(params), state, params);
    return [optim.applyUpdates(params, updates), next];
  };
  for (const [run, dtype, tolerance] of [
    [step, undefined, 1e-12],
    [jit(step), "float64", 1e-12],
    [jit(step), "float32", 1e-5],
  ]) {
    let params = { bias: np.array(0.5, { dtype }), weight: np.array([1.5, -2], { dtype }) };
    let state = optimizer.init(params);
    for (const expected of path) {
      [params, state] = run(params, state);
      expectClose(params, expected, tolerance);
    }
    expect(params.weight.dtype).toBe(dtype ?? "float64");
  }
});
