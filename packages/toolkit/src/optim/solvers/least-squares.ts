import { np, type Tensor, type TensorTree, tree } from "@cotangent/core/public";
import { jacobian } from "@cotangent/transforms/public";
import { checkFunctions, checkNumbers, expect, withDefaults } from "../../arguments.ts";
import { type Fit, fitAt, isFiniteFit, marquardt, type Residuals } from "./marquardt.ts";
import {
  checkSolverOptions,
  type Problem,
  pose,
  report,
  type SolverOptions,
  type Status,
} from "./problem.ts";
import { inverseGram } from "./triangular.ts";
import { dot, norm, product } from "./vectors.ts";

export interface LeastSquaresOptions<Point> extends SolverOptions<Point> {
  /**
   * It has converged when a Gauss–Newton step would change the residuals by no more than this share
   * of their length, or than rounding does. The default is 1e-10, or 1e-5 in `float32`.
   */
  readonly tolerance?: number;
}

export interface LeastSquaresResult<Point> {
  /** The last point reached, on the host, with the structure and types of the start. */
  readonly x: Point;
  /** Half the sum of the squared residuals. */
  readonly cost: number;
  /**
   * (JᵀJ)⁻¹ at `x`, in the order of `tree.ravel`. Unless the residuals are divided by known errors,
   * multiply it by 2·cost / (residuals − parameters). It is all infinite if JᵀJ is singular.
   */
  readonly covariance: Tensor;
  readonly converged: boolean;
  readonly status: Status;
  readonly iterations: number;
}

const NAME = "optim.leastSquares";

/**
 * Minimises the sum of squares of the residuals, a tensor or a tree, by Levenberg–Marquardt. Failing
 * to is not an error: look at `converged`, and at `status` for the reason.
 *
 * @example
 * ```ts
 * import { np, optim } from "cotangent";
 *
 * const time = np.array([0, 1, 2, 3]);
 * const { x } = await optim.leastSquares(
 *   ({ size, rate }) => np.exp(time.mul(rate)).mul(size).sub([8, 4, 2, 1]),
 *   { size: 1, rate: 0 },
 * );
 * x.size.item().toFixed(6); // "8.000000"
 * ```
 */
export async function leastSquares<Start>(
  residuals: (x: TensorTree<Start>) => unknown,
  x0: Start,
  options?: LeastSquaresOptions<TensorTree<Start>>,
): Promise<LeastSquaresResult<TensorTree<Start>>> {
  const settings = withDefaults(NAME, options, {
    tolerance: undefined,
    maxIterations: 1000,
    onIteration: undefined,
    backend: undefined,
  });
  checkFunctions(NAME, { "the first argument": residuals });
  checkNumbers(NAME, "0 or more", { tolerance: settings.tolerance ?? 0 });
  checkSolverOptions(NAME, settings);
  const problem = await pose(NAME, (x) => asVector(residuals(x)), x0, settings.backend);
  const { fit, status, iterations } = await follow(problem, settings);
  return {
    x: problem.toTree(fit.x),
    cost: fit.value,
    covariance: covarianceOf(fit, problem.epsilon),
    converged: status === "converged",
    status,
    iterations,
  };
}

function asVector(residuals: unknown): Tensor {
  const [vector] = tree.ravel(residuals);
  expect(NAME, vector.size > 0, "the function must return some residuals", residuals);
  return vector;
}

function residualsOf<Point>({ compile, flat, round, epsilon }: Problem<Point>): Residuals {
  const evaluate = compile((x) => [flat(x)]);
  const linearize = compile((x) => [flat(x), jacobian(flat)(x).T]);
  return { epsilon, round, linearize, values: async (x) => (await evaluate(x))[0] };
}

async function follow<Point>(
  problem: Problem<Point>,
  settings: LeastSquaresOptions<Point> & { readonly maxIterations: number },
): Promise<{ fit: Fit; status: Status; iterations: number }> {
  const { epsilon } = problem;
  const { tolerance = epsilon === Number.EPSILON ? 1e-10 : 1e-5 } = settings;
  const residuals = residualsOf(problem);
  const start = await fitAt(residuals, problem.round(problem.start));
  const steps = marquardt(residuals, start);
  for (let fit = start, iterations = 0; ; iterations++) {
    const end = (status: Status) => ({ fit, status, iterations });
    // A solution at zero has no size of its own to be exact against, so the start lends one.
    const rounding = fit.rounding + epsilon ** 2 * norm(product(fit.sensitivities, start.x));
    const isWithin = (slack: number) => fit.removable <= tolerance * fit.misfit + slack * rounding;
    const atRest = hasLostParameter(start, fit) ? "stalled" : "converged";
    if (!isFiniteFit(fit)) return end("not-finite");
    const mustStop = iterations > 0 && (await report(settings, problem, iterations, fit));
    // With no slope at all, only the surroundings tell a minimum from a plateau or a saddle.
    if (isLevel(fit) && !(await liesInHollow(residuals, fit, start))) return end("stalled");
    if (isWithin(1)) return end(atRest);
    if (mustStop) return end("stopped");
    if (iterations === settings.maxIterations) return end("max-iterations");
    const { value: next } = await steps.next();
    if (next === undefined) {
      // A long formula rounds many times, which only the failure of every step reveals.
      const settles = isWithin(100) || (await liesInHollow(residuals, fit, start));
      return end(settles ? atRest : "stalled");
    }
    fit = next;
  }
}

/**
 * Where the Jacobian is singular at a minimum, as for x² + 1, the linear model promises gains that
 * are not there. What marks the minimum is that each slope passes smoothly through zero beside it.
 */
async function liesInHollow(residuals: Residuals, fit: Fit, start: Fit): Promise<boolean> {
  const slope = ({ model }: Fit, at: number) => -dot(model.columns[at], model.target);
  for (const [at, entry] of fit.x.entries()) {
    const reach = residuals.epsilon ** 0.3 * (Math.abs(entry) + Math.abs(start.x[at]) || 1);
    for (const side of [-1, 1]) {
      const near = await fitAt(residuals, fit.x.with(at, entry + side * reach));
      if (!(side * slope(near, at) > 10 * Math.abs(slope(fit, at)))) return false;
    }
  }
  return true;
}

function isLevel({ sensitivities, misfit }: Fit): boolean {
  return misfit > 0 && sensitivities.every((length) => length === 0);
}

/** On a plateau where a parameter has ceased to matter, the slope is zero short of any minimum. */
function hasLostParameter(start: Fit, { sensitivities, misfit }: Fit): boolean {
  return misfit > 0 && sensitivities.some((now, at) => now === 0 && start.sensitivities[at] > 0);
}

function covarianceOf(fit: Fit, epsilon: number): Tensor {
  const size = fit.x.length;
  const entries = inverseGram(fit.model);
  // Each term is 1 / sin² of the angle between a column and the span of the others.
  const isRegular = fit.sensitivities.every(
    (length, at) => entries[at * size + at] * length ** 2 < (16 * epsilon) ** -2,
  );
  if (!isRegular) entries.fill(isFiniteFit(fit) ? Infinity : NaN);
  return np.array(Array.from(entries), { shape: [size, size] });
}
