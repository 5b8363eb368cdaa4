import { fail } from "../../errors.ts";
import type { Atom } from "../../ir/program.ts";
import { checkOptions } from "../../ops/arguments.ts";
import { broadcastTo } from "../../ops/broadcasting.ts";
import { isfinite, remainder, where } from "../../ops/elementwise.ts";
import { clampTo } from "../../ops/indexing/positions.ts";
import { checkElements } from "../../ops/known.ts";
import { entry, lookUp } from "../../ops/lines.ts";
import { bisect, orderOf } from "../../ops/order.ts";
import { floatOf, promote } from "../../ops/promotion.ts";
import type { Scope } from "../../ops/scope.ts";
import { asValue, type Tensor, type TensorLike } from "../../tensor.ts";
import { checkOrder, checkRank, checkVector, computeWith } from "./support/operands.ts";

interface InterpOptions {
  /** The result before the first knot. By default it is the first value. */
  readonly left?: TensorLike | "extrapolate";
  /** The result after the last knot. By default it is the last value. */
  readonly right?: TensorLike | "extrapolate";
  /** Makes the function repeat. The knots may then be in any order, and there are no ends. */
  readonly period?: TensorLike;
}

/**
 * The piecewise linear function that takes these values at these ascending knots.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.interp([0.5, 2, 9], [0, 1, 3], [0, 10, 20]).toArray(); // [5, 15, 20]
 * ```
 */
export function interp(
  x: TensorLike,
  knots: TensorLike,
  values: TensorLike,
  options?: InterpOptions,
): Tensor {
  const name = "np.interp";
  const { left, right, period } = checkOptions(name, options, ["left", "right", "period"]);
  if (period === undefined) checkOrder(name, "the knots", knots);
  else checkElements(name, asValue(name, period), "the period must not be 0", (each) => each !== 0);
  const [before, after] = [left, right].map((end) => (end === "extrapolate" ? undefined : end));
  return computeWith(
    name,
    [x, knots, values],
    { before, after, period },
    (scope, operands, given) => {
      const { builder } = scope;
      const [points, xs, ys] = promote(scope, operands, floatOf);
      const [count] = checkRank(scope, "the knots", xs, 1).type.shape;
      checkVector(scope, "the values", ys, count);
      if (count === 0) fail("shape-mismatch", `${name}: needs at least one knot.`);
      if (given.period !== undefined) return periodic(scope, points, xs, ys, given.period);
      const ends = [
        { at: 0, mode: left, value: given.before },
        { at: count - 1, mode: right, value: given.after },
      ].flatMap(({ at, mode, value }, side) => {
        if (mode === "extrapolate") return [];
        const knot = broadcastTo(scope, entry(builder, xs, 0, at), points.type.shape);
        const isBeyond = builder.apply("less", ...(side === 0 ? [points, knot] : [knot, points]));
        return [{ knot, isBeyond, value: value ?? entry(builder, ys, 0, at) }];
      });
      // An infinite point would make a NaN on a level segment, at which `debugNans` would stop.
      const inside = ends.reduce(
        (rest, end) => builder.select(end.isBeyond, end.knot, rest),
        points,
      );
      return ends.reduce(
        (rest, end) => where(scope, end.isBeyond, end.value, rest),
        onSegments(scope, inside, xs, ys),
      );
    },
  );
}

/** The first and last segments go on for ever. */
function onSegments(scope: Scope, points: Atom, xs: Atom, ys: Atom): Atom {
  const { builder } = scope;
  const before = builder.sub(bisect(builder, xs, points, "right"), 1);
  const start = clampTo(builder, before, Math.max(xs.type.shape[0] - 2, 0));
  const end = builder.add(start, 1);
  const [x0, y0] = [xs, ys].map((table) => lookUp(builder, table, start));
  const [x1, y1] = [xs, ys].map((table) => lookUp(builder, table, end));
  const isRepeated = builder.apply("equal", x0, x1);
  // Starting from the nearer knot gives its value exactly, however large the other one's is.
  const isLate = builder.apply("less", builder.sub(x1, points), builder.sub(points, x0));
  const nearerFirst = (early: Atom, late: Atom): [Atom, Atom] => [
    builder.select(isLate, late, early),
    builder.select(isLate, early, late),
  ];
  const [near, far] = nearerFirst(x0, x1);
  const fraction = builder.div(
    builder.sub(points, near),
    builder.select(isRepeated, 1, builder.sub(far, near)),
  );
  return builder.select(isRepeated, y0, towards(scope, ...nearerFirst(y0, y1), fraction));
}

/** A fraction of the way from one value to another. At 0 it is the first, whatever the other is. */
function towards(scope: Scope, from: Atom, to: Atom, fraction: Atom): Atom {
  const { builder } = scope;
  const rise = builder.sub(to, builder.select(isfinite(scope, from), from, 0));
  const counts = builder.apply("or", isfinite(scope, rise), builder.apply("notEqual", fraction, 0));
  return builder.add(from, builder.mul(fraction, builder.select(counts, rise, 0)));
}

/** Brings everything into one period, with one more knot beyond each end of it. */
function periodic(scope: Scope, points: Atom, xs: Atom, ys: Atom, given: Atom): Atom {
  const { builder } = scope;
  const [count] = xs.type.shape;
  const period = builder.apply(
    "abs",
    builder.convert(checkRank(scope, "the period", given, 0), xs.type.element),
  );
  const wrapped = remainder(scope, xs, period);
  const order = orderOf(builder, wrapped, 0);
  const extended = (table: Atom, shift?: Atom) => {
    const inside = builder.gather(table, order, 0);
    const [first, last] = [0, count - 1].map((at) => builder.sliceAxis(inside, 0, at, 1));
    const ends =
      shift === undefined ? [last, first] : [builder.sub(last, shift), builder.add(first, shift)];
    return builder.concatenate([ends[0], inside, ends[1]], 0);
  };
  const knots = extended(wrapped, broadcastTo(scope, period, [1]));
  return onSegments(scope, remainder(scope, points, period), knots, extended(ys));
}
