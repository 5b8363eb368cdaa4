import { np, type Tensor, type TensorTree, tree } from "@cotangent/core/public";
import { jacobian } from "@cotangent/transforms/public";
import { checkFunctions, checkNumbers, expect, withDefaults } from "../../arguments.ts";
import { isStranded, liesInHollow } from "./hollows.ts";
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
import { norm, product } from "./vectors.ts";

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
    const rest = async () =>
      end((await isStranded(residuals, fit, start)) ? "stalled" : "converged");
    // A solution at zero has no size of its own to be exact against, so the rest lend it one.
    const floor = epsilon * (fit.rounding + epsilon * norm(product(fit.sensitivities, start.x)));
    const isWithin = (slack: number) => fit.removable <= tolerance * fit.misfit + slack;
    if (!isFiniteFit(fit)) return end("not-finite");
    const mustStop = iterations > 0 && (await report(settings, problem, iterations, fit));
    if (isWithin(floor)) return rest();
    if (mustStop) return end("stopped");
    if (iterations === settings.maxIterations) return end("max-iterations");
    const { value: next } = await steps.next();
    if (next === undefined) {
      // Rounding is an excuse only now, since a heavy residual's can outweigh all of a light one.
      const isRounding = isWithin(100 * (fit.rounding + floor));
      return isRounding || (await liesInHollow(residuals, fit, start)) ? rest() : end("stalled");
    }
    fit = next;
  }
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
