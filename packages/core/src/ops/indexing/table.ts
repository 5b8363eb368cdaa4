// A selection with moving positions, as one `gather` or `scatter` on a plain reshape of the tensor.
// With no slice or transpose between the two, a loop can update its carry in place.

import type { Builder } from "../../ir/builder.ts";
import { type Atom, literal } from "../../ir/program.ts";
import {
  type Axes,
  otherAxes,
  pick,
  range,
  type Shape,
  sizeOf,
  stridesOf,
} from "../../ir/shape.ts";
import { clampTo, isWithin } from "./positions.ts";
import { type Run, runOf } from "./slice.ts";

export interface Selection {
  /** The region: one run along each axis of the tensor. */
  readonly runs: readonly Run[];
  /** The region's shape, with the index's new axes added. */
  readonly shape: Shape;
  /** Which axes of `shape` are the new ones. */
  readonly added?: Axes;
  /** The axes of `shape` that are picked by position, and so leave the result. */
  readonly picked: Axes;
  /** Where the axes of the positions stand in the result. */
  readonly at: number;
}

/** `int32` positions along a picked axis. Those of all the picks have one shape. */
export interface Picking {
  readonly axis: number;
  readonly positions: Atom;
  readonly isInRange: boolean;
}

/** The selection's shape, with these extents in place of the picked axes. */
export function selectedShape({ shape, picked, at }: Selection, extents: Shape = []): Shape {
  return pick(shape, otherAxes(shape.length, picked)).toSpliced(at, 0, ...extents);
}

/** A vector of positions along one axis of a table. */
export interface Addressing {
  readonly table: Atom;
  readonly positions: Atom;
  readonly axis: number;
}

/** The positions, repeated along the table's other axes. */
export function indicesOf(builder: Builder, { table, positions, axis }: Addressing): Atom {
  return builder.broadcast(positions, table.type.shape.with(axis, positions.type.shape[0]), [axis]);
}

/** Whole axes at either end stay as they are, and those between them merge into one. */
export function address(
  builder: Builder,
  x: Atom,
  selection: Selection,
  picks: readonly Picking[],
  outOfRange: "clamp" | "drop",
): Addressing {
  const { shape, picked, at, added = [] } = selection;
  const own = otherAxes(shape.length, added);
  const extents = shape.map((_, axis) => x.type.shape[own.indexOf(axis)] ?? 1);
  const runs = shape.map((_, axis) => selection.runs[own.indexOf(axis)] ?? runOf(0, 1));
  const isCut = runs.map(
    ({ count, step }, axis) => picked.includes(axis) || count < extents[axis] || step !== 1,
  );
  const [first, end] = [Math.min(isCut.indexOf(true), at), isCut.lastIndexOf(true) + 1];
  const merged = sizeOf(extents.slice(first, end));
  const table = builder.reshape(x, extents.toSpliced(first, end - first, merged));
  const listed = (positions: Atom) => ({
    table,
    positions: builder.reshape(positions, [sizeOf(positions.type.shape)]),
    axis: first,
  });
  // Along a single axis, the primitives clamp and drop by themselves.
  if (picks.length === 1 && extents[picks[0].axis] === merged) return listed(picks[0].positions);

  const strides = stridesOf(extents.slice(0, end));
  const walked = range(end).filter((axis) => axis >= first && !picked.includes(axis));
  const moving = picks[0].positions.type.shape;
  const grid = pick(shape, walked).toSpliced(at - first, 0, ...moving);
  const movingAxes = moving.map((_, axis) => at - first + axis);
  const spread = (atom: Atom) => builder.broadcast(atom, grid, movingAxes);
  const origin = strides.reduce((sum, stride, axis) => sum + runs[axis].start * stride, 0);

  let offsets: Atom = literal(origin, { shape: grid, element: "int32" });
  for (const [place, gridAxis] of otherAxes(grid.length, movingAxes).entries()) {
    const step = runs[walked[place]].step * strides[walked[place]];
    offsets = builder.add(offsets, builder.mul(builder.iota(grid, gridAxis), step));
  }
  // No position may spill into a neighbouring axis.
  for (const { axis, positions, isInRange } of picks) {
    const needsClamp = !isInRange && outOfRange === "clamp";
    const safe = needsClamp ? clampTo(builder, positions, extents[axis] - 1) : positions;
    offsets = builder.add(offsets, spread(builder.mul(safe, strides[axis])));
  }
  for (const { axis, positions, isInRange } of picks) {
    if (isInRange || outOfRange === "clamp") continue;
    offsets = builder.select(spread(isWithin(builder, positions, extents[axis])), offsets, -1);
  }
  return listed(offsets);
}
