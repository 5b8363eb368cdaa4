// Sums and differences of samples along an axis.

import type { DTypeOptions } from "../../data.ts";
import { fail } from "../../errors.ts";
import type { Builder } from "../../ir/builder.ts";
import type { Atom } from "../../ir/program.ts";
import { showType } from "../../ir/types.ts";
import { checkAxis, checkFinite, checkInteger, checkOptions } from "../../ops/arguments.ts";
import { broadcastTo } from "../../ops/broadcasting.ts";
import { elementwise, remainder } from "../../ops/elementwise.ts";
import { concatenate } from "../../ops/layout.ts";
import {
  axisOrFlat,
  differences,
  neighbours,
  runningProduct,
  runningSum,
} from "../../ops/lines.ts";
import { floatOf, promote, toFloat, toNumber } from "../../ops/promotion.ts";
import { castAsAsked, NUMBER_DTYPES, sum } from "../../ops/reductions.ts";
import type { Scope } from "../../ops/scope.ts";
import { compute, type Tensor, type TensorLike } from "../../tensor.ts";
import { checkVector, computeWith } from "./support/operands.ts";

type Accumulator = (x: TensorLike, axis?: number | null, options?: DTypeOptions) => Tensor;

function accumulator(
  name: string,
  run: (builder: Builder, x: Atom, axis: number) => Atom,
): Accumulator {
  return (x, axis, options) => {
    const { dtype } = checkOptions(name, options, ["dtype"]);
    return compute(name, [x], (scope, [operand]) => {
      const values = toNumber(scope, castAsAsked(scope, operand, dtype, NUMBER_DTYPES));
      return run(scope.builder, ...axisOrFlat(scope, values, axis));
    });
  };
}

/**
 * Running sums along an axis, or by default through the flattened tensor.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.cumsum([[1, 2], [3, 4]], 1).toArray(); // [[1, 3], [3, 7]]
 * ```
 */
export const cumsum: Accumulator = accumulator("np.cumsum", runningSum);

/** Running products, like `cumsum`. Their derivatives are right where elements are zero. */
export const cumprod: Accumulator = accumulator("np.cumprod", runningProduct);

interface DiffOptions {
  /** How many times to take differences, 1 by default. */
  readonly n?: number;
  /** A scalar or a tensor to put before the elements first. */
  readonly prepend?: TensorLike;
  /** A scalar or a tensor to put after the elements first. */
  readonly append?: TensorLike;
}

/**
 * Each element less the one before it, along an axis, the last by default. Booleans give whether
 * they differ. The order is an option: the second parameter is the axis, unlike in NumPy.
 */
export function diff(x: TensorLike, axis = -1, options?: DiffOptions): Tensor {
  const name = "np.diff";
  const { n = 1, prepend, append } = checkOptions(name, options, ["n", "prepend", "append"]);
  checkInteger(name, "n", n, 0);
  return computeWith(name, [x], { prepend, append }, (scope, [operand], { prepend, append }) => {
    const { builder } = scope;
    const along = checkAxis(name, axis, operand.type);
    if (n === 0) return operand;
    const parts = promote(
      scope,
      [prepend, operand, append].filter((part) => part !== undefined),
    );
    const edge = operand.type.shape.with(along, 1);
    const stretch = (part: Atom) =>
      part.type.shape.length === 0 ? broadcastTo(scope, part, edge) : part;
    let result = concatenate(scope, parts.map(stretch), along);
    const step = result.type.element === "bool" ? "notEqual" : "subtract";
    for (let order = 0; order < n && result.type.shape[along] > 0; order++) {
      result = builder.apply(step, ...neighbours(builder, result, along).reverse());
    }
    return result;
  });
}

interface GradientOptions {
  /** The distance between samples, 1 by default, or a vector of their coordinates. */
  readonly spacing?: TensorLike;
}

/**
 * The slope of samples along an axis, which a vector need not name: central differences inside,
 * and one-sided ones at the ends. For the derivative of a function, use `grad`.
 */
export function gradient(samples: TensorLike, axis?: number, options?: GradientOptions): Tensor {
  const name = "np.gradient";
  const { spacing = 1 } = checkOptions(name, options, ["spacing"]);
  return compute(name, [samples, spacing], (scope, operands) => {
    const { builder } = scope;
    const [values, given] = promote(scope, operands, floatOf);
    const { shape } = values.type;
    if ((axis === undefined || axis === null) && shape.length > 1) {
      fail(
        "invalid-axis",
        `${name}: name the axis of ${showType(values.type)} to take slopes along.`,
      );
    }
    const along = checkAxis(name, axis ?? 0, values.type);
    const count = shape[along];
    if (count < 2) {
      fail(
        "shape-mismatch",
        `${name}: a slope needs two samples along axis ${along} of ${showType(values.type)}.`,
      );
    }
    const rises = differences(builder, values, along);
    const runs = stepsOf(scope, given, rises, along);
    const slopes = builder.div(rises, runs);
    const inside =
      given.type.shape.length === 0
        ? centralSlopes(scope, values, given, along)
        : parabolaSlopes(builder, slopes, runs, along);
    const [first, last] = [0, count - 2].map((at) => builder.sliceAxis(slopes, along, at, 1));
    return builder.concatenate([first, inside, last], along);
  });
}

