import { type Objective, type Sample, searchLine } from "./line-search.ts";
import { accumulate, dot, moved, norm, scaled, type Vector } from "./vectors.ts";

/** A step, and how the gradient changed over it. */
interface Secant {
  readonly step: Vector;
  readonly change: Vector;
  readonly curvature: number;
}

/** Limited-memory BFGS (Liu and Nocedal, 1989). It yields better points until it finds none. */
export async function* lbfgs(
  objective: Objective,
  start: Sample,
  history: number,
): AsyncGenerator<Sample, void> {
  const secants: Secant[] = [];
  for (let current = start; ; ) {
    const direction = directionFrom(secants, current.gradient);
    const descends = dot(direction, current.gradient) < 0;
    const next = descends ? await searchLine(objective, current, direction, 1) : undefined;
    if (next === undefined) {
      if (secants.length === 0) return;
      // The memory may be what misleads, so the gradient alone gets a last try.
      secants.length = 0;
      continue;
    }
    const step = moved(next.x, -1, current.x);
    const change = moved(next.gradient, -1, current.gradient);
    const curvature = dot(step, change);
    const isConvex = curvature > Number.EPSILON * norm(step) * norm(change);
    if (isConvex && secants.unshift({ step, change, curvature }) > history) secants.pop();
    current = next;
    yield current;
  }
}

/** Minus the inverse Hessian that the secants imply, newest first, times the gradient. */
function directionFrom(secants: readonly Secant[], gradient: Vector): Vector {
  if (secants.length === 0) return scaled(gradient, -1 / norm(gradient));
  const rest = scaled(gradient, -1);
  const shares = secants.map(({ step, change, curvature }) => {
    const share = dot(step, rest) / curvature;
    accumulate(rest, -share, change);
    return share;
  });
  const direction = scaled(rest, secants[0].curvature / dot(secants[0].change, secants[0].change));
  for (let at = secants.length - 1; at >= 0; at--) {
    const { step, change, curvature } = secants[at];
    accumulate(direction, shares[at] - dot(change, direction) / curvature, step);
  }
  return direction;
}
