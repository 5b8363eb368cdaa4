import { fail } from "../../errors.ts";
import { type Atom, literal } from "../../ir/program.ts";
import { type Axes, otherAxes, range, showShape } from "../../ir/shape.ts";
import { showType } from "../../ir/types.ts";
import {
  type AxisLike,
  checkAxes,
  checkChoice,
  checkFlag,
  checkOptions,
  describe,
} from "../../ops/arguments.ts";
import { isnan, power } from "../../ops/elementwise.ts";
import { toFloat } from "../../ops/promotion.ts";
import { keptShape, max, min, type ReduceOptions, sum } from "../../ops/reductions.ts";
import type { Scope } from "../../ops/scope.ts";
import { compute, type Tensor, type TensorLike } from "../../tensor.ts";
import { asMatrices, asSquare } from "./operands.ts";
import { singularValues } from "./spectra.ts";
import { inverseOf } from "./systems.ts";

type Order = number | "fro" | "nuc";

const MATRIX_ORDERS: readonly Order[] = ["fro", "nuc", 1, -1, 2, -2, Infinity, -Infinity];

interface NormOptions extends ReduceOptions {
  /** For vectors, any number. For matrices, `"fro"`, `"nuc"`, ±1, ±2 or ±Infinity. */
  readonly ord?: Order;
}

/**
 * The norm of the vectors along one axis, or of the matrices along two. With neither `axis` nor
 * `ord`, the Euclidean length of all the elements. The axis comes second, as in every reduction.
 * As in JAX and NumPy, squares are not rescaled: entries beyond 1e154 (1e19 in `float32`) give ∞,
 * which `np.hypot` avoids.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.linalg.norm([3, -4]).item(); // 5
 * np.linalg.norm([3, -4], null, { ord: 1 }).item(); // 7
 * np.linalg.norm([[3, -4], [0, 2]], 1).toArray(); // [5, 2]
 * ```
 */
export function norm(x: TensorLike, axis?: AxisLike, options?: NormOptions): Tensor {
  const name = "np.linalg.norm";
  const { ord, keepdims = false } = checkOptions(name, options, ["ord", "keepdims"]);
  checkFlag(name, "keepdims", keepdims);
  return compute(name, [x], (scope, [operand]) => {
    refuseOrderAsAxis(name, axis, operand);
    const axes = checkAxes(name, axis, operand.type);
    const result = normOver(
      scope,
      toFloat(scope, operand),
      axes,
      ord,
      axis === undefined || axis === null,
    );
    return keepdims ? scope.builder.reshape(result, keptShape(operand.type.shape, axes)) : result;
  });
}

/** NumPy takes `ord` second, so that is what a second argument that is no axis was meant to be. */
function refuseOrderAsAxis(name: string, axis: unknown, { type }: Atom): void {
  const rank = type.shape.length;
  const isAxis = range(2 * rank).some((at) => at - rank === axis);
  if (isAxis || (typeof axis !== "number" && typeof axis !== "string")) return;
  fail(
    "invalid-axis",
    `${name}: ${describe(axis)} is not an axis for ${showType(type)}. To choose the norm, write ` +
      `${name}(x, null, { ord: ${describe(axis)} }).`,
  );
}

function normOver(
  scope: Scope,
  x: Atom,
  axes: Axes,
  ord: Order | undefined,
  isWhole: boolean,
): Atom {
  if (ord === undefined && isWhole) return euclidean(scope, x, axes);
  if (axes.length === 1) return vectorNorm(scope, x, axes[0], ord ?? 2);
  if (axes.length === 2) {
    const last = scope.builder.transpose(x, [...otherAxes(x.type.shape.length, axes), ...axes]);
    return matrixNorm(
      scope,
      last,
      checkChoice(scope.name, "a matrix's ord", ord ?? "fro", MATRIX_ORDERS),
    );
  }
  return fail(
    "invalid-axis",
    `${scope.name}: a norm is over one axis or two, and not over the axes ${showShape(axes)} of ` +
      `${showType(x.type)}. Name the axes, or flatten the tensor with np.ravel.`,
  );
}

function euclidean(scope: Scope, x: Atom, axes: Axes): Atom {
  return scope.builder.apply("sqrt", sum(scope, scope.builder.integerPower(x, 2), axes));
}

function vectorNorm(scope: Scope, x: Atom, axis: number, ord: Order): Atom {
  const { name, builder } = scope;
  if (typeof ord !== "number" || Number.isNaN(ord)) {
    fail(
      "invalid-argument",
      `${name}: a vector's ord must be a number, such as 1, 2 or Infinity, but got ${describe(ord)}.`,
    );
  }
  if (ord === 2) return euclidean(scope, x, [axis]);
  if (ord === 0)
    return sum(scope, builder.convert(builder.apply("notEqual", x, 0), x.type.element), axis);
  // An even power needs no `abs`, whose kink would spoil its higher derivatives at zero.
  const sizes = ord % 2 === 0 ? x : builder.apply("abs", x);
  if (ord === 1) return sum(scope, sizes, axis);
  if (ord === Infinity) return largest(scope, sizes, axis);
  if (ord === -Infinity) return min(scope, sizes, axis);
  return power(scope, sum(scope, power(scope, sizes, ord), axis), 1 / ord);
}

function matrixNorm(scope: Scope, a: Atom, ord: Order): Atom {
  const { builder } = scope;
  const [row, column] = range(a.type.shape.length).slice(-2);
  if (ord === "fro") return euclidean(scope, a, [row, column]);
  if (ord === "nuc") return sum(scope, singularValues(builder, a), row);
  const candidates =
    Math.abs(ord) === 2
      ? singularValues(builder, a)
      : sum(scope, builder.apply("abs", a), Math.abs(ord) === 1 ? row : column);
  return (ord > 0 ? largest : min)(scope, candidates, row);
}

/** Of no sizes at all, the largest is zero. */
function largest(scope: Scope, sizes: Atom, axis: number): Atom {
  const { shape, element } = sizes.type;
  return shape[axis] > 0
    ? max(scope, sizes, axis)
    : literal(0, { shape: shape.toSpliced(axis, 1), element });
}

/**
 * The condition number ‖A‖ · ‖A⁻¹‖ in the matrix norm `p`. The default, 2, is the ratio of the
 * extreme singular values, and needs no square matrix. A singular matrix gives a huge number or ∞.
 */
export function cond(a: TensorLike, options?: { readonly p?: Order }): Tensor {
  const name = "np.linalg.cond";
  const { p = 2 } = checkOptions(name, options, ["p"]);
  checkChoice(name, "p", p, MATRIX_ORDERS);
  return compute(name, [a], (scope, [operand]) => {
    const { builder } = scope;
    const matrix = asMatrices(scope, operand);
    const ratio = conditionOf(scope, matrix, p);
    const hasNan = max(scope, isnan(scope, matrix), [-2, -1]);
    const isSingular = builder.apply("and", isnan(scope, ratio), builder.apply("not", hasNan));
    return builder.select(isSingular, Infinity, ratio);
  });
}

function conditionOf(scope: Scope, a: Atom, p: Order): Atom {
  const { builder } = scope;
  if (p !== 2 && p !== -2) {
    return builder.mul(
      matrixNorm(scope, a, p),
      matrixNorm(scope, inverseOf(builder, asSquare(scope, a)), p),
    );
  }
  const values = singularValues(builder, a);
  const [most, least] = [max(scope, values, -1), min(scope, values, -1)];
  return p === 2 ? builder.div(most, least) : builder.div(least, most);
}