/** Evenly spaced, the middle sample has no weight: it must neither spread a NaN nor swamp the rest. */
function centralSlopes(scope: Scope, values: Atom, step: Atom, axis: number): Atom {
  const { builder } = scope;
  const count = values.type.shape[axis] - 2;
  const [before, after] = [0, 2].map((start) => builder.sliceAxis(values, axis, start, count));
  return elementwise(scope, "divide", builder.sub(after, before), builder.mul(step, 2));
}

/** The slope of the parabola through each three samples: the nearer neighbour weighs more. */
function parabolaSlopes(builder: Builder, slopes: Atom, runs: Atom, axis: number): Atom {
  const [before, after] = neighbours(builder, slopes, axis);
  const [behind, ahead] = neighbours(builder, runs, axis);
  const weighted = builder.add(builder.mul(before, ahead), builder.mul(after, behind));
  return builder.div(weighted, builder.add(behind, ahead));
}

/** A scalar step, or the steps between a vector's coordinates, in the shape of `intervals`. */
function stepsOf(scope: Scope, spacing: Atom, intervals: Atom, axis: number): Atom {
  const { builder } = scope;
  const { shape } = intervals.type;
  if (spacing.type.shape.length === 0) return broadcastTo(scope, spacing, shape);
  const coordinates = checkVector(scope, "the coordinates", spacing, shape[axis] + 1);
  return builder.broadcast(differences(builder, coordinates, 0), shape, [axis]);
}

interface TrapezoidOptions {
  /** The samples' coordinates: a vector, or a tensor that broadcasts against them. */
  readonly x?: TensorLike;
  /** The distance between samples if there are no coordinates, 1 by default. */
  readonly dx?: TensorLike;
}

/**
 * The integral of samples along an axis, the last by default, by the trapezoidal rule.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * const x = np.linspace(0, Math.PI, 101);
 * np.trapezoid(np.sin(x), -1, { x }).item(); // 1.9998…
 * ```
 */
export function trapezoid(samples: TensorLike, axis = -1, options?: TrapezoidOptions): Tensor {
  const name = "np.trapezoid";
  const { x, dx = 1 } = checkOptions(name, options, ["x", "dx"]);
  return compute(name, [samples, x === undefined ? dx : x], (scope, operands) => {
    const { builder } = scope;
    const [values, spacing] = promote(scope, operands, floatOf);
    const along = checkAxis(name, axis, values.type);
    const fromEnd = along - values.type.shape.length;
    const heights = builder.add(...neighbours(builder, values, along));
    const widths = () => {
      if (x === undefined) return spacing;
      if (spacing.type.shape.length === 1) return stepsOf(scope, spacing, heights, along);
      return differences(builder, spacing, checkAxis(name, fromEnd, spacing.type));
    };
    return builder.mul(sum(scope, elementwise(scope, "multiply", heights, widths()), fromEnd), 0.5);
  });
}

interface UnwrapOptions {
  /** 2π by default. */
  readonly period?: number;
  /** Jumps smaller than this are left alone. By default it is half the period. */
  readonly discont?: number;
}

/** Adds whole periods to angles along an axis, the last by default, to take out their jumps. */
export function unwrap(angles: TensorLike, axis = -1, options?: UnwrapOptions): Tensor {
  const name = "np.unwrap";
  const { period = 2 * Math.PI, discont = period / 2 } = checkOptions(name, options, [
    "period",
    "discont",
  ]);
  const half = checkFinite(name, "period", period) / 2;
  checkFinite(name, "discont", discont);
  if (period === 0) fail("invalid-argument", `${name}: the period must not be 0.`);
  return compute(name, [angles], (scope, [operand]) => {
    const { builder } = scope;
    const values = toFloat(scope, operand);
    const along = checkAxis(name, axis, values.type);
    if (values.type.shape[along] < 2) return values;
    const jumps = differences(builder, builder.apply("stopGradient", values), along);
    // Wrapping the magnitude leaves a jump of exactly half a period with its sign.
    const size = builder.apply("abs", jumps);
    const wrapped = builder.sub(half, remainder(scope, builder.sub(half, size), period));
    const excess = builder.mul(builder.apply("sign", jumps), builder.sub(size, wrapped));
    const removed = runningSum(
      builder,
      builder.select(builder.apply("less", size, discont), 0, excess),
      along,
    );
    const later = builder.sub(neighbours(builder, values, along)[1], removed);
    return builder.concatenate([builder.sliceAxis(values, along, 0, 1), later], along);
  });
}
