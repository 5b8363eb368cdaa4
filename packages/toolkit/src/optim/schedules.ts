// Learning rates as functions of the step. They are traced with the step, so they use tensors.

import { np, type Tensor, type TensorLike } from "@cotangent/core/public";
import { checkFunctions, checkNumbers, expect, withDefaults } from "../arguments.ts";

/** A value for each count of steps taken, which starts at 0. */
export type Schedule = (count: Tensor | number) => Tensor;

/** How far along `steps` the count is, from 0 to 1. */
function progress(count: TensorLike, steps: number): Tensor {
  return np.clip(np.divide(count, steps), 0, 1);
}

/** The same value at every step. */
export function constantSchedule(value: number): Schedule {
  checkNumbers("optim.constantSchedule", "a finite number", { value });
  return () => np.array(value);
}

/**
 * Goes in a straight line from one value to another, and stays there.
 *
 * @example
 * ```ts
 * import { optim } from "cotangent";
 *
 * optim.linearSchedule(1, 0, 100)(25).item(); // 0.75
 * ```
 */
export function linearSchedule(
  initValue: number,
  endValue: number,
  transitionSteps: number,
  options?: { readonly transitionBegin?: number },
): Schedule {
  const name = "optim.linearSchedule";
  const { transitionBegin } = withDefaults(name, options, { transitionBegin: 0 });
  checkNumbers(name, "a finite number", { initValue, endValue });
  checkNumbers(name, "a positive number", { transitionSteps });
  checkNumbers(name, "0 or more", { transitionBegin });
  return (count) => {
    const done = progress(np.subtract(count, transitionBegin), transitionSteps);
    return np.subtract(1, done).mul(initValue).add(done.mul(endValue));
  };
}

export interface ExponentialDecayOptions {
  /** How many steps pass before the decay starts. */
  readonly transitionBegin?: number;
  /** Whether to decay in jumps, one every `transitionSteps`. */
  readonly staircase?: boolean;
  /** The value at which to stop. */
  readonly endValue?: number;
}

/** Multiplies the value by `decayRate` over every `transitionSteps`. */
export function exponentialDecay(
  initValue: number,
  transitionSteps: number,
  decayRate: number,
  options?: ExponentialDecayOptions,
): Schedule {
  const name = "optim.exponentialDecay";
  const { transitionBegin, staircase, endValue } = withDefaults(name, options, {
    transitionBegin: 0,
    staircase: false,
    endValue: undefined,
  });
  checkNumbers(name, "a finite number", { initValue, endValue: endValue ?? 0 });
  checkNumbers(name, "a positive number", { transitionSteps, decayRate });
  checkNumbers(name, "0 or more", { transitionBegin });
  const divide = staircase ? np.floorDivide : np.divide;
  const bound = decayRate < 1 ? np.maximum : np.minimum;
  return (count) => {
    const periods = divide(np.maximum(np.subtract(count, transitionBegin), 0), transitionSteps);
    const value = np.power(np.array(decayRate), periods).mul(initValue);
    return endValue === undefined ? value : bound(value, endValue);
  };
}

/** Follows half a cosine from `initValue` down to `alpha` times it, 0 by default, and stays there. */
export function cosineDecaySchedule(
  initValue: number,
  decaySteps: number,
  options?: { readonly alpha?: number },
): Schedule {
  const name = "optim.cosineDecaySchedule";
  const { alpha } = withDefaults(name, options, { alpha: 0 });
  checkNumbers(name, "a finite number", { initValue, alpha });
  checkNumbers(name, "a positive number", { decaySteps });
  return halfCosine(initValue, alpha * initValue, decaySteps);
}

function halfCosine(start: number, end: number, steps: number): Schedule {
  return (count) => {
    const left = np.cos(progress(count, steps).mul(Math.PI)).add(1).div(2);
    return left.mul(start - end).add(end);
  };
}

/** Rises in a line to `peakValue`, then falls by a cosine. `decaySteps` includes the warm-up. */
export function warmupCosineDecaySchedule(
  initValue: number,
  peakValue: number,
  warmupSteps: number,
  decaySteps: number,
  options?: { readonly endValue?: number },
): Schedule {
  const name = "optim.warmupCosineDecaySchedule";
  const { endValue } = withDefaults(name, options, { endValue: 0 });
  checkNumbers(name, "a finite number", { initValue, peakValue, endValue, decaySteps });
  checkNumbers(name, "0 or more", { warmupSteps });
  const rule = `decaySteps includes the warm-up, so it must be over ${warmupSteps}`;
  expect(name, decaySteps > warmupSteps, rule, decaySteps);
  const fall = halfCosine(peakValue, endValue, decaySteps - warmupSteps);
  if (warmupSteps === 0) return fall;
  return joinSchedules([linearSchedule(initValue, peakValue, warmupSteps), fall], [warmupSteps]);
}

/** From each step that is a key on, multiplies the value by that key's factor: `{ 1000: 0.1 }`. */
export function piecewiseConstantSchedule(
  initValue: number,
  boundariesAndScales: Readonly<Record<number, number>>,
): Schedule {
  const name = "optim.piecewiseConstantSchedule";
  checkNumbers(name, "a finite number", { initValue });
  const isRecord = Object.prototype.toString.call(boundariesAndScales) === "[object Object]";
  expect(name, isRecord, "expected factors by step, such as { 1000: 0.1 }", boundariesAndScales);
  const changes = Object.entries(boundariesAndScales).map(([step, scale]) => {
    checkNumbers(name, "0 or more", { "a boundary": Number(step), "a scale": scale });
    return [Number(step), scale];
  });
  return (count) =>
    changes.reduce(
      (value, [boundary, scale]) => np.where(np.less(count, boundary), value, value.mul(scale)),
      np.array(initValue),
    );
}

/** One schedule after another. Each takes over at its boundary, and counts its steps from there. */
export function joinSchedules(
  schedules: readonly Schedule[],
  boundaries: readonly number[],
): Schedule {
  const name = "optim.joinSchedules";
  const fits = Array.isArray(boundaries) && boundaries.length === schedules?.length - 1;
  expect(name, fits, "there must be one boundary between each two schedules", boundaries);
  for (const schedule of schedules) checkFunctions(name, { "a schedule": schedule });
  const rises = boundaries.every(
    (step, at) => Number.isFinite(step) && step >= (boundaries[at - 1] ?? 0),
  );
  expect(name, rises, "the boundaries must rise from 0", boundaries);
  return (count) =>
    boundaries.reduce(
      (value, boundary, at) =>
        np.where(np.less(count, boundary), value, schedules[at + 1](np.subtract(count, boundary))),
      schedules[0](count),
    );
}
