// The tree of a version 1 checkpoint, as JSON. Files outlive releases: what a node means here
// never changes, and a new kind of node needs a new version. docs/files.md is the specification.

import { crc32, encodeText } from "./bytes.ts";
import type { FormatName } from "./formats.ts";
import type { StoredArray } from "./stored.ts";

/** What JSON holds exactly stands for itself. Anything else is a list that starts with its kind. */
export type Node =
  | null
  | boolean
  | number
  | string
  | readonly ["undefined"]
  | readonly ["number", "NaN" | "Infinity" | "-Infinity" | "-0"]
  | readonly ["bigint", string]
  | readonly ["tensor" | "weak", name: string]
  | readonly ["typed", name: string, type: string]
  | readonly ["array", readonly Node[]]
  | readonly ["object" | "map", readonly (readonly [key: Node, value: Node])[]]
  | readonly ["class", name: string, contents: Node];

export const VERSION = "1";

/** The keys of the safetensors metadata. */
export const FIELDS = {
  version: "cotangent.version",
  tree: "cotangent.tree",
  checksum: "cotangent.crc32",
} as const;

type TypedArrayKind = readonly [FormatName, new (buffer: ArrayBuffer) => ArrayBufferView];

export const TYPED_ARRAYS: ReadonlyMap<unknown, TypedArrayKind> = new Map<string, TypedArrayKind>([
  ["Int8Array", ["I8", Int8Array]],
  ["Uint8Array", ["U8", Uint8Array]],
  ["Uint8ClampedArray", ["U8", Uint8ClampedArray]],
  ["Int16Array", ["I16", Int16Array]],
  ["Uint16Array", ["U16", Uint16Array]],
  ["Int32Array", ["I32", Int32Array]],
  ["Uint32Array", ["U32", Uint32Array]],
  ["BigInt64Array", ["I64", BigInt64Array]],
  ["BigUint64Array", ["U64", BigUint64Array]],
  ["Float32Array", ["F32", Float32Array]],
  ["Float64Array", ["F64", Float64Array]],
]);

/** It covers what the file means and not its layout, so another writer may reorder the arrays. */
export function checksumOf(tree: string, arrays: ReadonlyMap<string, StoredArray>): string {
  const parts = [...arrays]
    .sort(([one], [other]) => (one < other ? -1 : 1))
    .flatMap(([name, { format, shape, bytes }]) => [
      encodeText(`${name}:${format}[${shape.join(",")}]`),
      bytes,
    ]);
  return crc32([encodeText(tree), ...parts])
    .toString(16)
    .padStart(8, "0");
}
