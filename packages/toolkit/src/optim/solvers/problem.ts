// The bridge between a function of a tree on some backend, and a solver of vectors on the host.

import {
  type Backend,
  deviceGet,
  np,
  type Tensor,
  type TensorTree,
  tree,
} from "@cotangent/core/public";
import { jit } from "@cotangent/transforms/public";
import { checkFunctions, checkNumbers, expect, isWeak, refuse, show } from "../../arguments.ts";
import type { Vector } from "./vectors.ts";

/** Why a solver ended. */
export type Status =
  | "converged"
  /** It ran out of iterations. */
  | "max-iterations"
  /** No step helps, though the test is not met: a kink, a plateau, or too little precision. */
  | "stalled"
  /** The function or its derivative is NaN or infinite at the start. */
  | "not-finite"
  /** `onIteration` asked it to. */
  | "stopped";

export interface Progress<Point> {
  /** How many iterations are done. */
  readonly iterations: number;
  /** The function's value, or the cost. */
  readonly value: number;
  readonly x: Point;
}

export interface SolverOptions<Point> {
  /** 1000 by default. */
  readonly maxIterations?: number;
  /** Called and awaited after each iteration. It may return "stop". */
  readonly onIteration?: (progress: Progress<Point>) => unknown;
  /** Where to evaluate the function, as for `jit`. */
  readonly backend?: Backend;
}

export interface Problem<Point> {
  readonly start: Vector;
  /** The relative rounding of the least precise among the parameters, the result and the backend. */
  readonly epsilon: number;
  /** The nearest point that the parameters' types can hold. */
  round(x: Vector): Vector;
  /** Compiles a function of flat vectors, built from the user's, to take and give host vectors. */
  compile(f: (...vectors: Tensor[]) => Tensor[]): (...vectors: Vector[]) => Promise<Vector[]>;
  /** The user's function, of a flat vector. */
  readonly flat: (x: Tensor) => Tensor;
  toTree(x: Vector): Point;
}

const SINGLE_EPSILON = 2 ** -23;

export function checkSolverOptions<Point>(name: string, options: SolverOptions<Point>): void {
  checkNumbers(name, "a whole number, 0 or more", { maxIterations: options.maxIterations });
  if (options.onIteration !== undefined) checkFunctions(name, { onIteration: options.onIteration });
}

export async function pose<Start>(
  name: string,
  f: (x: TensorTree<Start>) => Tensor,
  x0: Start,
  backend: Backend | undefined,
): Promise<Problem<TensorTree<Start>>> {
  const [leaves, definition] = tree.flatten(await deviceGet(x0));
  checkStart(name, leaves);
  const [origin, unravel] = tree.ravel(x0);
  const flat = (x: Tensor) => f(unravel(x));
  // Passing `origin` runs each program where the start lives.
  const launch = (g: (...inputs: Tensor[]) => Tensor[]) => {
    const compiled = jit((_: Tensor, inputs: Tensor[]) => g(...inputs), { backend });
    return (inputs: Tensor[]) => deviceGet(compiled(origin, inputs));
  };
  // A device with no doubles narrows weak numbers unseen, so ask it what it keeps of a small one.
  const [result, kept] = await launch((x, small) => [flat(x), small.add(1)])([
    origin,
    np.array(2 ** -30),
  ]);
  const isSingle = (leaf: Tensor) => leaf.dtype === "float32" || kept.item() === 1;
  const singles = leaves.flatMap((leaf) => new Array<boolean>(leaf.size).fill(isSingle(leaf)));
  const toTensor = (x: Vector) =>
    np.array(origin.dtype === "float32" ? Float32Array.from(x) : Array.from(x));
  return {
    start: Float64Array.from(leaves.flatMap((leaf) => Array.from(leaf.toTypedArray()))),
    epsilon: [result, ...leaves].some(isSingle) ? SINGLE_EPSILON : Number.EPSILON,
    flat,
    round: (x) => x.map((entry, at) => (singles[at] ? Math.fround(entry) : entry)),
    compile(g) {
      const run = launch((...inputs) =>
        g(...inputs.map((input) => input.add(np.zerosLike(origin)))),
      );
      return async (...vectors) =>
        (await run(vectors.map(toTensor))).map((each) => Float64Array.from(each.toTypedArray()));
    },
    toTree(x) {
      let end = 0;
      const pieces = leaves.map((leaf) => {
        end += leaf.size;
        return hostLike(leaf, x.subarray(end - leaf.size, end));
      });
      return tree.unflatten(definition, pieces) as TensorTree<Start>;
    },
  };
}

/** The numbers as a host tensor of the leaf's shape and type, whatever the default backend is. */
function hostLike(leaf: Tensor, numbers: Vector): Tensor {
  return np.array(Array.from(numbers), {
    shape: leaf.shape,
    dtype: isWeak(leaf) ? undefined : leaf.dtype,
  });
}

function checkStart(name: string, leaves: Tensor[]): void {
  expect(
    name,
    leaves.some((leaf) => leaf.size > 0),
    "the start must hold some numbers",
    leaves,
  );
  const odd = leaves.find((leaf) => !leaf.dtype.startsWith("float"));
  if (odd === undefined) return;
  refuse(name, `the start holds ${show(odd)}, and only floats can vary.`, "not-differentiable");
}

/** Tells the caller of an iteration, and gives whether to stop. `x` is built only if it is read. */
export async function report<Point>(
  { onIteration }: SolverOptions<Point>,
  problem: Problem<Point>,
  iterations: number,
  { x, value }: { readonly x: Vector; readonly value: number },
): Promise<boolean> {
  const answer = await onIteration?.({
    iterations,
    value,
    get x() {
      return problem.toTree(x);
    },
  });
  return answer === "stop";
}
