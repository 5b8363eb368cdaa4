import { checkChoice } from "@cotangent/core";
import { Tensor, type TensorTree } from "@cotangent/core/public";
import { hvp, valueAndGrad } from "@cotangent/transforms/public";
import {
  checkFunctions,
  checkNumbers,
  checkSizes,
  refuse,
  show,
  withDefaults,
} from "../../arguments.ts";
import { lbfgs } from "./lbfgs.ts";
import { isFiniteSample, type Objective, type Sample } from "./line-search.ts";
import { newton } from "./newton.ts";
import {
  checkSolverOptions,
  type Problem,
  pose,
  report,
  type SolverOptions,
  type Status,
} from "./problem.ts";
import { judgeStandstill } from "./standstill.ts";
import { largest } from "./vectors.ts";

export interface MinimizeOptions<Point> extends SolverOptions<Point> {
  /** "lbfgs" by default. "newton" keeps a trust region, and never forms the Hessian. */
  readonly method?: "lbfgs" | "newton";
  /**
   * It has converged when no entry of the gradient is larger than this. By default it aims for 1e-8
   * (1e-5 in `float32`), less if the first gradient is under 1, and settles for what rounding allows.
   */
  readonly tolerance?: number;
  /** How many past steps L-BFGS remembers, 20 by default. */
  readonly history?: number;
}

export interface MinimizeResult<Point> {
  /** The last point reached, on the host, with the structure and types of the start. */
  readonly x: Point;
  readonly value: number;
  /** Whether the gradient vanishes at `x`, to the tolerance. */
  readonly converged: boolean;
  readonly status: Status;
  readonly iterations: number;
  /** The largest magnitude among the gradient's entries at `x`. */
  readonly gradientNorm: number;
}

/** How many iterations may pass with no new least value or least gradient. */
const PATIENCE = 20;

const NAME = "optim.minimize";

/**
 * Finds a local minimum of a smooth scalar function of a tree. Failing to is not an error: look at
 * `converged`, and at `status` for the reason.
 *
 * @example
 * ```ts
 * import { optim } from "cotangent";
 *
 * const { x, converged } = await optim.minimize(
 *   ({ a, b }) => a.sub(1).pow(2).add(b.sub(a.pow(2)).pow(2).mul(100)),
 *   { a: -1.2, b: 1 },
 * );
 * console.log(converged, x.a.item().toFixed(6)); // true 1.000000
 * ```
 */
export async function minimize<Start>(
  f: (x: TensorTree<Start>) => Tensor,
  x0: Start,
  options?: MinimizeOptions<TensorTree<Start>>,
): Promise<MinimizeResult<TensorTree<Start>>> {
  const { method, history, ...settings } = withDefaults(NAME, options, {
    method: "lbfgs",
    tolerance: undefined,
    history: 20,
    maxIterations: 1000,
    onIteration: undefined,
    backend: undefined,
  });
  checkFunctions(NAME, { "the first argument": f });
  checkChoice(NAME, "method", method, ["lbfgs", "newton"]);
  checkSizes(NAME, { history });
  if (method !== "lbfgs" && options?.history !== undefined) {
    refuse(NAME, `history is an option of "lbfgs" alone, but the method is "${method}".`);
  }
  checkNumbers(NAME, "0 or more", { tolerance: settings.tolerance ?? 0 });
  checkSolverOptions(NAME, settings);
  const problem = await pose(NAME, (x) => checkScalar(f(x)), x0, settings.backend);
  const objective = objectiveOf(problem);
  const start = await objective.sample(problem.start);
  const curve = problem.compile((x, direction) => [hvp(problem.flat)(x, direction)]);
  const stepsFrom = (from: Sample) =>
    method === "lbfgs"
      ? lbfgs(objective, from, history)
      : newton(objective, from, async (x, direction) => (await curve(x, direction))[0]);
  return follow(problem, objective, start, stepsFrom, settings);
}

function checkScalar(value: unknown): Tensor {
  if (value instanceof Tensor && value.ndim === 0) return value;
  const why = `the function must return a scalar tensor, but gave ${show(value)}.`;
  return refuse(NAME, `${why} For residuals, use optim.leastSquares.`, "shape-mismatch");
}

function objectiveOf<Point>({ compile, flat, round, epsilon }: Problem<Point>): Objective {
  const evaluate = compile(valueAndGrad(flat));
  return {
    epsilon,
    async sample(target) {
      const x = round(target);
      const [[value], gradient] = await evaluate(x);
      return { x, value, gradient };
    },
  };
}

/** Takes a method's steps until there is a reason to end, the same reasons for every method. */
async function follow<Point>(
  problem: Problem<Point>,
  objective: Objective,
  start: Sample,
  stepsFrom: (from: Sample) => AsyncGenerator<Sample, void>,
  settings: MinimizeOptions<Point> & { readonly maxIterations: number },
): Promise<MinimizeResult<Point>> {
  const usual = problem.epsilon === Number.EPSILON ? 1e-8 : 1e-5;
  const aim = settings.tolerance ?? usual * Math.min(1, largest(start.gradient));
  const record = { value: Infinity, gradientNorm: Infinity, iterations: 0 };
  let current = start;
  let steps = stepsFrom(start);
  for (let iterations = 0; ; iterations++) {
    const { x, value, gradient } = current;
    const gradientNorm = largest(gradient);
    const end = (status: Status) => {
      const converged = status === "converged";
      return { x: problem.toTree(x), value, converged, status, iterations, gradientNorm };
    };
    if (!isFiniteSample(current)) return end("not-finite");
    const mustStop = iterations > 0 && (await report(settings, problem, iterations, current));
    if (gradientNorm <= aim) return end("converged");
    if (mustStop) return end("stopped");
    if (iterations === settings.maxIterations) return end("max-iterations");
    if (value < record.value || gradientNorm < record.gradientNorm) record.iterations = iterations;
    record.value = Math.min(record.value, value);
    record.gradientNorm = Math.min(record.gradientNorm, gradientNorm);
    const next = iterations - record.iterations < PATIENCE ? (await steps.next()).value : undefined;
    if (next === undefined && settings.tolerance !== undefined) return end("stalled");
    const outcome = next ?? (await judgeStandstill(objective, current));
    if (typeof outcome === "string") return end(outcome);
    if (next === undefined) steps = stepsFrom(outcome);
    current = outcome;
  }
}
