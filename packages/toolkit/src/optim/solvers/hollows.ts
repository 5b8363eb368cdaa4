// Where the Jacobian is singular, the linear model cannot tell a minimum from a plateau or a saddle.
// The surroundings can.

import { type Fit, fitAt, type Residuals } from "./marquardt.ts";
import { dot, moved, type Vector } from "./vectors.ts";

/**
 * At a singular minimum, as of x² + 1, the linear model promises gains that are not there. What
 * marks the minimum is that each slope passes smoothly through zero beside it.
 */
export async function liesInHollow(
  residuals: Residuals,
  fit: Fit,
  start: Fit,
  parameters: Iterable<number> = fit.x.keys(),
): Promise<boolean> {
  const slope = ({ model }: Fit, at: number) => -dot(model.columns[at], model.target);
  const reaches = reachesOf(residuals, fit, start);
  for (const at of parameters) {
    for (const side of [-1, 1]) {
      const near = await fitAt(residuals, fit.x.with(at, fit.x[at] + side * reaches[at]));
      if (!(side * slope(near, at) > 10 * Math.abs(slope(fit, at)))) return false;
    }
  }
  return true;
}

/** Whether some parameter has no slope only because the fit is on a plateau or a saddle. */
export async function isStranded(residuals: Residuals, fit: Fit, start: Fit): Promise<boolean> {
  const idle = [...fit.x.keys()].filter((at) => fit.sensitivities[at] === 0);
  if (idle.length === 0 || fit.misfit <= fit.rounding) return false;
  if (idle.some((at) => start.sensitivities[at] > 0)) return true;
  const doubtful = idle.length === fit.x.length ? idle : await matterNearby(residuals, fit, start);
  return !(await liesInHollow(residuals, fit, start, doubtful));
}

/** The parameters with no effect here that gain one close by, as a and b in a·b do at zero. */
async function matterNearby(residuals: Residuals, fit: Fit, start: Fit): Promise<number[]> {
  const isIdle = (at: number) => fit.sensitivities[at] === 0;
  // Unequal nudges, so that parameters that act through their difference show too.
  const nudge = reachesOf(residuals, fit, start).map((reach, at) =>
    isIdle(at) ? reach * (1 + at / fit.x.length) : 0,
  );
  const { sensitivities } = await fitAt(residuals, moved(fit.x, 1, nudge));
  return [...fit.x.keys()].filter((at) => isIdle(at) && sensitivities[at] > 0);
}

/** For each parameter, a distance that is short, yet far beyond its rounding. */
function reachesOf({ epsilon }: Residuals, fit: Fit, start: Fit): Vector {
  return fit.x.map((entry, at) => epsilon ** 0.3 * (Math.abs(entry) + Math.abs(start.x[at]) || 1));
}
