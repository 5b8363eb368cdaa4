// Reads and writes the part of a tensor that an index selects. The static part of an index is a
// strided region; the axes that are picked by position become one axis for `gather` or `scatter`.

import type { Builder } from "../../ir/builder.ts";
import { type Atom, literal, type Region } from "../../ir/program.ts";
import {
  type Axes,
  invertPermutation,
  otherAxes,
  pick,
  type Shape,
  sameShape,
  sizeOf,
} from "../../ir/shape.ts";
import { broadcastTo } from "../broadcasting.ts";
import { promote } from "../promotion.ts";
import type { Scope } from "../scope.ts";
import { combine, scatter, type UpdateMode } from "./scatter.ts";
import type { Run } from "./slice.ts";

export interface Selection {
  /** The region: one run along each axis of the tensor. */
  readonly runs: readonly Run[];
  /** The region's shape, with the index's new axes added. */
  readonly shape: Shape;
  /** The axes of `shape` that are picked by position, and so leave the result. */
  readonly picked: Axes;
  /** Where the axes of the positions stand in the result. */
  readonly at: number;
}

function regionOf({ runs }: Selection): Region & { readonly shape: Shape } {
  return {
    shape: runs.map(({ count }) => count),
    starts: runs.map(({ start }) => start),
    steps: runs.map(({ step }) => step),
  };
}

/** The selection's shape, with these extents in place of the picked axes. */
export function selectedShape({ shape, picked, at }: Selection, extents: Shape = []): Shape {
  return pick(shape, otherAxes(shape.length, picked)).toSpliced(at, 0, ...extents);
}

/** The order of axes that puts the picked ones side by side. */
function groupedOrder({ shape, picked, at }: Selection): Axes {
  return otherAxes(shape.length, picked).toSpliced(at, 0, ...picked);
}

function toTable(builder: Builder, part: Atom, selection: Selection): Atom {
  const { shape, picked } = selection;
  const grouped = builder.transpose(builder.reshape(part, shape), groupedOrder(selection));
  return builder.reshape(grouped, selectedShape(selection, [sizeOf(pick(shape, picked))]));
}

function fromTable(builder: Builder, table: Atom, selection: Selection): Atom {
  const order = groupedOrder(selection);
  const grouped = builder.reshape(table, pick(selection.shape, order));
  return builder.transpose(grouped, invertPermutation(order));
}

/** The positions as a list, repeated along the table's other axes. */
function tableIndices(builder: Builder, positions: Atom, selection: Selection): Atom {
  const list = [sizeOf(positions.type.shape)];
  const shape = selectedShape(selection, list);
  return builder.broadcast(builder.reshape(positions, list), shape, [selection.at]);
}

/** `positions` count through the picked axes in row-major order. Without them those have extent 1. */
export function readSelection(scope: Scope, x: Atom, selection: Selection, positions?: Atom): Atom {
  const { builder } = scope;
  const region = regionOf(selection);
  const part = builder.slice(x, region.shape, region);
  const shape = selectedShape(selection, positions?.type.shape);
  if (sizeOf(shape) === 0) return literal(0, { shape, element: x.type.element });
  if (positions === undefined) return builder.reshape(part, shape);
  const table = toTable(builder, part, selection);
  const indices = tableIndices(builder, positions, selection);
  return builder.reshape(builder.gather(table, indices, selection.at), shape);
}

/** The tensor with `values` written to, or combined with, what `readSelection` would read. */
export function updateSelection(
  scope: Scope,
  mode: UpdateMode,
  operands: readonly [x: Atom, values: Atom],
  selection: Selection,
  positions?: Atom,
): Atom {
  const { builder } = scope;
  const [x, values] = promote(scope, operands);
  const updates = broadcastValues(scope, values, selectedShape(selection, positions?.type.shape));
  if (sizeOf(updates.type.shape) === 0) return x;
  const region = regionOf(selection);
  const embed = (part: Atom) => {
    const isWhole = sameShape(region.shape, x.type.shape) && !region.steps.includes(-1);
    const shaped = builder.reshape(part, region.shape);
    return isWhole ? shaped : builder.embed(shaped, x.type.shape, region);
  };
  const overwrite = (part: Atom) => {
    if (sameShape(region.shape, x.type.shape)) return embed(part);
    const inside = embed(literal(1, { shape: region.shape, element: "bool" }));
    return builder.select(inside, embed(part), x);
  };
  if (positions === undefined) {
    if (mode === "set") return overwrite(updates);
    if (mode === "add") return combine(scope, mode, x, embed(updates));
    return overwrite(combine(scope, mode, readSelection(scope, x, selection), updates));
  }
  const list = [sizeOf(positions.type.shape)];
  const updated = scatter(scope, mode, {
    table: toTable(builder, builder.slice(x, region.shape, region), selection),
    positions: builder.reshape(positions, list),
    entries: builder.reshape(updates, selectedShape(selection, list)),
    axis: selection.at,
  });
  return overwrite(fromTable(builder, updated, selection));
}

/** Broadcasts as an assignment does, where surplus leading axes of extent 1 are let go. */
function broadcastValues(scope: Scope, values: Atom, shape: Shape): Atom {
  const own = values.type.shape;
  const surplus = own.slice(0, Math.max(own.length - shape.length, 0));
  const trimmed = sizeOf(surplus) === 1 ? own.slice(surplus.length) : own;
  return broadcastTo(scope, scope.builder.reshape(values, trimmed), shape);
}
