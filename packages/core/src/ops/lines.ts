// Steps that many functions take along one axis.

import type { Builder } from "../ir/builder.ts";
import type { Atom } from "../ir/program.ts";
import { type Axes, otherAxes, pick, range, sizeOf } from "../ir/shape.ts";
import { checkAxis } from "./arguments.ts";
import { ravel } from "./layout.ts";
import { atomPrefixes } from "./prefixes.ts";
import type { Scope } from "./scope.ts";

/** The operand and an axis of it. With no axis, the flattened operand and its only one. */
export function axisOrFlat(scope: Scope, x: Atom, axis?: number | null): [x: Atom, axis: number] {
  if (axis === undefined || axis === null) return [ravel(scope, x), 0];
  return [x, checkAxis(scope.name, axis, x.type)];
}

/** Merges these axes into one, which comes last. */
export function mergeLast(builder: Builder, x: Atom, axes: Axes): Atom {
  const { shape } = x.type;
  const others = otherAxes(shape.length, axes);
  const moved = builder.transpose(x, [...others, ...axes]);
  return builder.reshape(moved, [...pick(shape, others), sizeOf(pick(shape, axes))]);
}

/** Adds leading axes of extent 1 until there are `rank` axes. */
export function raiseRank(builder: Builder, x: Atom, rank: number): Atom {
  const { shape } = x.type;
  return builder.reshape(x, [...range(rank - shape.length).fill(1), ...shape]);
}

export function reverse(builder: Builder, x: Atom, axes: Axes): Atom {
  const { shape } = x.type;
  const turns = (axis: number) => axes.includes(axis) && shape[axis] > 1;
  return builder.slice(x, shape, {
    starts: shape.map((extent, axis) => (turns(axis) ? extent - 1 : 0)),
    steps: shape.map((_, axis) => (turns(axis) ? -1 : 1)),
  });
}

/** The elements at one position, without that axis. */
export function entry(builder: Builder, x: Atom, axis: number, position: number): Atom {
  return builder.reshape(builder.sliceAxis(x, axis, position, 1), x.type.shape.toSpliced(axis, 1));
}

/** All but the last position, and all but the first. */
export function neighbours(builder: Builder, x: Atom, axis: number): [before: Atom, after: Atom] {
  const count = Math.max(x.type.shape[axis] - 1, 0);
  return [builder.sliceAxis(x, axis, 0, count), builder.sliceAxis(x, axis, 1, count)];
}

export function differences(builder: Builder, x: Atom, axis: number): Atom {
  const [before, after] = neighbours(builder, x, axis);
  return builder.sub(after, before);
}

/** The same positions, given as a vector, from every line along `axis`. */
export function takePositions(builder: Builder, x: Atom, positions: Atom, axis: number): Atom {
  const shape = x.type.shape.with(axis, positions.type.shape[0]);
  return builder.gather(x, builder.broadcast(positions, shape, [axis]), axis);
}

/** A vector's elements at indices of any shape, which are clamped into it. */
export function lookUp(builder: Builder, table: Atom, indices: Atom): Atom {
  const { shape } = indices.type;
  return builder.reshape(
    builder.gather(table, builder.reshape(indices, [sizeOf(shape)]), 0),
    shape,
  );
}

/** A vector with zeros before and after it. */
export function padVector(builder: Builder, x: Atom, before: number, after: number): Atom {
  if (before + after === 0) return x;
  return builder.embed(x, [before + x.type.shape[0] + after], { starts: [before], steps: [1] });
}

/** Equal steps along the first axis, which reach `last` exactly after `intervals` of them. */
export function evenSteps(builder: Builder, first: Atom, last: Atom, intervals: number): Atom {
  const positions = builder.iota(first.type.shape, 0);
  const isAt = (position: number) => builder.apply("equal", positions, position);
  // Halving rounds nothing, and keeps the distance between any two finite numbers finite.
  const [from, to] = [first, last].map((end) => builder.mul(end, 0.5));
  const step = builder.select(isAt(0), 0, builder.div(builder.sub(to, from), intervals));
  const half = builder.add(from, builder.mul(builder.convert(positions, step.type.element), step));
  return builder.select(
    isAt(intervals),
    last,
    builder.select(isAt(0), first, builder.mul(half, 2)),
  );
}

export function runningSum(builder: Builder, x: Atom, axis: number): Atom {
  return builder.single({ primitive: "cumsum", axis, reverse: false }, x);
}

/** It only multiplies, so derivatives of every order are right where elements are zero. */
export function runningProduct(builder: Builder, x: Atom, axis: number): Atom {
  return atomPrefixes(builder, [x], axis, ([earlier], [later]) => [builder.mul(earlier, later)])[0];
}
