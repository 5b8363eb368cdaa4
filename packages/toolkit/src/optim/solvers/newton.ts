import { isFiniteSample, noiseOf, type Objective, type Sample } from "./line-search.ts";
import { accumulate, areEqual, dot, moved, norm, scaled, type Vector } from "./vectors.ts";

type HessianProduct = (x: Vector, direction: Vector) => Promise<Vector>;

interface Proposal {
  readonly step: Vector;
  /** How much the quadratic model falls over the step. */
  readonly gain: number;
  readonly isOnEdge: boolean;
}

/** Each refusal quarters the region, so this many span every scale that a double has digits for. */
const MAX_REFUSALS = 60;

/** Newton's method in a trust region. It yields better points until it finds none. */
export async function* newton(
  objective: Objective,
  start: Sample,
  curve: HessianProduct,
): AsyncGenerator<Sample, void> {
  let current = start;
  let radius = Math.max(1, norm(start.x) / 10);
  for (let refusals = 0; refusals < MAX_REFUSALS; refusals++) {
    // The inner solve tightens as the gradient falls, which makes convergence superlinear.
    const forcing = Math.min(0.1, Math.sqrt(norm(current.gradient) / norm(start.gradient)));
    const { step, gain, isOnEdge } = await minimizeModel(curve, current, radius, forcing);
    const trial = await objective.sample(moved(current.x, 1, step));
    if (areEqual(trial.x, current.x)) return;
    const agreement = isFiniteSample(trial) ? fall(objective, current, trial) / gain : 0;
    if (!(agreement >= 0.25)) radius = norm(step) / 4;
    else if (agreement > 0.75 && isOnEdge) radius *= 2;
    if (agreement > 0.01) {
      current = trial;
      refusals = 0;
      yield current;
    }
  }
}

/** The fall in value; by the trapezoid rule on the slopes, when rounding hides it. */
function fall(objective: Objective, from: Sample, to: Sample): number {
  const measured = from.value - to.value;
  if (Math.abs(measured) > noiseOf(objective, from)) return measured;
  return dot(moved(from.gradient, 1, to.gradient), moved(from.x, -1, to.x)) / 2;
}

/** Conjugate gradients, cut short at the region's edge or at negative curvature (Steihaug, 1983). */
async function minimizeModel(
  curve: HessianProduct,
  { x, gradient }: Sample,
  radius: number,
  forcing: number,
): Promise<Proposal> {
  const step = new Float64Array(x.length);
  const residual = gradient.slice();
  let conjugate = scaled(gradient, -1);
  let gain = 0;
  for (let count = 0; count < 2 * x.length + 10; count++) {
    // A unit direction keeps the product within range of `float32`, however small the gradient.
    const direction = scaled(conjugate, 1 / norm(conjugate));
    const curved = await curve(x, direction);
    const measured = dot(direction, curved);
    const curvature = Number.isFinite(measured) ? measured : 0;
    const slope = dot(residual, direction);
    const toEdge = distanceToEdge(step, direction, radius);
    const length = curvature > 0 ? Math.min(-slope / curvature, toEdge) : toEdge;
    accumulate(step, length, direction);
    gain -= length * (slope + (length * curvature) / 2);
    if (length === toEdge) return { step, gain, isOnEdge: true };
    const before = norm(residual);
    const after = norm(accumulate(residual, length, curved));
    if (after <= forcing * norm(gradient)) break;
    conjugate = accumulate(scaled(conjugate, (after / before) ** 2), -1, residual);
  }
  return { step, gain, isOnEdge: false };
}

function distanceToEdge(from: Vector, unit: Vector, radius: number): number {
  const along = dot(from, unit);
  return Math.sqrt(along ** 2 + Math.max(radius ** 2 - dot(from, from), 0)) - along;
}
