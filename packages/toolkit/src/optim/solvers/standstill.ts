// What it means when a method of minimising finds no better point, though the gradient is not zero.

import { isFiniteSample, noiseOf, type Objective, type Sample, searchLine } from "./line-search.ts";
import { largest, moved, norm, scaled, type Vector } from "./vectors.ts";

/** How the search ends, or a lower point from which it can go on. */
export async function judgeStandstill(
  objective: Objective,
  at: Sample,
): Promise<"converged" | "stalled" | Sample> {
  const slope = largest(at.gradient);
  if (slope <= Math.sqrt(objective.epsilon)) return "converged";
  const blur = await blurOf(objective, at);
  if (blur === undefined || slope > largest(blur)) return "stalled";
  // The rounding of a stiff parameter misleads every step, and can hide a soft one's true slope.
  const unexplained = at.gradient.map((entry, index) =>
    Math.abs(entry) > blur[index] ? entry : 0,
  );
  if (largest(unexplained) === 0) return "converged";
  const lower = await searchLine(objective, at, scaled(unexplained, -1 / norm(unexplained)), 1);
  return lower && lower.value < at.value - noiseOf(objective, at) ? lower : "converged";
}

/**
 * How much of each entry of the gradient the rounding of x could cause, judged by how it changes
 * over a far longer step. At a kink it changes by about its own size, which explains nothing.
 */
async function blurOf(objective: Objective, { x, gradient }: Sample): Promise<Vector | undefined> {
  const reach = Math.sqrt(objective.epsilon);
  const step = x.map((entry, at) => Math.abs(entry) * Math.sign(gradient[at]));
  const near = await objective.sample(moved(x, reach, step));
  if (!isFiniteSample(near)) return undefined;
  return moved(near.gradient, -1, gradient).map((change) => 100 * reach * Math.abs(change));
}
