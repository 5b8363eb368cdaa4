import { fail } from "../../errors.ts";
import type { Builder } from "../../ir/builder.ts";
import type { Atom } from "../../ir/program.ts";
import { type Axes, otherAxes, pick } from "../../ir/shape.ts";
import { showType } from "../../ir/types.ts";
import { type AxisLike, checkChoice, checkFlag, checkOptions } from "../../ops/arguments.ts";
import { broadcastTo } from "../../ops/broadcasting.ts";
import { isfinite, isnan } from "../../ops/elementwise.ts";
import { checkElements } from "../../ops/known.ts";
import { ravel } from "../../ops/layout.ts";
import { mergeLast } from "../../ops/lines.ts";
import { orderOf } from "../../ops/order.ts";
import { toFloat } from "../../ops/promotion.ts";
import { keptShape, type ReduceOptions, reducedAxes, sum } from "../../ops/reductions.ts";
import type { Scope } from "../../ops/scope.ts";
import { asValue, compute, type Tensor, type TensorLike } from "../../tensor.ts";
import { checkRank } from "./support/operands.ts";

const METHODS = ["linear", "lower", "higher", "midpoint", "nearest"] as const;
type Method = (typeof METHODS)[number];

interface QuantileOptions extends ReduceOptions {
  /** What to give between two elements. By default it is "linear". */
  readonly method?: Method;
}

type Quantile = (
  x: TensorLike,
  q: TensorLike,
  axis?: AxisLike,
  options?: QuantileOptions,
) => Tensor;
type Median = (x: TensorLike, axis?: AxisLike, options?: ReduceOptions) => Tensor;
type Nans = "spread" | "skipped";

/** `whole` is the q of the largest element. */
function quantiles(name: string, whole: number, nans: Nans): Quantile {
  return (x, q, axis, options) => {
    const { method = "linear", keepdims = false } = checkOptions(name, options, [
      "method",
      "keepdims",
    ]);
    checkChoice(name, "method", method, METHODS);
    checkFlag(name, "keepdims", keepdims);
    const isInRange = (each: number) => each >= 0 && each <= whole;
    checkElements(name, asValue(name, q), `q must be from 0 to ${whole}`, isInRange);
    return compute(name, [x, q], (scope, [operand, given]) => {
      const { builder } = scope;
      const axes = reducedAxes(scope, operand, axis);
      const parts = ravel(scope, toFloat(scope, checkRank(scope, "q", given, 0, 1)));
      const found = alongLast(scope, linesOf(scope, operand, axes), parts, { whole, method, nans });
      const { shape } = operand.type;
      const rest = keepdims ? keptShape(shape, axes) : pick(shape, otherAxes(shape.length, axes));
      const leading = builder.moveAxis(found, found.type.shape.length - 1, 0);
      return builder.reshape(leading, [...given.type.shape, ...rest]);
    });
  };
}

function linesOf(scope: Scope, x: Atom, axes: Axes): Atom {
  if (axes.every((axis) => x.type.shape[axis] > 0))
    return mergeLast(scope.builder, toFloat(scope, x), axes);
  return fail(
    "shape-mismatch",
    `${scope.name}: ${showType(x.type)} is empty along the reduced axes. Check its size first.`,
  );
}

interface Manner {
  readonly whole: number;
  readonly method: Method;
  readonly nans: Nans;
}

/** Replaces the last axis with one that has an entry for each q. */
function alongLast(scope: Scope, lines: Atom, q: Atom, { whole, method, nans }: Manner): Atom {
  const { builder } = scope;
  const axis = lines.type.shape.length - 1;
  const shape = lines.type.shape.with(axis, q.type.shape[0]);
  const order = orderOf(builder, lines, axis);
  const ranked = (rank: Atom) =>
    builder.gather(lines, builder.gather(order, builder.convert(rank, "int32"), axis), axis);
  const missing = broadcastTo(
    scope,
    sum(scope, isnan(scope, lines), axis, { keepdims: true }),
    shape,
  );
  const last = builder.convert(builder.sub(lines.type.shape[axis] - 1, missing), q.type.element);
  const position = positionOf(builder, broadcastTo(scope, q, shape), whole, last);
  const [below, above] = (["floor", "ceil"] as const).map((rounding) =>
    builder.apply("minimum", builder.apply("maximum", builder.apply(rounding, position), 0), last),
  );
  const weight = builder.convert(builder.sub(position, below), lines.type.element);
  const [low, high] = [ranked(below), ranked(above)];
  // At an element itself, its weight of zero must not meet an infinity.
  const isExact = builder.apply("equal", below, above);
  const [from, to] = [low, high].map((each) => builder.select(isExact, 0, each));
  const value = builder.select(isExact, low, between(scope, from, to, weight, method));
  return nans === "skipped"
    ? value
    : builder.select(builder.apply("equal", missing, 0), value, Number.NaN);
}

/** 29 / 100 · 100 rounds to less than 29, so a position that is whole is recognised by multiplying. */
function positionOf(builder: Builder, q: Atom, whole: number, last: Atom): Atom {
  if (whole === 1) return builder.mul(q, last);
  const position = builder.mul(builder.div(q, whole), last);
  const nearest = builder.apply("round", position);
  const isWhole = builder.apply("equal", builder.mul(nearest, whole), builder.mul(q, last));
  return builder.select(isWhole, nearest, position);
}

function between(scope: Scope, low: Atom, high: Atom, weight: Atom, method: Method): Atom {
  const { builder } = scope;
  switch (method) {
    case "lower":
      return low;
    case "higher":
      return high;
    case "nearest":
      return builder.select(builder.apply("lessEqual", weight, 0.5), low, high);
    case "midpoint":
      return builder.add(builder.mul(low, 0.5), builder.mul(high, 0.5));
    case "linear":
      return blend(scope, low, high, weight);
  }
}

/** Two shares of one number need not add up to it, so equal elements are measured from themselves. */
function blend(scope: Scope, low: Atom, high: Atom, weight: Atom): Atom {
  const { builder } = scope;
  const isTie = builder.apply("and", builder.apply("equal", low, high), isfinite(scope, low));
  const origin = builder.select(isTie, builder.apply("stopGradient", low), 0);
  const share = (x: Atom, part: Atom) => builder.mul(builder.sub(x, origin), part);
  return builder.add(origin, builder.add(share(low, builder.sub(1, weight)), share(high, weight)));
}

function middle(name: string, nans: Nans): Median {
  const find = quantiles(name, 1, nans);
  return (x, axis, options) => find(x, 0.5, axis, checkOptions(name, options, ["keepdims"]));
}

/**
 * The value that the fraction `q` of the elements lie below, or NaN if one of them is. A vector of
 * fractions gives the result a new first axis.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.quantile([5, 1, 4, 2, 3], [0.25, 0.75]).toArray(); // [2, 4]
 * ```
 */
export const quantile: Quantile = quantiles("np.quantile", 1, "spread");
/** `quantile`, with q from 0 to 100. */
export const percentile: Quantile = quantiles("np.percentile", 100, "spread");
/** The middle element, or the mean of the middle two. It is NaN if any element is. */
export const median: Median = middle("np.median", "spread");
/** `quantile` of the elements that are not NaN. */
export const nanquantile: Quantile = quantiles("np.nanquantile", 1, "skipped");
/** `percentile` of the elements that are not NaN. */
export const nanpercentile: Quantile = quantiles("np.nanpercentile", 100, "skipped");
/** `median` of the elements that are not NaN. */
export const nanmedian: Median = middle("np.nanmedian", "skipped");
