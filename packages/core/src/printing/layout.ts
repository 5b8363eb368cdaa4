// Lays a tensor out as NumPy's `print` does.

import { range, type Shape, sizeOf, stridesOf } from "../ir/shape.ts";
import { showType } from "../ir/types.ts";
import { storedTypeOf, type Value } from "../runtime/trace.ts";
import { formatElements, formatScalar } from "./numbers.ts";

const LINE_WIDTH = 75;
/** A tensor with more elements than this shows only the edges of each axis. */
const SUMMARY_THRESHOLD = 1000;
const EDGE_ITEMS = 3;
/** Even the edges of many short axes are too many to show. */
const MAX_SHOWN = 10_000;
const GAP = "...";

type Shown = readonly (number | typeof GAP)[];

export function printValue(value: Value): string {
  const type = storedTypeOf(value);
  if (value.kind === "traced") return `Tensor(${showType(type)}, traced by ${value.trace.name})`;
  if (value.kind === "device") return `Tensor(${showType(type)}, on ${value.backend.name})`;
  const elementAt = (at: number) => (value.kind === "host" ? value.data[at] : value.value);
  if (type.shape.length === 0) return formatScalar(elementAt(0), type.element);
  if (sizeOf(type.shape) === 0) return "[]";
  const shown = shownIndices(type.shape);
  if (sizeOf(shown.map(({ length }) => length)) > MAX_SHOWN) return `Tensor(${showType(type)})`;
  const texts = formatElements(shownPositions(type.shape, shown).map(elementAt), type.element);
  return nest(shown, texts.values(), 0);
}

function shownIndices(shape: Shape): Shown[] {
  const isSummarised = sizeOf(shape) > SUMMARY_THRESHOLD;
  const edge = range(EDGE_ITEMS);
  return shape.map((extent) =>
    isSummarised && extent > 2 * EDGE_ITEMS
      ? [...edge, GAP, ...edge.map((index) => extent - EDGE_ITEMS + index)]
      : range(extent),
  );
}

function shownPositions(shape: Shape, shown: readonly Shown[]): number[] {
  return stridesOf(shape).reduce(
    (starts, stride, axis) =>
      starts.flatMap((start) =>
        shown[axis].flatMap((index) => (index === GAP ? [] : start + index * stride)),
      ),
    [0],
  );
}

function nest(shown: readonly Shown[], texts: Iterator<string>, axis: number): string {
  const inner = shown.length - 1 - axis;
  const indent = " ".repeat(axis + 1);
  const next = (): string => (inner === 0 ? texts.next().value : nest(shown, texts, axis + 1));
  const entries = shown[axis].map((index) => (index === GAP ? GAP : next()));
  if (inner > 0) return `[${entries.join("\n".repeat(inner) + indent)}]`;
  // Each axis takes one column for its opening bracket and one for its closing one.
  return `[${wrapLines(entries, LINE_WIDTH - 2 * shown.length).join(`\n${indent}`)}]`;
}

function wrapLines([first, ...words]: readonly string[], width: number): string[] {
  const lines: string[] = [];
  let line = first;
  for (const word of words) {
    const fits = line.length + 1 + word.length <= width;
    if (!fits) lines.push(line.trimEnd());
    line = fits ? `${line} ${word}` : word;
  }
  return [...lines, line];
}
