import type { AxisLike } from "../ops/arguments.ts";
import type { ReduceOptions, SumOptions, VarianceOptions } from "../ops/reductions.ts";
import * as ops from "../ops/reductions.ts";
import { compute, type Tensor, type TensorLike } from "../tensor.ts";

type Reducer<Options = ReduceOptions, Axis = AxisLike> = (
  x: TensorLike,
  axis?: Axis,
  options?: Options,
) => Tensor;

function reducer<Options, Axis>(
  name: string,
  reduce: ops.Reduction<Options, Axis>,
): Reducer<Options, Axis> {
  return (x, axis, options) =>
    compute(name, [x], (scope, [operand]) => reduce(scope, operand, axis, options));
}

/**
 * The sum over one axis, several, or by default all. Booleans are counted as `int32`.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.sum([[1, 2], [3, 4]], -1, { keepdims: true }).toArray(); // [[3], [7]]
 * ```
 */
export const sum: Reducer<SumOptions> = reducer("np.sum", ops.sum);
/** The product. Its derivatives are right where elements are zero. */
export const prod: Reducer<SumOptions> = reducer("np.prod", ops.prod);
/**
 * The arithmetic mean. That of integers is a weak float, and that of nothing is NaN.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.mean([[1, 2], [3, 4]]).item(); // 2.5
 * np.mean([[1, 2], [3, 4]], 1, { keepdims: true }).toArray(); // [[1.5], [3.5]]
 * ```
 */
export const mean: Reducer<SumOptions> = reducer("np.mean", ops.mean);
/** The largest element, or NaN if there is one. Ties share the derivative evenly. */
export const max: Reducer = reducer("np.max", ops.max);
/** The smallest element, or NaN if there is one. Ties share the derivative evenly. */
export const min: Reducer = reducer("np.min", ops.min);
/** The `int32` position of the first maximum along an axis, or in the flattened tensor. */
export const argmax: Reducer<ReduceOptions, number | null> = reducer("np.argmax", ops.argmax);
/** The `int32` position of the first minimum along an axis, or in the flattened tensor. */
export const argmin: Reducer<ReduceOptions, number | null> = reducer("np.argmin", ops.argmin);
/** Whether no element is zero or false. */
export const all: Reducer = reducer("np.all", ops.all);
/** Whether some element is neither zero nor false. */
export const any: Reducer = reducer("np.any", ops.any);
/** The mean squared distance from the mean. */
const variance: Reducer<VarianceOptions> = reducer("np.var", ops.variance);
/** The standard deviation: the square root of `np.var`. */
export const std: Reducer<VarianceOptions> = reducer("np.std", ops.std);
/** log Σ eˣ, without overflow. Elements of −∞ count for nothing. */
export const logsumexp: Reducer = reducer("np.logsumexp", ops.logsumexp);

export { variance as var };
