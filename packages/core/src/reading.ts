// Turns values back into JavaScript data.

import { fail } from "./errors.ts";
import { sizeOf } from "./ir/shape.ts";
import { dtypeOf, showType } from "./ir/types.ts";
import { readValue } from "./runtime/read.ts";
import { allocateAlone, type TypedArray } from "./runtime/storage.ts";
import type { Value } from "./runtime/trace.ts";

/** An element, or arrays of them nested to any depth. */
export type NestedArray = number | boolean | NestedArray[];

export function readItem(value: Value): number | boolean {
  const { type } = value;
  if (sizeOf(type.shape) !== 1) {
    fail(
      "shape-mismatch",
      `item: needs a tensor of one element, but got ${showType(type)}. Use toArray(), pick an ` +
        "element with get(), or reduce it first, as with sum(), np.all or np.any.",
    );
  }
  const element = readValue("item", value).data[0];
  return type.element === "bool" ? element !== 0 : element;
}

/** A copy of the elements, with a buffer of its own. */
export function readFlat(value: Value): TypedArray {
  if (value.kind !== "literal") {
    const { type, data } = readValue("toTypedArray", value);
    return allocateAlone(dtypeOf(type.element), data);
  }
  const zeros = allocateAlone(dtypeOf(value.type.element), sizeOf(value.type.shape));
  return Object.is(value.value, 0) ? zeros : zeros.fill(value.value);
}

export function readNested(operation: string, value: Value): NestedArray {
  const { data, type } = readValue(operation, value);
  const isBoolean = type.element === "bool";
  let next = 0;
  const read = (axis: number): NestedArray => {
    if (axis === type.shape.length) return isBoolean ? data[next++] !== 0 : data[next++];
    const entries: NestedArray[] = [];
    for (let index = 0; index < type.shape[axis]; index++) entries.push(read(axis + 1));
    return entries;
  };
  return read(0);
}

export function refuseCoercion({ type }: Value): never {
  return fail(
    "numeric-coercion",
    `A ${showType(type)} tensor was used as a JavaScript number, which would lose its derivative. ` +
      "For x + y, x - y, x * y, x / y and x ** y, write x.add(y), x.sub(y), x.mul(y), x.div(y) " +
      "and x.pow(y); for x < y, x.lt(y); for Math.sin(x), np.sin(x). To read the number use " +
      "x.item(), and for text use String(x) or a template string.",
  );
}
