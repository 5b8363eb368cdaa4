// Turns JavaScript data into values.

import { fail } from "./errors.ts";
import { checkSize } from "./ir/limits.ts";
import { literal } from "./ir/program.ts";
import { type Shape, showShape } from "./ir/shape.ts";
import { castNumber, type DType, type ElementType, isInteger } from "./ir/types.ts";
import { describe, MAX_RANK, type ShapeLike } from "./ops/arguments.ts";
import { checkRepresentable, joinElements } from "./ops/promotion.ts";
import { allocateCopy, type HostValue, hostValue, type TypedArray } from "./runtime/storage.ts";
import type { Value } from "./runtime/trace.ts";

/** The typed arrays that can become tensors. Integers of 8 and 16 bits widen to `int32`. */
export type NumericArray =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

export interface DTypeOptions {
  readonly dtype?: DType;
}

export interface DataOptions extends DTypeOptions {
  /** Arranges the elements in this shape. One extent may be −1. */
  readonly shape?: ShapeLike;
}

// Keyed by tag, because `instanceof` does not know the arrays of another realm.
const ARRAY_DTYPES: ReadonlyMap<unknown, DType> = new Map([
  ["Int8Array", "int32"],
  ["Uint8Array", "int32"],
  ["Uint8ClampedArray", "int32"],
  ["Int16Array", "int32"],
  ["Uint16Array", "int32"],
  ["Int32Array", "int32"],
  ["Uint32Array", "uint32"],
  ["Float16Array", "float32"],
  ["Float32Array", "float32"],
  ["Float64Array", "float64"],
]);

function arrayDType(data: unknown): DType | undefined {
  if (!ArrayBuffer.isView(data)) return undefined;
  return ARRAY_DTYPES.get((data as NumericArray)[Symbol.toStringTag]);
}

function isNumericArray(data: unknown): data is NumericArray {
  return arrayDType(data) !== undefined;
}

/** A copy of a number, a boolean, a typed array or nested arrays of them. Numbers are weak. */
export function valueFromData(
  operation: string,
  data: unknown,
  { dtype }: DTypeOptions = {},
): Value {
  const shape = nestedShape(operation, data);
  const natural = survey(operation, data, shape, []) ?? "weak";
  const element = dtype ?? natural;
  if (shape.length === 0) {
    return literal(castEntry(operation, Number(data), element), { shape, element });
  }
  if (arrayDType(data) === element) {
    const copy = allocateCopy(element, data as TypedArray);
    return { kind: "host", type: { shape, element }, data: copy };
  }
  const result = hostValue({ shape, element });
  copyRows(operation, data as Rows, result, 0);
  return result;
}

type Rows = NumericArray | readonly (Rows | number | boolean)[];

function isRows(data: unknown): data is Rows {
  return Array.isArray(data) || isNumericArray(data);
}

/** The shape that the first entry at each depth suggests. */
export function nestedShape(operation: string, data: unknown): Shape {
  const shape: number[] = [];
  for (let rows = data; isRows(rows); rows = rows[0]) {
    if (shape.push(rows.length) <= MAX_RANK) continue;
    fail(
      "limit-exceeded",
      `${operation}: the arrays are nested more than ${MAX_RANK} deep. Does one contain itself?`,
    );
  }
  checkSize(operation, shape);
  return shape;
}

/** Checks that the data at `path` fits `shape`, and gives its element type unless it is empty. */
function survey(
  operation: string,
  data: unknown,
  shape: Shape,
  path: number[],
): ElementType | undefined {
  const length: number | undefined = shape[path.length];
  if (length === undefined && typeof data === "number") return "weak";
  if (length === undefined && typeof data === "boolean") return "bool";
  if (!isRows(data) || data.length !== length) return refuse(operation, data, shape, path);
  if (!Array.isArray(data) && path.length === shape.length - 1) return arrayDType(data);
  let element: ElementType | undefined;
  for (let index = 0; index < length; index++) {
    path.push(index);
    const own = survey(operation, data[index], shape, path);
    path.pop();
    if (own !== undefined && own !== element)
      element = joinElements(operation, element ?? own, own);
  }
  return element;
}

function refuse(operation: string, data: unknown, shape: Shape, path: readonly number[]): never {
  const place = path.map((index) => `[${index}]`).join("");
  if (isRows(data) || typeof data === "number" || typeof data === "boolean") {
    const met = isRows(data) ? `has length ${data.length}` : `is ${data}`;
    fail(
      "ragged-array",
      `${operation}: the nested arrays are ragged. Their first entries have shape ` +
        `${showShape(shape)}, but the entry at ${place} ${met}. Pad the rows to one length.`,
    );
  }
  return fail(
    "invalid-argument",
    `${operation}: expected a tensor, a number, a boolean, a typed array or nested arrays of ` +
      `them, but got ${describe(data)}${place === "" ? "" : ` at ${place}`}.${adviceFor(data)}`,
  );
}

function adviceFor(data: unknown): string {
  const isWide = data instanceof BigInt64Array || data instanceof BigUint64Array;
  if (isWide || typeof data === "bigint") return " There are no 64-bit integers: use Number().";
  return data instanceof Promise ? " Is an await missing?" : "";
}

/** Writes the elements from `start` on, and returns the position after them. */
function copyRows(operation: string, rows: Rows, target: HostValue, start: number): number {
  const { data, type } = target;
  const own = arrayDType(rows);
  const storesExactly =
    own !== undefined && type.element !== "bool" && (isInteger(own) || !isInteger(type.element));
  if (storesExactly) {
    data.set(rows as NumericArray, start);
    return start + rows.length;
  }
  let next = start;
  for (let index = 0; index < rows.length; index++) {
    const entry = rows[index];
    if (typeof entry === "object") next = copyRows(operation, entry, target, next);
    else data[next++] = castEntry(operation, Number(entry), type.element);
  }
  return next;
}

function castEntry(operation: string, entry: number, element: ElementType): number {
  if (isInteger(element)) checkRepresentable(operation, Math.trunc(entry), element);
  return castNumber(entry, element);
}
