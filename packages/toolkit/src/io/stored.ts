// Between tensors and arrays as they lie in a file.

import {
  asValue,
  type HostValue,
  hostValue,
  MAX_ELEMENTS,
  MAX_RANK,
  readValue,
  sizeOf,
  wrap,
} from "@cotangent/core";
import type { Shape, Tensor, TensorLike } from "@cotangent/core/public";
import { map, right } from "fp-ts/Either";
import { bytesOf, viewOf } from "./bytes.ts";
import { invalid, type Parsed, tooLarge, unsupported } from "./fault.ts";
import { FORMAT_OF, FORMATS, type FormatName } from "./formats.ts";

export interface StoredArray {
  readonly format: FormatName;
  readonly shape: Shape;
  readonly bytes: Uint8Array;
  readonly isBigEndian?: boolean;
  /** Whether the first axis varies fastest. */
  readonly isFortran?: boolean;
}

export function isCount(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0;
}

export function parseShape(shape: unknown): Parsed<Shape> {
  if (!Array.isArray(shape) || !shape.every(isCount)) {
    return invalid("the shape is not a list of whole numbers.");
  }
  if (shape.length > MAX_RANK) {
    return tooLarge(`the array has ${shape.length} axes, and the limit is ${MAX_RANK}.`);
  }
  return sizeOf(shape) <= MAX_ELEMENTS && shape.every((extent) => extent <= MAX_ELEMENTS)
    ? right(shape.map(Math.abs))
    : tooLarge(`the shape [${shape.join(", ")}] is past the limit of ${MAX_ELEMENTS} elements.`);
}

export function storedBytes(format: FormatName, shape: Shape): number {
  return sizeOf(shape) * FORMATS[format].width;
}

/** The memory that the array will take as a tensor. */
export function tensorBytes({ format, shape }: Pick<StoredArray, "format" | "shape">): number {
  return storedBytes(FORMAT_OF[FORMATS[format].dtype], shape);
}

export function checkBudget(needed: number, maxBytes: number): Parsed<number> {
  if (needed <= maxBytes) return right(needed);
  return tooLarge(
    `the arrays need ${needed} bytes, and the limit is ${maxBytes}. If you trust the file, raise ` +
      "the option maxBytes.",
  );
}

/** It shares the tensor's memory, and so must only be read. */
export function store(operation: string, tensor: TensorLike): StoredArray {
  const { type, data } = readValue(operation, asValue(operation, tensor));
  const format = FORMAT_OF[type.element === "weak" ? "float64" : type.element];
  return { format, shape: type.shape, bytes: bytesOf(data) };
}

export function toTensor(array: StoredArray, isWeak = false): Parsed<Tensor> {
  const element = isWeak ? "weak" : FORMATS[array.format].dtype;
  return map(wrap)(fill(hostValue({ shape: array.shape, element }), array));
}

function fill(target: HostValue, array: StoredArray): Parsed<HostValue> {
  const { format, shape, bytes, isBigEndian, isFortran } = array;
  const { width, dtype, read } = FORMATS[format];
  const { data } = target;
  if (format === FORMAT_OF[dtype] && format !== "BOOL" && !isBigEndian && !isFortran) {
    bytesOf(data).set(bytes);
    return right(target);
  }
  const view = viewOf(bytes);
  const nextPosition = isFortran ? columnMajorPositions(shape) : undefined;
  for (let index = 0; index < data.length; index++) {
    const value = read(view, index * width, !isBigEndian);
    const position = nextPosition?.() ?? index;
    data[position] = Number(value);
    if (typeof value === "bigint" && data[position] !== Number(value)) {
      return unsupported(
        `the 64-bit integer ${value} does not fit ${dtype}, and there are no wider integers. ` +
          "Save the array as float64, or subtract an offset first.",
      );
    }
  }
  return right(target);
}

/** Counts through the elements with the first axis fastest, giving each one's row-major position. */
function columnMajorPositions(shape: Shape): () => number {
  const strides = shape.map((_, axis) => sizeOf(shape.slice(axis + 1)));
  const index = shape.map(() => 0);
  let next = 0;
  return () => {
    const position = next;
    for (let axis = 0; axis < shape.length; axis++) {
      next += strides[axis];
      if (++index[axis] < shape[axis]) break;
      next -= strides[axis] * shape[axis];
      index[axis] = 0;
    }
    return position;
  };
}
