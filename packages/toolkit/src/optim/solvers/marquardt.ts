// Levenberg–Marquardt, with Moré's scaling of the parameters and Nielsen's rule for the damping.

import { multiply, solveDamped, type Triangular, triangularize } from "./triangular.ts";
import { areEqual, dot, largest, moved, norm, product, scaled, type Vector } from "./vectors.ts";

export interface Residuals {
  readonly epsilon: number;
  round(x: Vector): Vector;
  values(x: Vector): Promise<Vector>;
  /** The residuals, and the Jacobian column after column. */
  linearize(x: Vector): Promise<Vector[]>;
}

/** A point, and the linear model of the residuals about it. */
export interface Fit {
  readonly x: Vector;
  /** Half the sum of squares. */
  readonly value: number;
  /** The length of the residuals. */
  readonly misfit: number;
  readonly model: Triangular;
  /** The length of each of the Jacobian's columns. */
  readonly sensitivities: Vector;
  /** How much of the residuals an undamped step would remove. At a minimum it is nothing. */
  readonly removable: number;
  /** How far rounding the parameters and the result can move the residuals. */
  readonly rounding: number;
}

export async function fitAt({ linearize, epsilon }: Residuals, x: Vector): Promise<Fit> {
  const [residuals, jacobian] = await linearize(x);
  const count = residuals.length;
  const columns = Array.from(x, (_, at) => jacobian.subarray(at * count, (at + 1) * count));
  const sensitivities = Float64Array.from(columns, norm);
  const misfit = norm(residuals);
  const model = triangularize(columns, scaled(residuals, -1));
  // A trace of damping leaves out the directions that only rounding tells apart.
  const undamped = solveDamped(model, scaled(nonZero(sensitivities), epsilon ** 0.7));
  return {
    x,
    value: dot(residuals, residuals) / 2,
    misfit,
    model,
    sensitivities,
    removable: norm(multiply(model, undamped)),
    rounding: epsilon * (norm(product(sensitivities, x)) + misfit),
  };
}

export function isFiniteFit({ value, sensitivities }: Fit): boolean {
  return Number.isFinite(value) && Number.isFinite(largest(sensitivities));
}

/** Yields better fits until it finds none. */
export async function* marquardt(residuals: Residuals, start: Fit): AsyncGenerator<Fit, void> {
  let current = start;
  let scales = start.sensitivities;
  let damping = FIRST_DAMPING;
  for (let growth = 2; damping < MAX_DAMPING; ) {
    const step = solveDamped(current.model, scaled(nonZero(scales), Math.sqrt(damping)));
    const x = residuals.round(moved(current.x, 1, step));
    if (areEqual(x, current.x)) return;
    const outcome = await tryPoint(residuals, current, x);
    if (outcome === undefined || (growth < MAX_CAUTION && isRash(current, outcome.fit))) {
      damping *= growth;
      growth *= 2;
      continue;
    }
    const { sensitivities } = outcome.fit;
    // A scale never shrinks, or a parameter could run off to where it has no effect.
    scales = scales.map((scale, at) => Math.max(scale, sensitivities[at]));
    damping = Math.max(damping * Math.max(0.2, 1 - (2 * outcome.agreement - 1) ** 3), MIN_DAMPING);
    growth = 2;
    current = outcome.fit;
    yield current;
  }
}

const FIRST_DAMPING = 1e-3;
const MIN_DAMPING = 1e-200;
const MAX_DAMPING = 1e200;

/** A rash step is taken after five refusals in a row, since at a kink every step looks rash. */
const MAX_CAUTION = 2 ** 6;

/** A step that all but erases a parameter's effect may lower the cost, but lands on a plateau. */
function isRash(from: Fit, to: Fit): boolean {
  return to.sensitivities.some((length, at) => length < from.sensitivities[at] / 100);
}

/** The fit at x if it is better, and the share of the predicted gain that it made good. */
async function tryPoint(
  residuals: Residuals,
  from: Fit,
  x: Vector,
): Promise<{ fit: Fit; agreement: number } | undefined> {
  const change = multiply(from.model, moved(x, -1, from.x));
  const predicted = dot(change, from.model.target) - dot(change, change) / 2;
  const values = await residuals.values(x);
  const gain = from.value - dot(values, values) / 2;
  const noise = 16 * from.rounding * from.misfit;
  // The cost stops showing progress at half the digits; what is removable shows it to the end.
  const isHidden = predicted <= noise && Math.abs(gain) <= noise;
  const agreement = isHidden ? 1 : gain / predicted;
  if (!(isHidden || (gain > 0 && agreement > 1e-4))) return undefined;
  const fit = await fitAt(residuals, x);
  const isBetter = isFiniteFit(fit) && (!isHidden || fit.removable < from.removable);
  return isBetter ? { fit, agreement } : undefined;
}

function nonZero(scales: Vector): Vector {
  return scales.map((scale) => scale || 1);
}
