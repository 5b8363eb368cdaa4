// Checks of the static arguments that users pass: options, dtypes, shapes and axes.

import { fail } from "../errors.ts";
import { checkSize } from "../ir/limits.ts";
import { type Axes, range, type Shape, showShape, sizeOf } from "../ir/shape.ts";
import { type DType, type ElementType, showType, type TensorType } from "../ir/types.ts";

/** A shape, or the length of a vector. */
export type ShapeLike = number | Shape;

/** One axis, several, or all of them (`null` or nothing). Negative axes count from the end. */
export type AxisLike = number | Axes | null;

export const MAX_RANK = 64;

const DTYPES: readonly unknown[] = ["bool", "int32", "uint32", "float32", "float64"];

/** Anything at all, briefly, for a message. */
export function describe(value: unknown, depth = 0): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 60));
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) {
    if (value.length > 8 || depth > 1) return `an array of length ${value.length}`;
    return `[${Array.from(value, (entry) => describe(entry, depth + 1)).join(", ")}]`;
  }
  if (isTensor(value)) return `a tensor of shape ${showShape(value.shape)}`;
  if (isPlainObject(value)) return `an object { ${Object.keys(value).slice(0, 4).join(", ")} }`;
  return `an instance of ${value.constructor?.name}`;
}

/** By its looks, since `Tensor` is built on this module. */
function isTensor(value: unknown): value is { readonly shape: Shape } {
  return typeof value === "object" && value !== null && "toTypedArray" in value && "shape" in value;
}

/** A tensor where a size belongs is most often a number that was passed through `jit`. */
function staticHint(value: unknown): string {
  if (![value].flat().some(isTensor)) return "";
  return " Sizes are JavaScript numbers: under jit, close over them or list them in staticArgnums.";
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Refuses unknown keys, since a misspelt option would otherwise be ignored in silence. */
export function checkOptions<Options extends object>(
  operation: string,
  options: Options | undefined,
  keys: readonly (keyof Options & string)[],
): Partial<Options> {
  if (options === undefined) return {};
  const known = `{ ${keys.join(", ")} }`;
  if (!isPlainObject(options)) {
    const met = describe(options);
    fail("invalid-argument", `${operation}: expected the options ${known}, but got ${met}.`);
  }
  const unknown = Object.keys(options).find((key) => !keys.some((each) => each === key));
  if (unknown === undefined) return options;
  return fail(
    "invalid-argument",
    `${operation}: there is no option ${describe(unknown)}. The options are ${known}.`,
  );
}

export function checkDType(operation: string, dtype: DType): DType {
  if (DTYPES.includes(dtype)) return dtype;
  const known = DTYPES.map((each) => describe(each)).join(", ");
  return fail("invalid-argument", `${operation}: ${describe(dtype)} is not a dtype. Use ${known}.`);
}

/** The requested dtype, or `fallback` if there is none. */
export function elementOr(
  operation: string,
  dtype: DType | undefined,
  fallback: ElementType,
): ElementType {
  return dtype === undefined ? fallback : checkDType(operation, dtype);
}

export function checkInteger(
  operation: string,
  name: string,
  value: number,
  least: number = Number.NEGATIVE_INFINITY,
): number {
  if (Number.isSafeInteger(value) && value >= least) return value + 0;
  const bound = Number.isFinite(least) ? ` of at least ${least}` : "";
  return fail(
    "invalid-argument",
    `${operation}: ${name} must be a whole number${bound}, but got ${describe(value)}.${staticHint(value)}`,
  );
}

export function checkFinite(operation: string, name: string, value: number): number {
  if (Number.isFinite(value)) return value;
  return fail(
    "invalid-argument",
    `${operation}: ${name} must be a finite JavaScript number, but got ${describe(value)}.`,
  );
}

export function checkFlag(operation: string, name: string, value: boolean): boolean {
  if (typeof value === "boolean") return value;
  return fail(
    "invalid-argument",
    `${operation}: ${name} must be true or false, but got ${describe(value)}.`,
  );
}

/** A copy of the shape, so that the caller cannot change it later. */
export function checkShape(operation: string, shape: ShapeLike): Shape {
  const extents: unknown = typeof shape === "number" ? [shape] : shape;
  if (!Array.isArray(extents) || extents.length > MAX_RANK || ![...extents].every(isExtent)) {
    fail(
      "invalid-argument",
      `${operation}: a shape is a list of at most ${MAX_RANK} whole numbers, none negative, such ` +
        `as [2, 3], but got ${describe(shape)}.${staticHint(shape)}`,
    );
  }
  checkSize(operation, extents);
  return extents.map(Math.abs);
}

function isExtent(extent: number): boolean {
  return Number.isInteger(extent) && extent >= 0;
}

/** The shape with as many elements as `type`, where one extent may be −1 for "whatever fits". */
export function resolveShape(operation: string, type: TensorType, requested: ShapeLike): Shape {
  const listed = typeof requested === "number" ? [requested] : requested;
  const free = Array.isArray(listed) ? listed.indexOf(-1) : -1;
  const known = checkShape(operation, free < 0 ? listed : listed.with(free, 1));
  const [size, knownSize] = [sizeOf(type.shape), sizeOf(known)];
  if (free < 0 && size === knownSize) return known;
  if (free >= 0 && size % knownSize === 0) return known.with(free, size / knownSize);
  return fail(
    "shape-mismatch",
    `${operation}: the ${size} elements of ${showType(type)} do not fill the shape ` +
      `${showShape(listed)}. Keep the size, or leave one extent as -1.`,
  );
}

/** An axis counted from the front. `rank` differs from the tensor's where axes are being added. */
export function checkAxis(
  operation: string,
  axis: number,
  type: TensorType,
  rank: number = type.shape.length,
): number {
  if (Number.isInteger(axis) && axis >= -rank && axis < rank) return (axis + rank) % rank;
  const valid = rank === 0 ? "A scalar has no axes" : `Use one from ${-rank} to ${rank - 1}`;
  const hint = isPlainObject(axis) ? " The axis is positional, and options come after it." : "";
  return fail(
    "invalid-axis",
    `${operation}: ${describe(axis)} is not an axis for ${showType(type)}. ${valid}.${hint}`,
  );
}

/** Distinct axes counted from the front, in the order given. No axis means every axis. */
export function checkAxes(
  operation: string,
  axis: AxisLike | undefined,
  type: TensorType,
  rank: number = type.shape.length,
): number[] {
  if (axis === undefined || axis === null) return range(rank);
  const listed: Axes = Array.isArray(axis) ? axis : [axis];
  const axes = Array.from(listed, (each) => checkAxis(operation, each, type, rank));
  if (new Set(axes).size === axes.length) return axes;
  return fail(
    "invalid-axis",
    `${operation}: ${showShape(listed)} names an axis of ${showType(type)} twice.`,
  );
}

export function checkChoice<Choice extends string | number | boolean>(
  operation: string,
  name: string,
  value: Choice,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value)) return value;
  const known = choices.map((choice) => describe(choice)).join(", ");
  return fail(
    "invalid-argument",
    `${operation}: ${name} must be one of ${known}, but got ${describe(value)}.`,
  );
}

export function checkList<Entry>(operation: string, tensors: readonly Entry[]): readonly Entry[] {
  if (Array.isArray(tensors)) return tensors;
  return fail(
    "invalid-argument",
    `${operation}: expected one array of tensors, as in ${operation}([x, y]), but got ` +
      `${describe(tensors)}.`,
  );
}
