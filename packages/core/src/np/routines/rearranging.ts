import { fail } from "../../errors.ts";
import type { Builder } from "../../ir/builder.ts";
import type { Atom } from "../../ir/program.ts";
import { range, showShape } from "../../ir/shape.ts";
import { showType } from "../../ir/types.ts";
import {
  type AxisLike,
  checkAxes,
  checkAxis,
  checkInteger,
  checkOptions,
  checkShape,
  type ShapeLike,
} from "../../ops/arguments.ts";
import { broadcastTo } from "../../ops/broadcasting.ts";
import { remainder } from "../../ops/elementwise.ts";
import { fromFront, toInt32 } from "../../ops/indexing/positions.ts";
import { ravel, swapaxes } from "../../ops/layout.ts";
import {
  axisOrFlat,
  entry,
  raiseRank,
  reverse,
  runningSum,
  takePositions,
} from "../../ops/lines.ts";
import { bisect } from "../../ops/order.ts";
import type { Scope } from "../../ops/scope.ts";
import { compute, type Tensor, type TensorLike } from "../../tensor.ts";
import { type Unary, unary } from "../define.ts";
import { checkRank, checkVector, checkWhole } from "./support/operands.ts";

/** Reverses the order along these axes, or by default along all. */
export function flip(x: TensorLike, axis?: AxisLike): Tensor {
  return compute("np.flip", [x], ({ name, builder }, [operand]) =>
    reverse(builder, operand, checkAxes(name, axis, operand.type)),
  );
}

/** Reverses the second axis. */
export const fliplr: Unary = unary("np.fliplr", (scope, x) =>
  reverse(scope.builder, checkRank(scope, "the operand", x, 2, Infinity), [1]),
);

/** Reverses the first axis. */
export const flipud: Unary = unary("np.flipud", (scope, x) =>
  reverse(scope.builder, checkRank(scope, "the operand", x, 1, Infinity), [0]),
);

interface TurnOptions {
  /** The number of quarter turns, 1 by default. */
  readonly k?: number;
  /** The turn takes the first of these towards the second. By default they are 0 and 1. */
  readonly axes?: readonly [number, number];
}

/** Turns a matrix anticlockwise by quarters. */
export function rot90(x: TensorLike, options?: TurnOptions): Tensor {
  const name = "np.rot90";
  const { k = 1, axes = [0, 1] } = checkOptions(name, options, ["k", "axes"]);
  const turns = ((checkInteger(name, "k", k) % 4) + 4) % 4;
  return compute(name, [x], (scope, [operand]) => {
    const plane = checkAxes(name, axes, operand.type);
    if (plane.length !== 2) {
      fail("invalid-axis", `${name}: a turn needs two axes, but got ${showShape(plane)}.`);
    }
    const [first, second] = plane;
    const reversed = reverse(scope.builder, operand, [[], [second], plane, [first]][turns]);
    return turns % 2 === 0 ? reversed : swapaxes(scope, reversed, first, second);
  });
}

/**
 * Moves elements along axes, and brings those that fall off the end round to the start. With no
 * axis, they move through the flattened tensor. The shift may be traced.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.roll([1, 2, 3, 4], 1).toArray(); // [4, 1, 2, 3]
 * ```
 */
export function roll(x: TensorLike, shift: TensorLike, axis?: AxisLike): Tensor {
  const name = "np.roll";
  const known = checkWhole(name, "the shifts", shift);
  return compute(name, [x, shift], (scope, [operand, given]) => {
    const { builder } = scope;
    const shifts = ravel(scope, checkRank(scope, "the shift", given, 0, 1));
    let rolled = axis === undefined || axis === null ? ravel(scope, operand) : operand;
    const axes = [axis ?? 0].flat().map((each) => checkAxis(name, each, rolled.type));
    for (const [at, along] of pairUp(name, shifts.type.shape[0], axes)) {
      if (rolled.type.shape[along] < 2) continue;
      rolled =
        known === undefined
          ? rollByGather(scope, rolled, entry(builder, shifts, 0, at), along)
          : rollBySlices(builder, rolled, known[at], along);
    }
    return builder.reshape(rolled, operand.type.shape);
  });
}

