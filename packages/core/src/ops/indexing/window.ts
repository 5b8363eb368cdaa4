// A block of static shape at a start that may be traced.

import { fail } from "../../errors.ts";
import type { Atom } from "../../ir/program.ts";
import { pick, range, type Shape, showShape } from "../../ir/shape.ts";
import { showType, type TensorType } from "../../ir/types.ts";
import { readValue } from "../../runtime/read.ts";
import type { Value } from "../../runtime/trace.ts";
import { isKnown } from "../known.ts";
import { perform, type Scope } from "../scope.ts";
import { checkIndexType, checkPosition, clampTo, fromFront, positionValue } from "./positions.ts";
import { readSelection, updateSelection } from "./selection.ts";
import { runOf } from "./slice.ts";
import type { Picking, Selection } from "./table.ts";

export function readWindow(
  operation: string,
  x: Value,
  starts: readonly Value[],
  sizes: Shape,
): Value {
  const { selection, moving } = placeWindow(operation, x.type, starts, sizes, x.kind !== "traced");
  return perform(operation, [x, ...moving], (scope, [table, ...atoms]) => [
    readSelection(scope, table, selection, windowPositions(scope, selection, atoms, sizes)),
  ])[0];
}

export function writeWindow(
  operation: string,
  x: Value,
  starts: readonly Value[],
  update: Value,
): Value {
  const sizes = update.type.shape;
  const runsNow = x.kind !== "traced" && update.kind !== "traced";
  const { selection, moving } = placeWindow(operation, x.type, starts, sizes, runsNow);
  return perform(operation, [x, update, ...moving], (scope, [table, values, ...atoms]) => {
    const positions = windowPositions(scope, selection, atoms, sizes);
    return [updateSelection(scope, "set", [table, values], selection, positions)];
  })[0];
}

/**
 * Picks by position from the first axis whose start can move to the last, and slices the rest. With
 * `startsAsData`, known starts move too, so that one compiled program serves them all.
 */
function placeWindow(
  operation: string,
  type: TensorType,
  starts: readonly Value[],
  sizes: Shape,
  startsAsData: boolean,
): { selection: Selection; moving: Value[] } {
  checkWindow(operation, type, starts, sizes);
  const known = starts.map((start, axis) => {
    if (!isKnown(start)) return sizes[axis] === type.shape[axis] ? 0 : undefined;
    return checkPosition(
      { operation, type, axis },
      readValue(operation, start).data[0],
      sizes[axis],
    );
  });
  const moves = known.map(
    (start, axis) => start === undefined || (startsAsData && sizes[axis] < type.shape[axis]),
  );
  const picked = range(sizes.length).slice(moves.indexOf(true), moves.lastIndexOf(true) + 1);
  const runs = known.map((start = 0, axis) =>
    picked.includes(axis) ? runOf(0, type.shape[axis]) : runOf(start, sizes[axis]),
  );
  return {
    selection: { runs, shape: runs.map(({ count }) => count), picked, at: picked[0] ?? 0 },
    moving: picked.map((axis) => {
      const start = known[axis];
      return start === undefined ? starts[axis] : positionValue(start);
    }),
  };
}

function checkWindow(operation: string, type: TensorType, starts: readonly Value[], sizes: Shape) {
  const { shape } = type;
  if (sizes.length !== shape.length || sizes.some((size, axis) => size > shape[axis])) {
    fail(
      "shape-mismatch",
      `${operation}: a block of shape ${showShape(sizes)} does not fit in ${showType(type)}. It ` +
        "needs the same rank, and no greater extents.",
    );
  }
  if (starts.length !== shape.length || starts.some((start) => start.type.shape.length > 0)) {
    const met = starts.map((start) => showType(start.type)).join(", ");
    fail(
      "invalid-index",
      `${operation}: needs one scalar start for each axis of ${showType(type)}, but got [${met}].`,
    );
  }
  for (const start of starts) checkIndexType(operation, start);
}

function windowPositions(
  { builder }: Scope,
  { shape, picked }: Selection,
  starts: readonly Atom[],
  sizes: Shape,
): Picking[] {
  const block = pick(sizes, picked);
  return picked.map((axis, at) => {
    const extent = shape[axis];
    const start = clampTo(builder, fromFront(builder, starts[at], extent), extent - sizes[axis]);
    const positions = builder.add(builder.broadcast(start, block, []), builder.iota(block, at));
    return { axis, positions, isInRange: true };
  });
}
