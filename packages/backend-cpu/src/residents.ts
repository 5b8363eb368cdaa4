import { type Buffer, bytesOf, type Demand, type Layout, layOut } from "@cotangent/compiler";
import type { TypedArray } from "@cotangent/core";

// Tensors never change, so a large input that is still in the arena from the last call need not be
// copied again. That matters most for a data set from which each step takes a few rows.

const MIN_RESIDENT_BYTES = 64 * 1024;

export function isResident(input: Buffer): boolean {
  return bytesOf(input) >= MIN_RESIDENT_BYTES;
}

/** Large inputs go last, where neither this program nor any smaller one writes. */
export function layOutArena(demand: Demand): Layout {
  return layOut({ ...demand, apart: demand.inputs.filter(isResident) });
}

/** Numbers stand in for the arrays, since even a weak reference would keep one alive for a while. */
const numbers = new WeakMap<TypedArray, number>();
let nextNumber = 0;

/** What each port holds, for the programs whose ports have not been overwritten. */
const contents = new Map<TypedArray, { readonly owner: object; readonly number: number }>();

/** Forgets the inputs of other programs that this one may overwrite. */
export function claimArena(owner: object, bytes: number): void {
  if (contents.size === 0) return;
  for (const [port, content] of contents) {
    if (content.owner !== owner && port.byteOffset < bytes) contents.delete(port);
  }
}

export function fillResident(owner: object, port: TypedArray, data: TypedArray): void {
  const number = numbers.get(data) ?? nextNumber++;
  if (contents.get(port)?.number === number) return;
  port.set(data);
  numbers.set(data, number);
  contents.set(port, { owner, number });
}