/** Each shift's position with its axis. A single shift or a single axis serves all. */
function pairUp(name: string, shifts: number, axes: readonly number[]): [number, number][] {
  if (shifts === 1) return axes.map((axis) => [0, axis]);
  if (axes.length === 1 || axes.length === shifts) {
    return range(shifts).map((at) => [at, axes[at] ?? axes[0]]);
  }
  return fail(
    "shape-mismatch",
    `${name}: got ${shifts} shifts for the axes ${showShape(axes)}. Give one, or one for each.`,
  );
}

function rollBySlices(builder: Builder, x: Atom, shift: number, axis: number): Atom {
  const extent = x.type.shape[axis];
  const wrapped = ((shift % extent) + extent) % extent;
  if (wrapped === 0) return x;
  const head = builder.sliceAxis(x, axis, 0, extent - wrapped);
  return builder.concatenate([builder.sliceAxis(x, axis, extent - wrapped, wrapped), head], axis);
}

function rollByGather(scope: Scope, x: Atom, shift: Atom, axis: number): Atom {
  const { builder } = scope;
  const extent = x.type.shape[axis];
  const wrapped = toInt32(builder, remainder(scope, shift, extent));
  const sources = builder.sub(builder.iota([extent], 0), broadcastTo(scope, wrapped, [extent]));
  return takePositions(builder, x, fromFront(builder, sources, extent), axis);
}

/** Lays copies of the whole tensor side by side, this many along each of the last axes. */
export function tile(x: TensorLike, copies: ShapeLike): Tensor {
  const given = checkShape("np.tile", copies);
  return compute("np.tile", [x], ({ name, builder }, [operand]) => {
    const raised = raiseRank(builder, operand, given.length);
    const { shape } = raised.type;
    const counts = shape.map((_, axis) => given[axis + given.length - shape.length] ?? 1);
    const tiled = checkShape(
      name,
      shape.map((extent, axis) => counts[axis] * extent),
    );
    const paired = shape.flatMap((extent, axis) => [counts[axis], extent]);
    return builder.reshape(
      builder.broadcast(
        raised,
        paired,
        shape.map((_, axis) => 2 * axis + 1),
      ),
      tiled,
    );
  });
}

interface RepeatOptions {
  /** The result's extent, which traced counts need. It is cut short, or its last element goes on. */
  readonly totalRepeatLength?: number;
}

/**
 * Repeats each element along an axis, or in the flattened tensor, by one count or by its own.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.repeat([7, 8, 9], [2, 0, 1]).toArray(); // [7, 7, 9]
 * ```
 */
export function repeat(
  x: TensorLike,
  counts: TensorLike,
  axis?: number | null,
  options?: RepeatOptions,
): Tensor {
  const name = "np.repeat";
  const { totalRepeatLength } = checkOptions(name, options, ["totalRepeatLength"]);
  const known = checkWhole(name, "the counts", counts, 0);
  return compute(name, [x, counts], (scope, [operand, given]) => {
    const { builder } = scope;
    const [values, along] = axisOrFlat(scope, operand, axis);
    const { shape } = values.type;
    const each = ravel(scope, checkRank(scope, "the counts", given, 0, 1));
    const isUniform = each.type.shape[0] === 1;
    if (!isUniform) checkVector(scope, "the counts", each, shape[along]);
    const natural = known?.reduce((sum, count) => sum + count * (isUniform ? shape[along] : 1), 0);
    const total = checkInteger(
      name,
      "totalRepeatLength",
      totalRepeatLength ?? natural ?? needTotal(),
      0,
    );
    const repeated = checkShape(name, shape.with(along, total));
    if (known !== undefined && isUniform && total === natural) {
      const kept = shape.map((_, at) => (at > along ? at + 1 : at));
      return builder.reshape(
        builder.broadcast(values, shape.toSpliced(along + 1, 0, known[0]), kept),
        repeated,
      );
    }
    if (shape[along] === 0 && total > 0) {
      fail("shape-mismatch", `${name}: ${showType(values.type)} has no elements to repeat.`);
    }
    const ends = runningSum(
      builder,
      broadcastTo(scope, builder.convert(each, "int32"), [shape[along]]),
      0,
    );
    return takePositions(
      builder,
      values,
      bisect(builder, ends, builder.iota([total], 0), "right"),
      along,
    );
  });
}

function needTotal(): never {
  return fail(
    "traced-read",
    "np.repeat: the counts are traced or on a device, so the result's shape is unknown. Give it " +
      "with { totalRepeatLength }.",
  );
}
