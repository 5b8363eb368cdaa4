// The functions of `nn` that work along an axis.

import type { DTypeOptions } from "../data.ts";
import { fail } from "../errors.ts";
import type { Atom } from "../ir/program.ts";
import { type Axes, otherAxes } from "../ir/shape.ts";
import { showType } from "../ir/types.ts";
import {
  type AxisLike,
  checkAxis,
  checkFinite,
  checkInteger,
  checkOptions,
  checkShape,
  elementOr,
  isPlainObject,
} from "../ops/arguments.ts";
import { broadcastTo } from "../ops/broadcasting.ts";
import { checkElements } from "../ops/known.ts";
import { cast, toFloat, toNumber } from "../ops/promotion.ts";
import { mean, peakOf, reducedAxes, spread, variance } from "../ops/reductions.ts";
import type { Scope } from "../ops/scope.ts";
import { asValue, compute, type Tensor, type TensorLike } from "../tensor.ts";

interface SoftmaxOptions {
  /** Only the elements where this holds take part. The others get a probability of 0. */
  readonly where?: TensorLike;
}

type Softmax = (x: TensorLike, axis?: AxisLike, options?: SoftmaxOptions) => Tensor;

/** `finish` takes the shifted logits, their exponentials, and the totals of those. */
function normaliser(
  name: string,
  excluded: number,
  finish: (scope: Scope, shifted: Atom, terms: Atom, total: Atom, axes: Axes) => Atom,
): Softmax {
  const normalise = (scope: Scope, logits: Atom, axes: Axes, mask?: Atom) => {
    const { builder } = scope;
    const peak = spread(scope, peakOf(scope, logits, axes), logits.type.shape, axes);
    // A line that is masked out whole must make no NaN, at which `debugNans` would stop.
    const shifted = builder.sub(logits, mask ? builder.select(mask, peak, 0) : peak);
    const terms = builder.apply("exp", shifted);
    const total = builder.reduce("add", terms, axes);
    const divisor = mask ? builder.select(builder.apply("equal", total, 0), 1, total) : total;
    return finish(scope, shifted, terms, divisor, axes);
  };
  return (x, axis = -1, options = undefined) => {
    const { where } = checkOptions(name, options, ["where"]);
    return compute(name, [x, where ?? true], (scope, [operand, condition]) => {
      const { builder } = scope;
      const axes = reducedAxes(scope, operand, axis);
      const logits = toFloat(scope, operand);
      if (where === undefined) return normalise(scope, logits, axes);
      const mask = broadcastTo(scope, cast(scope, condition, "bool"), logits.type.shape);
      const result = normalise(scope, builder.select(mask, logits, -Infinity), axes, mask);
      return builder.select(mask, result, excluded);
    });
  };
}

/**
 * eˣ / Σ eˣ along an axis, the last by default, without overflow.
 *
 * @example
 * ```ts
 * import { nn } from "cotangent";
 *
 * nn.softmax([1000, 1000, -Infinity]).toArray(); // [0.5, 0.5, 0]
 * ```
 */
export const softmax: Softmax = normaliser("nn.softmax", 0, (scope, _, terms, total, axes) =>
  scope.builder.div(terms, spread(scope, total, terms.type.shape, axes)),
);

/** The logarithm of `softmax`, accurate where that would underflow. */
export const logSoftmax: Softmax = normaliser(
  "nn.logSoftmax",
  -Infinity,
  (scope, shifted, _, total, axes) => {
    const { builder } = scope;
    return builder.sub(
      shifted,
      spread(scope, builder.apply("log", total), shifted.type.shape, axes),
    );
  },
);

/** (x − mean) / √(variance + `epsilon`) along an axis, the last by default. `epsilon` is 1e-5. */
export function standardize(
  x: TensorLike,
  axis: AxisLike = -1,
  options?: { readonly epsilon?: number },
): Tensor {
  const name = "nn.standardize";
  const { epsilon = 1e-5 } = checkOptions(name, options, ["epsilon"]);
  checkFinite(name, "epsilon", epsilon);
  return compute(name, [x], (scope, [operand]) => {
    const { builder } = scope;
    const values = toFloat(scope, operand);
    const axes = reducedAxes(scope, values, axis);
    const deviation = builder.apply("sqrt", builder.add(variance(scope, values, axes), epsilon));
    const [centre, scale] = [mean(scope, values, axes), deviation].map((reduced) =>
      spread(scope, reduced, values.type.shape, axes),
    );
    return builder.div(builder.sub(values, centre), scale);
  });
}

/** The first half of an axis, the last by default, times the sigmoid of its second half. */
export function glu(x: TensorLike, axis = -1): Tensor {
  return compute("nn.glu", [x], (scope, [operand]) => {
    const { name, builder } = scope;
    const along = checkAxis(name, axis, operand.type);
    const half = operand.type.shape[along] / 2;
    if (!Number.isInteger(half)) {
      const met = showType(operand.type);
      fail("shape-mismatch", `${name}: axis ${along} of ${met} must have an even extent.`);
    }
    const values = toFloat(scope, operand);
    const [signal, gate] = [0, half].map((start) => builder.sliceAxis(values, along, start, half));
    return builder.mul(signal, builder.apply("sigmoid", gate));
  });
}

/**
 * Adds an axis, by default last, that is 1 at each label and 0 elsewhere. As in JAX, a label outside
 * 0 to `classes` − 1 gives all zeros.
 *
 * @example
 * ```ts
 * import { nn } from "cotangent";
 *
 * nn.oneHot([2, 0], 3, { dtype: "float32" }).toArray(); // [[0, 0, 1], [1, 0, 0]]
 * ```
 */
export function oneHot(labels: TensorLike, classes: number, options?: DTypeOptions): Tensor;
export function oneHot(
  labels: TensorLike,
  classes: number,
  axis: number,
  options?: DTypeOptions,
): Tensor;
export function oneHot(labels: TensorLike, classes: number, ...rest: unknown[]): Tensor {
  const name = "nn.oneHot";
  const [axis = -1, options] = isPlainObject(rest[0]) ? [-1, rest[0]] : rest;
  const { dtype } = checkOptions(name, options as DTypeOptions | undefined, ["dtype"]);
  checkInteger(name, "the number of classes", classes, 0);
  checkElements(name, asValue(name, labels), "labels must be whole", Number.isInteger);
  return compute(name, [labels], (scope, [operand]) => {
    const { builder } = scope;
    const rank = operand.type.shape.length + 1;
    const along = checkAxis(name, axis as number, operand.type, rank);
    const shape = checkShape(name, operand.type.shape.toSpliced(along, 0, classes));
    const wanted = builder.broadcast(toNumber(scope, operand), shape, otherAxes(rank, [along]));
    const positions = builder.convert(builder.iota(shape, along), wanted.type.element);
    return builder.convert(
      builder.apply("equal", wanted, positions),
      elementOr(name, dtype, "weak"),
    );
  });
}
