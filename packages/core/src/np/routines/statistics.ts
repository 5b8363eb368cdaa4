import { fail } from "../../errors.ts";
import { type Atom, literal } from "../../ir/program.ts";
import { type Axes, pick, sameShape, showShape } from "../../ir/shape.ts";
import { showType } from "../../ir/types.ts";
import {
  type AxisLike,
  checkAxes,
  checkFinite,
  checkFlag,
  checkOptions,
} from "../../ops/arguments.ts";
import { contract } from "../../ops/contraction.ts";
import { elementwise } from "../../ops/elementwise.ts";
import { checkElements } from "../../ops/known.ts";
import { concatenate, squeeze } from "../../ops/layout.ts";
import { raiseRank } from "../../ops/lines.ts";
import { cast, floatOf, promote } from "../../ops/promotion.ts";
import { max, mean, min, type ReduceOptions, sum } from "../../ops/reductions.ts";
import type { Scope } from "../../ops/scope.ts";
import { asValue, compute, type Tensor, type TensorLike } from "../../tensor.ts";
import { checkRank, checkVector, checkWhole, computeWith } from "./support/operands.ts";

/** The largest element less the smallest. */
export function ptp(x: TensorLike, axis?: AxisLike, options?: ReduceOptions): Tensor {
  return compute("np.ptp", [x], (scope, [operand]) =>
    elementwise(
      scope,
      "subtract",
      max(scope, operand, axis, options),
      min(scope, operand, axis, options),
    ),
  );
}

/** How many elements are neither zero nor false, as `int32`. */
export function countNonzero(x: TensorLike, axis?: AxisLike, options?: ReduceOptions): Tensor {
  return compute("np.countNonzero", [x], (scope, [operand]) =>
    sum(scope, cast(scope, operand, "bool"), axis, checkOptions(scope.name, options, ["keepdims"])),
  );
}

interface AverageOptions extends ReduceOptions {
  /** In the shape of the operand, or in that of the reduced axes. */
  readonly weights?: TensorLike;
}

/**
 * The weighted mean.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.average([1, 5], null, { weights: [3, 1] }).item(); // 2
 * ```
 */
export function average(x: TensorLike, axis?: AxisLike, options?: AverageOptions): Tensor {
  const name = "np.average";
  const { weights, keepdims } = checkOptions(name, options, ["weights", "keepdims"]);
  return computeWith(name, [x], { weights }, (scope, [operand], { weights }) => {
    if (weights === undefined) return mean(scope, operand, axis, { keepdims });
    const { builder } = scope;
    const axes = checkAxes(name, axis, operand.type);
    const [values, given] = promote(scope, [operand, weights], floatOf);
    const spread = spreadWeights(scope, given, values, axes);
    const total = (terms: Atom) => sum(scope, terms, axes, { keepdims });
    return builder.div(total(builder.mul(values, spread)), total(spread));
  });
}

function spreadWeights({ name, builder }: Scope, weights: Atom, x: Atom, axes: Axes): Atom {
  const { shape } = x.type;
  if (sameShape(weights.type.shape, shape)) return weights;
  if (!sameShape(weights.type.shape, pick(shape, axes))) {
    fail(
      "shape-mismatch",
      `${name}: the weights must have the shape of ${showType(x.type)} or of its axes ` +
        `${showShape(axes)}, but are ${showType(weights.type)}.`,
    );
  }
  const ascending = axes.toSorted((left, right) => left - right);
  const ordered = builder.transpose(
    weights,
    ascending.map((axis) => axes.indexOf(axis)),
  );
  return builder.broadcast(ordered, shape, ascending);
}

interface CorrelationOptions {
  /** More variables, laid out as the first. */
  readonly y?: TensorLike;
  /** Whether each row is a variable, as by default, or each column. */
  readonly rowvar?: boolean;
}

interface CovarianceOptions extends CorrelationOptions {
  /** Divides by the number of observations, instead of by one less. */
  readonly bias?: boolean;
  /** Divides by the number of observations less this. It overrides `bias`. */
  readonly ddof?: number;
  /** How many times each observation was made. */
  readonly fweights?: TensorLike;
  /** How much each observation counts, relative to the others. */
  readonly aweights?: TensorLike;
}

