// Index tensors. Those that can be read are checked at once; the rest are made safe as they run.

import { fail } from "../../errors.ts";
import type { Builder } from "../../ir/builder.ts";
import type { Atom } from "../../ir/program.ts";
import { range, stridesOf } from "../../ir/shape.ts";
import { isInteger, showType, type TensorType } from "../../ir/types.ts";
import { readValue } from "../../runtime/read.ts";
import { fillLiteral, type HostValue, hostValue } from "../../runtime/storage.ts";
import type { Value } from "../../runtime/trace.ts";
import { isKnown } from "../known.ts";

/** The axis that an index walks. */
export interface IndexedAxis {
  readonly operation: string;
  readonly type: TensorType;
  readonly axis: number;
}

export function checkIndexType(operation: string, { type }: Value): void {
  if (isInteger(type.element) || type.element === "weak") return;
  fail(
    "dtype-mismatch",
    `${operation}: an index must hold integers, but got ${showType(type)}. Convert it with ` +
      'astype("int32").',
  );
}

export function checkWholeIndex(operation: string, index: number): void {
  if (Number.isInteger(index)) return;
  fail("invalid-index", `${operation}: the index ${index} is not a whole number. Round it first.`);
}

/** The position counted from the front, where `span` elements must fit from there on. */
export function checkPosition(along: IndexedAxis, index: number, span = 1): number {
  const { operation, type, axis } = along;
  checkWholeIndex(operation, index);
  const extent = type.shape[axis];
  const position = index < 0 ? index + extent : index + 0;
  if (position >= 0 && position + span <= extent) return position;
  const subject = span === 1 ? `the index ${index}` : `a slice of ${span} from ${index}`;
  return fail(
    "invalid-index",
    `${operation}: ${subject} is out of range for axis ${axis} of ${showType(type)}, which has ` +
      `${extent} positions.`,
  );
}

/** Known indices become `int32` positions that are in range. Others come back as they are. */
export function checkIndices(along: IndexedAxis, indices: Value): Value {
  const { operation, type, axis } = along;
  checkIndexType(operation, indices);
  if (!isKnown(indices)) {
    if (type.shape[axis] === 0 && !indices.type.shape.includes(0)) checkPosition(along, 0);
    return indices;
  }
  const { data } = readValue(operation, indices);
  const positions = hostValue({ shape: indices.type.shape, element: "int32" });
  for (let at = 0; at < data.length; at++) positions.data[at] = checkPosition(along, data[at]);
  return positions;
}

/** A position as data, so that one compiled program serves every position. */
export function positionValue(position: number): HostValue {
  return fillLiteral({ kind: "literal", value: position, type: { shape: [], element: "int32" } });
}

/** For each axis of a boolean mask, the positions of its true elements. */
export function positionsInMask({ data, type }: HostValue): HostValue[] {
  const hits = range(data.length).filter((at) => data[at] !== 0);
  return stridesOf(type.shape).map((stride, axis) => {
    const positions = hostValue({ shape: [hits.length], element: "int32" });
    positions.data.set(hits.map((at) => Math.floor(at / stride) % type.shape[axis]));
    return positions;
  });
}

/** A large `uint32` must stay too large, and not wrap to a count from the end. */
export function toInt32(builder: Builder, indices: Atom): Atom {
  const isUnsigned = indices.type.element === "uint32";
  const bounded = isUnsigned ? builder.apply("minimum", indices, 2 ** 31 - 1) : indices;
  return builder.convert(bounded, "int32");
}

/** Negative indices count from the end, once. The result may still be out of range. */
export function fromFront(builder: Builder, indices: Atom, extent: number): Atom {
  const whole = toInt32(builder, indices);
  return builder.select(builder.apply("less", whole, 0), builder.add(whole, extent), whole);
}

export function clampTo(builder: Builder, positions: Atom, last: number): Atom {
  return builder.apply("minimum", builder.apply("maximum", positions, 0), last);
}

export function isWithin(builder: Builder, positions: Atom, extent: number): Atom {
  const isAbove = builder.apply("lessEqual", 0, positions);
  return builder.apply("and", isAbove, builder.apply("less", positions, extent));
}
