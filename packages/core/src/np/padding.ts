import { fail } from "../errors.ts";
import type { Atom } from "../ir/program.ts";
import { otherAxes, pick } from "../ir/shape.ts";
import { isInteger, showType, type TensorType } from "../ir/types.ts";
import { checkChoice, checkInteger, checkOptions, checkShape, describe } from "../ops/arguments.ts";
import { broadcastTo } from "../ops/broadcasting.ts";
import { remainder } from "../ops/elementwise.ts";
import { knownElements } from "../ops/known.ts";
import { takePositions } from "../ops/lines.ts";
import { checkRepresentable } from "../ops/promotion.ts";
import type { Scope } from "../ops/scope.ts";
import { asValue, compute, type Tensor, type TensorLike } from "../tensor.ts";

const MODES = ["constant", "edge", "reflect", "symmetric", "wrap"] as const;

type PadWidth = number | readonly number[] | readonly (readonly number[])[];
type Sides = readonly [before: number, after: number];

interface PadOptions {
  /**
   * How `a b c` goes on to the right: `constant` 0 0 (the default), `edge` c c, `reflect` b a,
   * `symmetric` c b, or `wrap` a b.
   */
  readonly mode?: "constant" | "edge" | "reflect" | "symmetric" | "wrap";
  /** For `constant`: one value, a pair for the two sides, or a pair for each axis. */
  readonly constantValues?: TensorLike;
}

/**
 * Extends every axis. `width` is one count, a `[before, after]` pair, or a pair for each axis.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.pad([1, 2, 3], [1, 2], { mode: "reflect" }).toArray(); // [2, 1, 2, 3, 2, 1]
 * ```
 */
export function pad(x: TensorLike, width: PadWidth, options?: PadOptions): Tensor {
  const name = "np.pad";
  const { mode = "constant", constantValues } = checkOptions(name, options, [
    "mode",
    "constantValues",
  ]);
  if (checkChoice(name, "mode", mode, MODES) !== "constant" && constantValues !== undefined) {
    fail("invalid-argument", `${name}: constantValues is for the mode "constant", not "${mode}".`);
  }
  return compute(name, [x, constantValues ?? 0], (scope, [operand, constants]) => {
    const widths = widthsFor(name, operand.type, width);
    const extents = widths.map(
      ([before, after], axis) => before + operand.type.shape[axis] + after,
    );
    const shape = checkShape(name, extents);
    if (mode !== "constant") {
      return widths.reduce(
        (padded, sides, axis) => repeatInto(scope, mode, padded, axis, sides),
        operand,
      );
    }
    const { element } = operand.type;
    if (isInteger(element)) {
      const known = knownElements(asValue(name, constantValues ?? 0)) ?? [];
      for (const each of known) checkRepresentable(name, each, element);
    }
    const fills = scope.builder.convert(constants, element);
    if (fills.kind !== "literal" || !Object.is(fills.value, 0)) {
      return padWithConstants(scope, operand, widths, fills);
    }
    const region = { starts: widths.map(([before]) => before), steps: widths.map(() => 1) };
    return scope.builder.embed(operand, shape, region);
  });
}

function widthsFor(name: string, type: TensorType, width: PadWidth): Sides[] {
  const listOf = (entry: unknown): readonly unknown[] => (Array.isArray(entry) ? entry : [entry]);
  const rows = listOf(width).some(Array.isArray) ? listOf(width).map(listOf) : [listOf(width)];
  const fits = rows.length === 1 || rows.length === type.shape.length;
  if (!fits || rows.some(({ length }) => length !== 1 && length !== 2)) {
    fail(
      "invalid-argument",
      `${name}: the width must be a count, a pair, or a pair for each axis of ${showType(type)}, ` +
        `but got ${describe(width)}.`,
    );
  }
  const count = (entry: unknown) => checkInteger(name, "each width", entry as number, 0);
  return type.shape.map((_, axis) => {
    const row = rows[axis] ?? rows[0];
    return [count(row[0]), count(row.at(-1))];
  });
}

function padWithConstants(scope: Scope, x: Atom, widths: readonly Sides[], fills: Atom): Atom {
  const { builder } = scope;
  const table = broadcastTo(scope, fills, [widths.length, 2]);
  return widths.reduce((padded, sides, axis) => {
    const [before, after] = sides.map((count, side) => {
      const fill = builder.slice(table, [1, 1], { starts: [axis, side], steps: [1, 1] });
      return builder.broadcast(builder.reshape(fill, []), padded.type.shape.with(axis, count), []);
    });
    return builder.concatenate([before, padded, after], axis);
  }, x);
}

type Repetition = Exclude<(typeof MODES)[number], "constant">;

function repeatInto(scope: Scope, mode: Repetition, x: Atom, axis: number, sides: Sides): Atom {
  const { name, builder } = scope;
  const { shape } = x.type;
  const extent = shape[axis];
  const [before, after] = sides;
  if (before + after === 0) return x;
  if (extent === 0) {
    fail("shape-mismatch", `${name}: axis ${axis} of ${showType(x.type)} has nothing to repeat.`);
  }
  const part = (start: number, count: number, step = 1) =>
    builder.sliceAxis(x, axis, count === 0 ? 0 : start, count, step);
  const around = (left: Atom, right: Atom) => builder.concatenate([left, x, right], axis);
  if (mode === "edge" || extent === 1) {
    const others = otherAxes(shape.length, [axis]);
    const stretch = (position: number, count: number) => {
      const edge = builder.reshape(part(position, 1), pick(shape, others));
      return builder.broadcast(edge, shape.with(axis, count), others);
    };
    return around(stretch(0, before), stretch(extent - 1, after));
  }
  const skipped = mode === "reflect" ? 1 : 0;
  if (Math.max(before, after) > extent - skipped) return gatherPeriods(scope, mode, x, axis, sides);
  return mode === "wrap"
    ? around(part(extent - before, before), part(0, after))
    : around(part(before - 1 + skipped, before, -1), part(extent - 1 - skipped, after, -1));
}

/** For padding wider than the axis itself, where slices would be needed without number. */
function gatherPeriods(scope: Scope, mode: Repetition, x: Atom, axis: number, sides: Sides): Atom {
  const { builder } = scope;
  const extent = x.type.shape[axis];
  const skipped = mode === "reflect" ? 1 : 0;
  const period = mode === "wrap" ? extent : 2 * (extent - skipped);
  const length = sides[0] + extent + sides[1];
  const phase = remainder(scope, builder.sub(builder.iota([length], 0), sides[0]), period);
  const positions =
    mode === "wrap"
      ? phase
      : builder.apply("minimum", phase, builder.sub(period - 1 + skipped, phase));
  return takePositions(builder, x, positions, axis);
}
