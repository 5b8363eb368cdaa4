// Reads an index, by NumPy's rules, into a selection and the index tensors that go with it.

import { fail } from "../../errors.ts";
import { type Shape, sameShape, showShape } from "../../ir/shape.ts";
import { showType, type TensorType } from "../../ir/types.ts";
import { readValue } from "../../runtime/read.ts";
import type { Value } from "../../runtime/trace.ts";
import { describe } from "../arguments.ts";
import { isKnown } from "../known.ts";
import { checkIndices, type IndexedAxis, positionsInMask } from "./positions.ts";
import { CheckedSlice, type Run, resolveSlice, runOf, type Slice } from "./slice.ts";
import type { Selection } from "./table.ts";

export type IndexEntry = Value | CheckedSlice | null | "...";

/** An entry as the user wrote it. `asValue` reads the positions in one that holds any. */
export function checkEntry<Data>(
  operation: string,
  entry: Data | Slice | null | "...",
  asValue: (operation: string, data: Data) => Value,
): IndexEntry {
  if (entry === null || entry === "..." || entry instanceof CheckedSlice)
    return entry as IndexEntry;
  if (typeof entry === "number" || typeof entry === "object")
    return asValue(operation, entry as Data);
  return fail(
    "invalid-index",
    `${operation}: ${describe(entry)} is not an index. Use a whole number, slice(start, stop), ` +
      'null, "...", or an array or tensor of integers.',
  );
}

/** Indices along one axis. If they are `checked`, they are `int32` and in range. */
export interface IndexArray {
  readonly value: Value;
  /** Among the axes of the selection's shape. */
  readonly axis: number;
  readonly extent: number;
  readonly checked: boolean;
}

export interface ParsedIndex {
  readonly selection: Selection;
  readonly arrays: readonly IndexArray[];
}

/** What an index does to one axis. A new axis has no run. */
interface Step {
  readonly run?: Run;
  readonly isPicked?: boolean;
  readonly array?: Omit<IndexArray, "axis">;
}

/** With `scalarsAsData`, single positions stay operands instead of narrowing the region. */
export function parseIndex(
  operation: string,
  type: TensorType,
  entries: readonly IndexEntry[],
  scalarsAsData = false,
): ParsedIndex {
  const unnamed = countUnnamed(operation, type, entries);
  const steps: Step[] = [];
  let axis = 0;
  const add = (step: Step) => {
    steps.push(step);
    axis++;
  };
  for (const entry of entries.includes("...") ? entries : [...entries, "..." as const]) {
    if (entry === null) steps.push({});
    else if (entry instanceof CheckedSlice) add({ run: resolveSlice(entry, type.shape[axis]) });
    else if (entry === "...") {
      for (const extent of type.shape.slice(axis, axis + unnamed)) add({ run: runOf(0, extent) });
    } else {
      const arrays = isMask(entry) ? expandMask({ operation, type, axis }, entry) : [entry];
      for (const array of arrays) add(pickStep({ operation, type, axis }, array, scalarsAsData));
    }
  }
  return {
    selection: selectionOf(steps, picksAreAdjacent(entries)),
    arrays: steps.flatMap(({ array }, place) => (array ? { ...array, axis: place } : [])),
  };
}

function isValue(entry: IndexEntry): entry is Value {
  return entry !== null && entry !== "..." && !(entry instanceof CheckedSlice);
}

function isMask({ type }: Value): boolean {
  return type.element === "bool" && type.shape.length > 0;
}

/** How many axes the index leaves to "...". */
function countUnnamed(operation: string, type: TensorType, entries: readonly IndexEntry[]): number {
  if (entries.indexOf("...") !== entries.lastIndexOf("...")) {
    fail("invalid-index", `${operation}: an index may have only one "...". Use slice() instead.`);
  }
  let named = 0;
  for (const entry of entries) {
    if (isValue(entry)) named += isMask(entry) ? entry.type.shape.length : 1;
    else if (entry instanceof CheckedSlice) named++;
  }
  if (named <= type.shape.length) return type.shape.length - named;
  return fail(
    "invalid-index",
    `${operation}: the index is for ${named} axes, but ${showType(type)} has ${type.shape.length}.`,
  );
}

function expandMask({ operation, type, axis }: IndexedAxis, mask: Value): Value[] {
  const covered: Shape = type.shape.slice(axis, axis + mask.type.shape.length);
  if (!sameShape(covered, mask.type.shape)) {
    fail(
      "shape-mismatch",
      `${operation}: a mask at axis ${axis} of ${showType(type)} must have the shape ` +
        `${showShape(covered)}, but got ${showType(mask.type)}.`,
    );
  }
  return positionsInMask(readValue(`${operation} with a mask`, mask));
}

function pickStep(along: IndexedAxis, indices: Value, scalarsAsData: boolean): Step {
  const value = checkIndices(along, indices);
  if (value.kind === "host" && value.type.shape.length === 0 && !scalarsAsData) {
    return { run: runOf(value.data[0], 1), isPicked: true };
  }
  const extent = along.type.shape[along.axis];
  return {
    run: runOf(0, extent),
    isPicked: true,
    array: { value, extent, checked: isKnown(value) },
  };
}

function picksAreAdjacent(entries: readonly IndexEntry[]): boolean {
  return entries
    .slice(entries.findIndex(isValue), entries.findLastIndex(isValue) + 1)
    .every(isValue);
}

/** The axes of the index tensors stand where their entries did if those touch, or else first. */
function selectionOf(steps: readonly Step[], areAdjacent: boolean): Selection {
  const picked = steps.flatMap(({ isPicked }, axis) => (isPicked ? [axis] : []));
  return {
    runs: steps.flatMap(({ run }) => run ?? []),
    shape: steps.map(({ run }) => run?.count ?? 1),
    added: steps.flatMap(({ run }, axis) => (run ? [] : axis)),
    picked,
    at: areAdjacent ? (picked[0] ?? 0) : 0,
  };
}
