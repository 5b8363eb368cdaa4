import { fail } from "../errors.ts";
import type { Atom, Combiner } from "../ir/program.ts";
import { type Axes, otherAxes, pick, type Shape, sizeOf } from "../ir/shape.ts";
import { type DType, isFloat, showType } from "../ir/types.ts";
import {
  type AxisLike,
  checkAxes,
  checkAxis,
  checkChoice,
  checkFinite,
  checkFlag,
  checkOptions,
} from "./arguments.ts";
import { isfinite, isnan } from "./elementwise.ts";
import { cast, toFloat, toNumber } from "./promotion.ts";
import type { Scope } from "./scope.ts";

export interface ReduceOptions {
  /** Leaves the reduced axes in place with extent 1, so the result broadcasts against the input. */
  readonly keepdims?: boolean;
}

export interface SumOptions extends ReduceOptions {
  /** Converts the elements to this type first. */
  readonly dtype?: DType;
}

export interface VarianceOptions extends SumOptions {
  /** The divisor is the count less this: 0 by default, and 1 for the unbiased estimate. */
  readonly ddof?: number;
}

export type Reduction<Options = ReduceOptions, Axis = AxisLike> = (
  scope: Scope,
  x: Atom,
  axis?: Axis,
  options?: Options,
) => Atom;

/** Distinct axes in the ascending order that the `reduce` primitive wants. */
export function reducedAxes({ name }: Scope, x: Atom, axis: AxisLike | undefined): Axes {
  return checkAxes(name, axis, x.type).sort((left, right) => left - right);
}

/** What `keepdims` makes of a shape. */
export function keptShape(shape: Shape, axes: Axes): Shape {
  return shape.map((extent, axis) => (axes.includes(axis) ? 1 : extent));
}

/** Repeats the result of a reduction along the axes that it removed from `shape`. */
export function spread({ builder }: Scope, reduced: Atom, shape: Shape, axes: Axes): Atom {
  return builder.broadcast(reduced, shape, otherAxes(shape.length, axes));
}

/** The dtypes that a mean can have, and those that a sum or a product can. */
const FLOAT_DTYPES: readonly DType[] = ["float32", "float64"];
export const NUMBER_DTYPES: readonly DType[] = ["int32", "uint32", ...FLOAT_DTYPES];

/** The operand in the dtype that was asked for, if any, which must be one that the result can have. */
export function castAsAsked(
  scope: Scope,
  x: Atom,
  dtype: DType | undefined,
  allowed: readonly DType[],
): Atom {
  return dtype === undefined ? x : cast(scope, x, checkChoice(scope.name, "dtype", dtype, allowed));
}

/** Gives NumPy's `axis`, `keepdims` and `dtype` to a function that removes the axes it is told. */
function reduction(
  keys: readonly (keyof VarianceOptions)[],
  reduce: (scope: Scope, x: Atom, axes: Axes, options: VarianceOptions) => Atom,
  dtypes: readonly DType[] = NUMBER_DTYPES,
): Reduction<VarianceOptions> {
  return (scope, x, axis, options) => {
    const { name, builder } = scope;
    const axes = reducedAxes(scope, x, axis);
    const checked = checkOptions(name, options, keys);
    const { dtype, keepdims = false } = checked;
    const result = reduce(scope, castAsAsked(scope, x, dtype, dtypes), axes, checked);
    if (!checkFlag(name, "keepdims", keepdims)) return result;
    return builder.reshape(result, keptShape(x.type.shape, axes));
  };
}

function countOf(x: Atom, axes: Axes): number {
  return sizeOf(pick(x.type.shape, axes));
}

function extreme({ name, builder }: Scope, combiner: Combiner, x: Atom, axes: Axes): Atom {
  if (countOf(x, axes) > 0) return builder.reduce(combiner, x, axes);
  return fail(
    "shape-mismatch",
    `${name}: there is no ${combiner} of no elements, and ${showType(x.type)} is empty along ` +
      "the reduced axes. Check its size first.",
  );
}

function average(scope: Scope, x: Atom, axes: Axes, ddof = 0): Atom {
  const { builder } = scope;
  const total = builder.reduce("add", toFloat(scope, x), axes);
  const count = countOf(x, axes) - ddof;
  // The NaN is made by dividing, and not written in, so that `debugNans` sees it.
  return count > 0 ? builder.div(total, count) : builder.div(builder.mul(total, 0), 0);
}

