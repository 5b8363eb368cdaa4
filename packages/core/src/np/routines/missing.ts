// Reductions that take NaN for a missing element, and skip it.

import type { Atom } from "../../ir/program.ts";
import { isFloat } from "../../ir/types.ts";
import { type AxisLike, checkFinite, checkOptions } from "../../ops/arguments.ts";
import { broadcastTo } from "../../ops/broadcasting.ts";
import { elementwise, isnan } from "../../ops/elementwise.ts";
import { toFloat } from "../../ops/promotion.ts";
import {
  all,
  any,
  argmax,
  max,
  min,
  prod,
  type ReduceOptions,
  type Reduction,
  sum,
} from "../../ops/reductions.ts";
import type { Scope } from "../../ops/scope.ts";
import { compute, type Tensor, type TensorLike } from "../../tensor.ts";

interface SpreadOptions extends ReduceOptions {
  /** The divisor is the count less this: 0 by default, and 1 for the unbiased estimate. */
  readonly ddof?: number;
}

type Reducer<Options = ReduceOptions> = (
  x: TensorLike,
  axis?: AxisLike,
  options?: Options,
) => Tensor;

function reducer(
  name: string,
  reduce: Reduction<SpreadOptions>,
  keys: readonly (keyof SpreadOptions)[] = ["keepdims"],
): Reducer<SpreadOptions> {
  return (x, axis, options) =>
    compute(name, [x], (scope, [operand]) =>
      reduce(scope, operand, axis, checkOptions(name, options, keys)),
    );
}

function filled(scope: Scope, x: Atom, value: number): Atom {
  return isFloat(x.type.element) ? scope.builder.select(isnan(scope, x), value, x) : x;
}

function filling(reduce: Reduction, value: number): Reduction {
  return (scope, x, ...rest) => reduce(scope, filled(scope, x, value), ...rest);
}

/** An extreme of no elements is NaN. */
function extreme(reduce: Reduction, value: number): Reduction {
  return (scope, x, ...rest) => {
    const result = filling(reduce, value)(scope, x, ...rest);
    if (!isFloat(x.type.element)) return result;
    return scope.builder.select(all(scope, isnan(scope, x), ...rest), Number.NaN, result);
  };
}

type Locator = (x: TensorLike, axis?: number | null, options?: ReduceOptions) => Tensor;

/** Compares with the extreme, since a NaN that stood in as an infinity could tie with a true one. */
function locator(name: string, reduce: Reduction, value: number): Locator {
  return (x, axis, options) =>
    compute(name, [x], (scope, [operand]) => {
      const best = filling(reduce, value)(scope, operand, axis, { keepdims: true });
      const hits = elementwise(scope, "equal", operand, best);
      const first = argmax(scope, hits, axis, options);
      return scope.builder.select(any(scope, hits, axis, options), first, -1);
    });
}

/** The sum of terms, over the number of elements of `x` that are present less `ddof`. */
function perElement(
  scope: Scope,
  terms: Atom,
  x: Atom,
  axis?: AxisLike,
  options: SpreadOptions = {},
): Atom {
  const { name, builder } = scope;
  const { keepdims, ddof = 0 } = options;
  const present = sum(scope, builder.apply("not", isnan(scope, x)), axis, { keepdims });
  const count = builder.sub(
    builder.convert(present, terms.type.element),
    checkFinite(name, "ddof", ddof),
  );
  const divisor = builder.select(builder.apply("less", 0, count), count, Number.NaN);
  return builder.div(sum(scope, terms, axis, { keepdims }), divisor);
}

const mean: Reduction = (scope, x, ...rest) =>
  perElement(scope, filled(scope, toFloat(scope, x), 0), x, ...rest);

const variance: Reduction<SpreadOptions> = (scope, x, axis, options) => {
  const { builder } = scope;
  const centre = broadcastTo(scope, mean(scope, x, axis, { keepdims: true }), x.type.shape);
  const deviations = builder.select(isnan(scope, x), 0, builder.sub(toFloat(scope, x), centre));
  return perElement(scope, builder.integerPower(deviations, 2), x, axis, options);
};

/** The sum of the elements that are not NaN. */
export const nansum: Reducer = reducer("np.nansum", filling(sum, 0));
/** The product of the elements that are not NaN. */
export const nanprod: Reducer = reducer("np.nanprod", filling(prod, 1));
/** The largest of the elements that are not NaN. */
export const nanmax: Reducer = reducer("np.nanmax", extreme(max, -Infinity));
/** The smallest of the elements that are not NaN. */
export const nanmin: Reducer = reducer("np.nanmin", extreme(min, Infinity));
/** The position of the first maximum among the elements that are not NaN, or −1 if all are. */
export const nanargmax: Locator = locator("np.nanargmax", max, -Infinity);
/** The position of the first minimum among the elements that are not NaN, or −1 if all are. */
export const nanargmin: Locator = locator("np.nanargmin", min, Infinity);
/**
 * The mean of the elements that are not NaN.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.nanmean([1, Number.NaN, 5]).item(); // 3
 * ```
 */
export const nanmean: Reducer = reducer("np.nanmean", mean);
/** The variance of the elements that are not NaN. */
export const nanvar: Reducer<SpreadOptions> = reducer("np.nanvar", variance, ["keepdims", "ddof"]);
/** The standard deviation of the elements that are not NaN. */
export const nanstd: Reducer<SpreadOptions> = reducer(
  "np.nanstd",
  (scope, ...rest) => scope.builder.apply("sqrt", variance(scope, ...rest)),
  ["keepdims", "ddof"],
);
