// `get` and `at`, on values.

import type { Atom } from "../../ir/program.ts";
import { stridesOf } from "../../ir/shape.ts";
import { type HostValue, hostValue } from "../../runtime/storage.ts";
import type { Value } from "../../runtime/trace.ts";
import { broadcastAll } from "../broadcasting.ts";
import { perform, type Scope } from "../scope.ts";
import { type IndexArray, type IndexEntry, parseIndex } from "./parse.ts";
import { fromFront } from "./positions.ts";
import type { UpdateMode } from "./scatter.ts";
import { readSelection, updateSelection } from "./selection.ts";
import { type Picking, type Selection, selectedShape } from "./table.ts";

export function readIndexed(operation: string, x: Value, entries: readonly IndexEntry[]): Value {
  const { selection, arrays } = parseIndex(operation, x.type, entries, x.kind === "device");
  if (x.kind === "host" && arrays.length === 0) return copyRegion(x, selection);
  return perform(
    operation,
    [x, ...arrays.map(({ value }) => value)],
    (scope, [table, ...atoms]) => [
      readSelection(scope, table, selection, picksOf(scope, arrays, atoms)),
    ],
  )[0];
}

export function updateIndexed(
  mode: UpdateMode,
  x: Value,
  entries: readonly IndexEntry[],
  values: Value,
): Value {
  const operation = `at().${mode}`;
  const runsNow = x.kind !== "traced" && values.kind !== "traced";
  const { selection, arrays } = parseIndex(operation, x.type, entries, runsNow);
  const operands = [x, values, ...arrays.map(({ value }) => value)];
  return perform(operation, operands, (scope, [table, updates, ...atoms]) => [
    updateSelection(scope, mode, [table, updates], selection, picksOf(scope, arrays, atoms)),
  ])[0];
}

function picksOf(scope: Scope, arrays: readonly IndexArray[], atoms: readonly Atom[]): Picking[] {
  return broadcastAll(scope, atoms).map((atom, at) => {
    const { axis, extent, checked } = arrays[at];
    const positions = checked ? atom : fromFront(scope.builder, atom, extent);
    return { axis, positions, isInRange: checked };
  });
}

/** Below this length, a loop beats making a view to copy from. */
const BULK_LENGTH = 64;

/** As a program, each new offset in a walk over rows or batches would be compiled afresh. */
function copyRegion({ type, data }: HostValue, selection: Selection): HostValue {
  const { runs } = selection;
  const lastCut = runs.findLastIndex(({ count, step }, at) => count < type.shape[at] || step !== 1);
  const resultType = { shape: selectedShape(selection), element: type.element };
  if (lastCut < 0) return { kind: "host", type: resultType, data };
  const result = hostValue(resultType);
  const strides = stridesOf(type.shape);
  let next = 0;
  const copyBlock = (start: number, length: number) => {
    if (length >= BULK_LENGTH) result.data.set(data.subarray(start, start + length), next);
    else for (let at = 0; at < length; at++) result.data[next + at] = data[start + at];
    next += length;
  };
  const copyAxis = (axis: number, offset: number) => {
    const { start, count, step } = runs[axis];
    const stride = strides[axis];
    if (axis === lastCut && step === 1) copyBlock(offset + start * stride, count * stride);
    else {
      for (let index = 0; index < count; index++) {
        const position = offset + (start + index * step) * stride;
        if (axis === lastCut) copyBlock(position, stride);
        else copyAxis(axis + 1, position);
      }
    }
  };
  copyAxis(0, 0);
  return result;
}
