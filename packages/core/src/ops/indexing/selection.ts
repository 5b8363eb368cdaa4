// Reads and writes the part of a tensor that an index selects. An index with no moving positions is
// a strided region; any other is a `gather` or a `scatter`.

import { type Atom, literal, type Region } from "../../ir/program.ts";
import { type Shape, sameShape, sizeOf } from "../../ir/shape.ts";
import { broadcastTo } from "../broadcasting.ts";
import { promote } from "../promotion.ts";
import type { Scope } from "../scope.ts";
import { combine, scatter, type UpdateMode } from "./scatter.ts";
import { runOf } from "./slice.ts";
import { address, indicesOf, type Picking, type Selection, selectedShape } from "./table.ts";

/** A read of this much of a tensor can afford to slice it first, and then moves whole rows. */
const BULK_SHARE = 1 / 4;

function regionOf({ runs }: Selection): Region & { readonly shape: Shape } {
  return {
    shape: runs.map(({ count }) => count),
    starts: runs.map(({ start }) => start),
    steps: runs.map(({ step }) => step),
  };
}

/** Positions that are out of range are clamped. A picked axis with none has a run of one. */
export function readSelection(
  { builder }: Scope,
  x: Atom,
  selection: Selection,
  picks: readonly Picking[],
): Atom {
  const shape = selectedShape(selection, picks[0]?.positions.type.shape);
  if (sizeOf(shape) === 0) return literal(0, { shape, element: x.type.element });
  const region = regionOf(selection);
  const part = () => builder.slice(x, region.shape, region);
  if (picks.length === 0) return builder.reshape(part(), shape);
  const runs = region.shape.map((count) => runOf(0, count));
  const place =
    sizeOf(shape) >= BULK_SHARE * sizeOf(x.type.shape)
      ? address(builder, part(), { ...selection, runs }, picks, "clamp")
      : address(builder, x, selection, picks, "clamp");
  return builder.reshape(builder.gather(place.table, indicesOf(builder, place), place.axis), shape);
}

/** The tensor with `values` written to, or combined with, what `readSelection` would read. */
export function updateSelection(
  scope: Scope,
  mode: UpdateMode,
  operands: readonly [x: Atom, values: Atom],
  selection: Selection,
  picks: readonly Picking[],
): Atom {
  const { builder } = scope;
  const [x, values] = promote(scope, operands);
  const shape = selectedShape(selection, picks[0]?.positions.type.shape);
  const updates = broadcastValues(scope, values, shape);
  if (sizeOf(shape) === 0) return x;
  if (picks.length === 0) return updateRegion(scope, mode, x, selection, updates);
  const place = address(builder, x, selection, picks, "drop");
  const listed = place.table.type.shape.with(place.axis, place.positions.type.shape[0]);
  const entries = builder.reshape(updates, listed);
  return builder.reshape(scatter(scope, mode, { ...place, entries }), x.type.shape);
}

function updateRegion(
  scope: Scope,
  mode: UpdateMode,
  x: Atom,
  selection: Selection,
  updates: Atom,
): Atom {
  const { builder } = scope;
  const region = regionOf(selection);
  const isWhole = sameShape(region.shape, x.type.shape);
  const embed = (part: Atom) => {
    const shaped = builder.reshape(part, region.shape);
    const isInOrder = isWhole && !region.steps.includes(-1);
    return isInOrder ? shaped : builder.embed(shaped, x.type.shape, region);
  };
  if (mode === "add") return combine(scope, mode, x, embed(updates));
  const part =
    mode === "set"
      ? updates
      : combine(scope, mode, readSelection(scope, x, selection, []), updates);
  if (isWhole) return embed(part);
  const inside = embed(literal(1, { shape: region.shape, element: "bool" }));
  return builder.select(inside, embed(part), x);
}

/** Broadcasts as an assignment does, where surplus leading axes of extent 1 are let go. */
function broadcastValues(scope: Scope, values: Atom, shape: Shape): Atom {
  const own = values.type.shape;
  const surplus = own.slice(0, Math.max(own.length - shape.length, 0));
  const trimmed = sizeOf(surplus) === 1 ? own.slice(surplus.length) : own;
  return broadcastTo(scope, scope.builder.reshape(values, trimmed), shape);
}
