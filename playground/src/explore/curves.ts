import { jacobian, jit, np, type Tensor, tree, vmap } from "cotangent";
import type { Typed } from "./evaluate.ts";
import type { Curves } from "./protocol.ts";

const REACH = 5;
const POINTS = 401;
const HIGHEST_ORDER = 3;

const numbers = (tensor: Tensor) => Array.from(tensor.toTypedArray());

/** The first entry of f's result and its derivatives, as the first entry of x varies. */
export function sampleCurves(f: Typed, x: Tensor): Curves {
  const isFirst = np.arange(x.size).eq(0).reshape(x.shape);
  const firstOf = (result: Tensor) => np.ravel(tree.leaves(result)[0]).get(0);
  const functions: Typed[] = [(t) => firstOf(f(np.where(isFirst, t, x)))];
  for (let order = 0; order < HIGHEST_ORDER; order++) functions.push(jacobian(functions[order]));
  const xs = np.linspace(-REACH, REACH, POINTS);
  const orders = jit(vmap((t: Tensor) => functions.map((each) => each(t))))(xs);
  const isScalar = x.size === 1 && tree.ravel(f(x))[0].size === 1;
  const caption = isScalar ? "" : "The first entry of f(x), as the first entry of x varies.";
  return { xs: numbers(xs), orders: orders.map(numbers), caption };
}
