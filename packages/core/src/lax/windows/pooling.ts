import { type Atom, literal } from "../../ir/program.ts";
import { identityOf } from "../../ir/rules.ts";
import { pick, range, type Shape, sizeOf } from "../../ir/shape.ts";
import { checkFlag, checkOptions } from "../../ops/arguments.ts";
import { toFloat, toNumber } from "../../ops/promotion.ts";
import type { Scope } from "../../ops/scope.ts";
import { compute, type Tensor, type TensorLike } from "../../tensor.ts";
import { checkSteps, marginsOf, type Padding, padAxes } from "./geometry.ts";

/** Each list has an entry for every axis, as the window has. */
export interface PoolOptions {
  /** How far apart windows start. By default it is the window itself, so that they tile. */
  readonly strides?: readonly number[];
  /** "VALID" by default. */
  readonly padding?: Padding;
  /** How far apart the elements of a window stand, 1 by default. */
  readonly dilation?: readonly number[];
}

interface AverageOptions extends PoolOptions {
  /** Whether padding counts as zeros in the mean, as it does by default, or is left out. */
  readonly countIncludePad?: boolean;
}

const OPTIONS = ["strides", "padding", "dilation"] as const;

function pool(
  scope: Scope,
  combiner: "add" | "maximum",
  x: Atom,
  window: Shape,
  options: PoolOptions,
): Atom {
  const { name, builder } = scope;
  const { shape, element } = x.type;
  const all = range(shape.length);
  const sizes = checkSteps(name, "the window's extents", all.length, window ?? null);
  const steps = checkSteps(name, "the strides", all.length, options.strides ?? sizes);
  const dilations = checkSteps(name, "the dilations", all.length, options.dilation);
  const margins = marginsOf(name, options.padding ?? "VALID", shape, {
    axes: all,
    sizes,
    steps,
    dilations,
  });
  const pad = (operand: Atom) => padAxes(name, builder, operand, all, margins);
  const needsFill = combiner === "maximum" && margins.flat().some((margin) => margin > 0);
  const padded = needsFill
    ? builder.select(
        pad(literal(1, { shape, element: "bool" })),
        pad(x),
        identityOf(combiner, element),
      )
    : pad(x);
  const axes = all.filter((axis) => sizes[axis] > 1 || steps[axis] > 1);
  if (axes.length === 0) return padded;
  const windowing = {
    axes,
    sizes: pick(sizes, axes),
    steps: pick(steps, axes),
    dilations: pick(dilations, axes),
  };
  const windows = builder.single({ primitive: "windows", ...windowing }, padded);
  return builder.reduce(
    combiner,
    windows,
    axes.map((_, at) => all.length + at),
  );
}

/**
 * The largest element of each window, which has an extent for every axis. Padding never wins, and
 * ties share the derivative evenly.
 *
 * @example
 * ```ts
 * import { lax, np } from "cotangent";
 *
 * const images = np.ones([8, 28, 28, 3]); // NHWC
 * lax.maxPool(images, [1, 2, 2, 1]).shape; // [8, 14, 14, 3]
 * ```
 */
export function maxPool(x: TensorLike, window: Shape, options?: PoolOptions): Tensor {
  return compute("lax.maxPool", [x], (scope, [operand]) =>
    pool(scope, "maximum", operand, window, checkOptions(scope.name, options, OPTIONS)),
  );
}

/** The sum of each window, laid out as for `maxPool`. */
export function sumPool(x: TensorLike, window: Shape, options?: PoolOptions): Tensor {
  return compute("lax.sumPool", [x], (scope, [operand]) =>
    pool(
      scope,
      "add",
      toNumber(scope, operand),
      window,
      checkOptions(scope.name, options, OPTIONS),
    ),
  );
}

/** The mean of each window, laid out as for `maxPool`. */
export function avgPool(x: TensorLike, window: Shape, options?: AverageOptions): Tensor {
  const name = "lax.avgPool";
  const { countIncludePad = true, ...geometry } = checkOptions(name, options, [
    ...OPTIONS,
    "countIncludePad",
  ]);
  checkFlag(name, "countIncludePad", countIncludePad);
  return compute(name, [x], (scope, [operand]) => {
    const values = toFloat(scope, operand);
    const total = (terms: Atom) => pool(scope, "add", terms, window, geometry);
    return scope.builder.div(
      total(values),
      countIncludePad ? sizeOf(window) : total(literal(1, values.type)),
    );
  });
}