/**
 * The covariance matrix of variables in rows, or the variance of a single one.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.cov([0, 1, 2], { y: [4, 2, 0] }).toArray(); // [[1, -2], [-2, 4]]
 * ```
 */
export function cov(x: TensorLike, options?: CovarianceOptions): Tensor {
  const name = "np.cov";
  const keys = ["y", "rowvar", "bias", "ddof", "fweights", "aweights"] as const;
  const {
    y,
    rowvar = true,
    bias = false,
    ddof,
    fweights,
    aweights,
  } = checkOptions(name, options, keys);
  const lost = checkFinite(name, "ddof", ddof ?? (checkFlag(name, "bias", bias) ? 0 : 1));
  if (fweights !== undefined) checkWhole(name, "fweights", fweights, 0);
  checkElements(
    name,
    asValue(name, aweights ?? 1),
    "aweights must not be negative",
    (each) => !(each < 0),
  );
  return computeWith(name, [x], { y, fweights, aweights }, (scope, [operand], { y, ...weights }) =>
    squeeze(scope, covariance(scope, variablesOf(scope, operand, y, rowvar), lost, weights)),
  );
}

/** Pearson's correlation of each pair of variables, laid out as for `cov`. */
export function corrcoef(x: TensorLike, options?: CorrelationOptions): Tensor {
  const name = "np.corrcoef";
  const { y, rowvar = true } = checkOptions(name, options, ["y", "rowvar"]);
  return computeWith(name, [x], { y }, (scope, [operand], { y }) => {
    const { builder } = scope;
    const matrix = covariance(scope, variablesOf(scope, operand, y, rowvar), 1, {});
    const spreads = builder.apply("sqrt", contract(scope, [matrix], [[0, 0]], [0]));
    const [rows, columns] = [0, 1].map((axis) =>
      builder.broadcast(spreads, matrix.type.shape, [axis]),
    );
    const ratios = builder.div(builder.div(matrix, rows), columns);
    // Only rounding takes a ratio past ±1.
    const overshoots = builder.apply("less", 1, builder.apply("abs", ratios));
    return squeeze(scope, builder.select(overshoots, builder.apply("sign", ratios), ratios));
  });
}

/** A matrix with a row for each variable. */
function variablesOf(scope: Scope, x: Atom, y: Atom | undefined, rowvar: boolean): Atom {
  const { name, builder } = scope;
  checkFlag(name, "rowvar", rowvar);
  const groups = promote(scope, y === undefined ? [x] : [x, y], floatOf).map((group) => {
    const rank = checkRank(scope, "the data", group, 0, 2).type.shape.length;
    return rank === 2 && !rowvar ? builder.transpose(group, [1, 0]) : raiseRank(builder, group, 2);
  });
  return concatenate(scope, groups, 0);
}

function covariance(
  scope: Scope,
  variables: Atom,
  ddof: number,
  { fweights, aweights }: { readonly fweights?: Atom; readonly aweights?: Atom },
): Atom {
  const { builder } = scope;
  const { shape, element } = variables.type;
  const [counts, trust] = Object.entries({ fweights, aweights }).map(([role, given]) =>
    given === undefined
      ? literal(1, { shape: [shape[1]], element })
      : builder.apply("abs", builder.convert(checkVector(scope, role, given, shape[1]), element)),
  );
  const weights = builder.mul(counts, trust);
  const total = sum(scope, weights);
  const weigh = (rows: Atom) => elementwise(scope, "multiply", rows, weights);
  const centres = elementwise(
    scope,
    "divide",
    sum(scope, weigh(variables), 1, { keepdims: true }),
    total,
  );
  const centred = elementwise(scope, "subtract", variables, centres);
  const lost = builder.div(builder.mul(sum(scope, builder.mul(weights, trust)), ddof), total);
  const products = builder.dot(centred, weigh(centred), {
    left: [0, 2],
    right: [1, 2],
    output: [0, 1],
  });
  return elementwise(scope, "divide", products, builder.sub(total, lost));
}
