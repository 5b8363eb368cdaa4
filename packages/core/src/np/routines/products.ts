import { fail } from "../../errors.ts";
import { type Atom, literal } from "../../ir/program.ts";
import { type Axes, otherAxes, pick, range, sameShape, showShape } from "../../ir/shape.ts";
import { checkAxes, checkAxis, checkInteger, checkOptions, describe } from "../../ops/arguments.ts";
import { broadcastAll, broadcastShape } from "../../ops/broadcasting.ts";
import { contract } from "../../ops/contraction.ts";
import { elementwise } from "../../ops/elementwise.ts";
import { ravel, stack } from "../../ops/layout.ts";
import { entry, raiseRank } from "../../ops/lines.ts";
import { numberOf, promote } from "../../ops/promotion.ts";
import { type Scope, showOperands } from "../../ops/scope.ts";
import { compute, type Tensor, type TensorLike } from "../../tensor.ts";
import { type Binary, binary } from "../define.ts";

function checkSummed({ name }: Scope, x: Atom, y: Atom, own: Axes, other: Axes): void {
  if (sameShape(pick(x.type.shape, own), pick(y.type.shape, other))) return;
  fail(
    "shape-mismatch",
    `${name}: cannot multiply ${showOperands([x, y])}. Axes ${showShape(own)} of the first are ` +
      `summed with axes ${showShape(other)} of the second, and must have the same extents.`,
  );
}

/** Sums over pairs of axes. The other axes of `x` come first, and then those of `y`. */
function sumOver(scope: Scope, x: Atom, y: Atom, own: Axes, other: Axes): Atom {
  checkSummed(scope, x, y, own, other);
  const rank = x.type.shape.length;
  const labels = y.type.shape.map((_, axis) => own[other.indexOf(axis)] ?? rank + axis);
  const output = [...otherAxes(rank, own), ...labels.filter((label) => label >= rank)];
  return contract(scope, [x, y], [range(rank), labels], output);
}

function flatten(scope: Scope, ...operands: Atom[]): Atom[] {
  return promote(scope, operands).map((operand) => ravel(scope, operand));
}

/** The matrix of the products of every pair of elements. Both operands are flattened. */
export const outer: Binary = binary("np.outer", (scope, ...operands) => {
  const [x, y] = flatten(scope, ...operands);
  return elementwise(scope, "multiply", scope.builder.reshape(x, [...x.type.shape, 1]), y);
});

/** Sums products over the last axis of each operand. */
export const inner: Binary = binary("np.inner", (scope, x, y) => {
  const [own, other] = [x, y].map(({ type }) => type.shape.length - 1);
  if (own < 0 || other < 0) return elementwise(scope, "multiply", x, y);
  return sumOver(scope, x, y, [own], [other]);
});

/** The dot product of the flattened operands. */
export const vdot: Binary = binary("np.vdot", (scope, ...operands) => {
  const [x, y] = flatten(scope, ...operands);
  return sumOver(scope, x, y, [0], [0]);
});

/** Dot products along an axis, the last by default. The other axes broadcast. */
export function vecdot(x: TensorLike, y: TensorLike, axis = -1): Tensor {
  return compute("np.vecdot", [x, y], (scope, operands) => {
    const [own, other] = operands.map(({ type }) => checkAxis(scope.name, axis, type));
    checkSummed(scope, operands[0], operands[1], [own], [other]);
    const moved = operands.map((operand) => vectorsLast(scope, operand, axis));
    const labels = range(broadcastShape(scope, moved).length);
    const lists = moved.map(({ type }) => labels.slice(-type.shape.length));
    return contract(scope, moved, lists, labels.slice(0, -1));
  });
}

function vectorsLast({ name, builder }: Scope, x: Atom, axis: number): Atom {
  return builder.moveAxis(x, checkAxis(name, axis, x.type), x.type.shape.length - 1);
}

interface TensordotOptions {
  /** A count, for that many last axes of `x` and first axes of `y`; or the axes of each. */
  readonly axes?: number | readonly [number | Axes, number | Axes];
}

/**
 * Sums products over some axes of each operand, by default two.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.tensordot(np.ones([2, 3, 4]), np.ones([3, 5]), { axes: [1, 0] }).shape; // [2, 4, 5]
 * ```
 */
export function tensordot(x: TensorLike, y: TensorLike, options?: TensordotOptions): Tensor {
  const name = "np.tensordot";
  const { axes = 2 } = checkOptions(name, options, ["axes"]);
  return compute(name, [x, y], (scope, [left, right]) => {
    const [own, other] = axisPair(name, axes, [left, right]);
    return sumOver(
      scope,
      left,
      right,
      checkAxes(name, own, left.type),
      checkAxes(name, other, right.type),
    );
  });
}

function axisPair(
  name: string,
  axes: NonNullable<TensordotOptions["axes"]>,
  operands: readonly Atom[],
) {
  if (typeof axes !== "number") {
    if (Array.isArray(axes) && axes.length === 2) return axes;
    fail("invalid-argument", `${name}: axes must be a count or a pair, but got ${describe(axes)}.`);
  }
  checkInteger(name, "axes", axes, 0);
  if (operands.some(({ type }) => type.shape.length < axes)) {
    fail("shape-mismatch", `${name}: cannot sum over ${axes} axes of ${showOperands(operands)}.`);
  }
  return [range(axes).map((at) => at - axes), range(axes)];
}

/**
 * The cross product of vectors along an axis, the last by default. A vector of two components has
 * zero for its third; of two such vectors, the result is the third component alone.
 */
export function cross(x: TensorLike, y: TensorLike, axis = -1): Tensor {
  return compute("np.cross", [x, y], (scope, operands) => {
    const { name, builder } = scope;
    const [left, right] = promote(scope, operands, numberOf).map((operand) => {
      const along = checkAxis(name, axis, operand.type);
      const count = operand.type.shape[along];
      if (count === 2 || count === 3)
        return range(count).map((at) => entry(builder, operand, along, at));
      return fail(
        "shape-mismatch",
        `${name}: vectors need 2 or 3 components along axis ${axis}, but got ${showOperands(operands)}.`,
      );
    });
    const product = (i: number, j: number) => {
      const [first, second] = broadcastAll(scope, [left[i] ?? left[0], right[j] ?? right[0]]);
      return i in left && j in right ? builder.mul(first, second) : literal(0, first.type);
    };
    const component = (i: number, j: number) => builder.sub(product(i, j), product(j, i));
    if (left.length === 2 && right.length === 2) return component(0, 1);
    return stack(scope, [component(1, 2), component(2, 0), component(0, 1)], axis);
  });
}

/** The Kronecker product: a block for each element of `x`, holding that element times `y`. */
export const kron: Binary = binary("np.kron", (scope, ...operands) => {
  const { builder } = scope;
  const rank = Math.max(...operands.map(({ type }) => type.shape.length));
  const [x, y] = promote(scope, operands).map((operand) => raiseRank(builder, operand, rank));
  const blocks = builder.reshape(
    x,
    x.type.shape.flatMap((extent) => [extent, 1]),
  );
  const within = builder.reshape(
    y,
    y.type.shape.flatMap((extent) => [1, extent]),
  );
  const shape = x.type.shape.map((extent, axis) => extent * y.type.shape[axis]);
  return builder.reshape(elementwise(scope, "multiply", blocks, within), shape);
});
