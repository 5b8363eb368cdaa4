/**
 * Finite differences that know their own error.
 *
 * No step suits every function: a small one drowns in rounding, and a large one misses the
 * function's shape. So we climb a ladder of steps from the smallest, whose error is only rounding
 * and therefore known, for as long as each estimate agrees with all those below it.
 */
import { range } from "@cotangent/core";

/** The numbers within `error` of `value`. */
export interface Estimate {
  readonly value: number;
  readonly error: number;
}

/** The slope of one result. At a kink or a jump, the estimate spans the slopes of both sides. */
export interface Slope extends Estimate {
  readonly kink: boolean;
  /** Why the chords converge on neither side, if so: the curve turns within a step, or rounds. */
  readonly scatter?: "turns" | "rounding" | undefined;
}

/** A function of one number, with many results, to be differentiated at zero. */
export interface Curve {
  at(step: number): Float64Array;
  /** Its results at zero. */
  readonly centre: Float64Array;
  /** How far rounding may have moved each of those. */
  noise(): Float64Array;
  /** The size of the smallest argument that a step moves, in steps. At most 1. */
  readonly finest: number;
  /** The size of the largest, whose rounding blurs the step. */
  readonly coarsest: number;
}

/** Not a power of two, so that the steps fall in no rhythm with a staircase. */
const RATIO = 3.7;
const QUICK_STEP = 2 ** -18;
const SMALLEST_STEP = 2 ** -40;
const LARGEST_STEP = 2 ** -2;
/** Beyond this, a slope of zero may only mean that the step has jumped over everything. */
const LARGEST_FLAT_STEP = 2 ** -10;
/** The error that an estimate may have and still confirm a slope: relative, or absolute at zero. */
export const RESOLUTION = 1e-3;
const SAFETY = 4;
/** Central differences beat one-sided ones, so only a jump makes them this much worse. */
const JUMP = 1000;

/**
 * Plain central differences with no error bound, at each scale that the curve has. A derivative
 * that matches them all needs no ladder. They are NaN where the curve bends sharply, or is so
 * large that rounding could hide its slope.
 */
export function quickSlopes(curve: Curve): Float64Array[] {
  const scales = curve.finest < 1 / 16 ? [1, curve.finest] : [1];
  return scales.map((scale) => {
    const step = QUICK_STEP * scale;
    const [before, after] = [curve.at(-step), curve.at(step)];
    return curve.centre.map((centre, index) => {
      const rise = after[index] - before[index];
      const bend = after[index] - centre - (centre - before[index]);
      if (!Number.isFinite(rise)) return Number.NaN;
      if (rise === 0 && Number.EPSILON * Math.abs(centre) > RESOLUTION * QUICK_STEP)
        return Number.NaN;
      return Math.abs(bend) <= 0.01 * Math.abs(rise) ? rise / (2 * step) : Number.NaN;
    });
  });
}

/** The slope of each result. Its error is infinite where the curve is finite on neither side. */
export function carefulSlopes(curve: Curve): Slope[] {
  const steps: number[] = [];
  for (let step = SMALLEST_STEP * curve.finest; step < LARGEST_STEP; step *= RATIO) {
    steps.push(step);
  }
  const samples = new Map<number, Float64Array>();
  const sample = (step: number) => {
    if (!samples.has(step)) samples.set(step, curve.at(step));
    return samples.get(step) as Float64Array;
  };
  return Array.from(curve.noise(), (noise, index) => {
    const chord = (from: number, to: number): Estimate => {
      const [start, end] = [sample(from)[index], sample(to)[index]];
      const value = (end - start) / (to - from);
      const sizes = Math.abs(start) + Math.abs(end) + Math.abs(value) * curve.coarsest;
      const blur = 2 * noise + Number.EPSILON * sizes + Number.MIN_VALUE;
      return { value, error: blur / Math.abs(to - from) };
    };
    const across = (rung: number) => chord(-steps[rung], steps[rung]);
    // These chords leave out the centre, so that a jump there spoils neither side.
    const beside = (sign: number) => (rung: number) =>
      chord(sign * steps[rung], sign * steps[rung + 1]);
    const sides = [beside(-1), beside(1)];
    const slope = reconcile(
      climb(steps, across, 2),
      sides.map((side) => climb(steps, side, 1)),
    );
    return { ...slope, scatter: scatterOf(sides) };
  });
}

/** Chords that scatter most at the smallest steps have not begun to converge. */
function scatterOf(sides: readonly ((rung: number) => Estimate)[]): Slope["scatter"] {
  const ladders = sides.map((side) => range(6).map(side));
  const diverges = (chords: readonly Estimate[]) => {
    const gap = (rung: number) => Math.abs(chords[rung].value - chords[rung + 1].value);
    return Math.max(gap(0), gap(1)) > Math.max(gap(3), gap(4));
  };
  if (!ladders.every(diverges)) return undefined;
  const isRounding = (chords: readonly Estimate[]) =>
    chords.every((each) => chords.every((other) => overlap(each, other)));
  return ladders.some(isRounding) ? "rounding" : "turns";
}

/** The best estimate from chords whose error grows as the step to this power. */
function climb(steps: readonly number[], chord: (rung: number) => Estimate, power: number) {
  const extrapolate = (rung: number) => richardson(chord(rung), chord(rung + 1), RATIO ** power);
  let previous = extrapolate(0);
  let [low, high] = [previous.value - previous.error, previous.value + previous.error];
  let best: Estimate = { value: 0, error: Infinity };
  for (let rung = 1; rung + 2 < steps.length; rung++) {
    const next = extrapolate(rung);
    low = Math.max(low, next.value - next.error);
    high = Math.min(high, next.value + next.error);
    const error = SAFETY * (previous.error + Math.abs(next.value - previous.value));
    const isFlat = Math.abs(next.value) <= error && steps[rung + 1] > LARGEST_FLAT_STEP;
    if (!Number.isFinite(error) || isFlat || (rung > 1 && low > high)) break;
    if (error < best.error) best = { value: next.value, error };
    previous = next;
  }
  return best;
}

/** Cancels the leading error of two estimates, which is `growth` times larger in the second. */
function richardson(fine: Estimate, coarse: Estimate, growth: number): Estimate {
  return {
    value: fine.value + (fine.value - coarse.value) / (growth - 1),
    error: (growth * fine.error + coarse.error) / (growth - 1),
  };
}

function reconcile(central: Estimate, sides: readonly Estimate[]): Slope {
  const known = sides.filter(({ error }) => error < Infinity);
  const isSmooth = known.every((side) => overlap(side, central) && overlap(side, known[0]));
  const isJump = known.every(({ error }) => central.error > JUMP * error);
  if (known.length === 0 || (isSmooth && !isJump)) return { ...central, kink: false };
  const low = Math.min(...known.map(({ value, error }) => value - error));
  const high = Math.max(...known.map(({ value, error }) => value + error));
  return { value: (low + high) / 2, error: (high - low) / 2, kink: true };
}

function overlap(first: Estimate, second: Estimate): boolean {
  return Math.abs(first.value - second.value) <= first.error + second.error;
}