/** Centres first: the mean square less the squared mean would cancel. */
function varianceOver(scope: Scope, x: Atom, axes: Axes, { ddof = 0 }: VarianceOptions): Atom {
  const { name, builder } = scope;
  const values = toFloat(scope, x);
  const centre = spread(scope, average(scope, values, axes), x.type.shape, axes);
  const squares = builder.integerPower(builder.sub(values, centre), 2);
  return average(scope, squares, axes, checkFinite(name, "ddof", ddof));
}

export const sum: Reduction<SumOptions> = reduction(["keepdims", "dtype"], (scope, x, axes) =>
  scope.builder.reduce("add", toNumber(scope, x), axes),
);

export const prod: Reduction<SumOptions> = reduction(["keepdims", "dtype"], (scope, x, axes) =>
  scope.builder.reduce("multiply", toNumber(scope, x), axes),
);

export const mean: Reduction<SumOptions> = reduction(
  ["keepdims", "dtype"],
  (scope, x, axes) => average(scope, x, axes),
  FLOAT_DTYPES,
);

export const max: Reduction = reduction(["keepdims"], (scope, x, axes) =>
  extreme(scope, "maximum", x, axes),
);

export const min: Reduction = reduction(["keepdims"], (scope, x, axes) =>
  extreme(scope, "minimum", x, axes),
);

export const all: Reduction = reduction(["keepdims"], (scope, x, axes) =>
  scope.builder.reduce("minimum", cast(scope, x, "bool"), axes),
);

export const any: Reduction = reduction(["keepdims"], (scope, x, axes) =>
  scope.builder.reduce("maximum", cast(scope, x, "bool"), axes),
);

export const variance: Reduction<VarianceOptions> = reduction(
  ["keepdims", "dtype", "ddof"],
  varianceOver,
  FLOAT_DTYPES,
);

export const std: Reduction<VarianceOptions> = reduction(
  ["keepdims", "dtype", "ddof"],
  (scope, ...rest) => scope.builder.apply("sqrt", varianceOver(scope, ...rest)),
  FLOAT_DTYPES,
);

/** The first position of the extreme, or of a NaN. Several axes count as one, flattened. */
function positionOf(combiner: Combiner): Reduction<ReduceOptions, number | null> {
  const locate = reduction(["keepdims"], (scope, x, axes) => {
    const { builder } = scope;
    const { shape } = x.type;
    const count = countOf(x, axes);
    const values = builder.apply("stopGradient", x);
    const best = spread(scope, extreme(scope, combiner, values, axes), shape, axes);
    const isBest = builder.apply("equal", values, best);
    const hits = isFloat(x.type.element)
      ? builder.apply("or", isBest, isnan(scope, values))
      : isBest;
    const flat = builder.reshape(builder.iota([count], 0), pick(shape, axes));
    const positions = builder.select(hits, builder.broadcast(flat, shape, axes), count);
    return builder.reduce("minimum", positions, axes);
  });
  return (scope, x, axis = null, options) =>
    locate(scope, x, axis === null ? null : checkAxis(scope.name, axis, x.type), options);
}

export const argmax: Reduction<ReduceOptions, number | null> = positionOf("maximum");
export const argmin: Reduction<ReduceOptions, number | null> = positionOf("minimum");

/** The maximum as a constant. Any shift cancels, so derivatives of every order may ignore it. */
export function peakOf({ builder }: Scope, x: Atom, axes: Axes): Atom {
  return builder.reduce("maximum", builder.apply("stopGradient", x), axes);
}

export const logsumexp: Reduction = reduction(["keepdims"], (scope, x, axes) => {
  const { builder } = scope;
  const values = toFloat(scope, x);
  const peak = peakOf(scope, values, axes);
  // Subtracting an infinite peak would turn the right answer, that infinity, into NaN.
  const shift = builder.select(isfinite(scope, peak), peak, 0);
  const terms = builder.apply("exp", builder.sub(values, spread(scope, shift, x.type.shape, axes)));
  return builder.add(builder.apply("log", builder.reduce("add", terms, axes)), shift);
});
