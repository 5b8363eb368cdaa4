// A search for the strong Wolfe conditions: bracket a step, then narrow by cubic interpolation.

import { areEqual, dot, largest, moved, type Vector } from "./vectors.ts";

export interface Sample {
  readonly x: Vector;
  readonly value: number;
  readonly gradient: Vector;
}

export interface Objective {
  readonly epsilon: number;
  /** The function at the nearest point that the parameters' types can hold. */
  sample(x: Vector): Promise<Sample>;
}

interface Trial extends Sample {
  readonly step: number;
  readonly slope: number;
}

const SUFFICIENT_DECREASE = 1e-4;
const SUFFICIENT_FLATTENING = 0.9;
const MAX_TRIALS = 40;

export function isFiniteSample({ value, gradient }: Sample): boolean {
  return Number.isFinite(value) && Number.isFinite(largest(gradient));
}

/** How far two values may differ by rounding alone. */
export function noiseOf({ epsilon }: Objective, { value }: Sample): number {
  return 16 * epsilon * Math.abs(value);
}

/** A better point along a direction of descent, if one can be found. */
export async function searchLine(
  objective: Objective,
  from: Sample,
  direction: Vector,
  firstStep: number,
): Promise<Sample | undefined> {
  const origin: Trial = { ...from, step: 0, slope: dot(from.gradient, direction) };
  // Near a minimum the values differ only by rounding, while the slopes still tell the way.
  const noise = noiseOf(objective, from);
  let low = origin;
  let high: Trial | undefined;
  for (let count = 0, step = firstStep; count < MAX_TRIALS; count++) {
    const sample = await objective.sample(moved(from.x, step, direction));
    const trial = { ...sample, step, slope: dot(sample.gradient, direction) };
    if (high !== undefined && areEqual(trial.x, low.x)) break;
    const ceiling = Math.min(origin.value + SUFFICIENT_DECREASE * step * origin.slope, low.value);
    if (!isFiniteSample(trial) || trial.value > ceiling + noise) {
      high = trial;
    } else {
      if (Math.abs(trial.slope) <= -SUFFICIENT_FLATTENING * origin.slope) return sample;
      const hasPassed = trial.slope * ((high?.step ?? Infinity) - step) > 0;
      if (hasPassed) high = low;
      low = trial;
    }
    step = high === undefined ? 4 * step : between(low, high);
  }
  return low.value < origin.value ? low : undefined;
}

/** The minimum of the cubic through both ends, kept away from them. */
function between(low: Trial, high: Trial): number {
  const width = high.step - low.step;
  if (!isFiniteSample(high)) return low.step + width / 4;
  const bend = low.slope + high.slope - (3 * (high.value - low.value)) / width;
  const root = Math.sign(width) * Math.sqrt(bend ** 2 - low.slope * high.slope);
  const share = 1 - (high.slope + root - bend) / (high.slope - low.slope + 2 * root);
  return low.step + width * (Number.isNaN(share) ? 0.5 : Math.min(Math.max(share, 0.1), 0.9));
}
