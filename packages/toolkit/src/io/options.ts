// The arguments that the readers and writers share.

import { isPlainObject } from "@cotangent/core";
import { checkNumbers, expect, refuse, show, withDefaults } from "../arguments.ts";
import { bytesOf, LONE_SURROGATE } from "./bytes.ts";
import { quote } from "./fault.ts";

/** The contents of a file, as `readFile` or `response.arrayBuffer()` gives them. */
export type Bytes = Uint8Array | ArrayBuffer;

export interface LoadOptions {
  /** The most memory that the tensors may take, once unpacked and widened. 2 GiB by default. */
  readonly maxBytes?: number;
}

export interface ArchiveOptions extends LoadOptions {
  /** Reads only these arrays, each of which must be there. The rest may be of any type. */
  readonly names?: readonly string[];
}

const DEFAULT_MAX_BYTES = 2 ** 31;

export function checkBytes(operation: string, bytes: Bytes): Uint8Array {
  if (ArrayBuffer.isView(bytes)) return bytesOf(bytes);
  // By tag, because `instanceof` does not know the buffers of another realm.
  if (Object.prototype.toString.call(bytes) === "[object ArrayBuffer]")
    return new Uint8Array(bytes);
  return refuse(
    operation,
    `expected a file's bytes, but got ${show(bytes)}. Pass await readFile(path), or await ` +
      "response.arrayBuffer().",
  );
}

export function checkLoadOptions(operation: string, options?: LoadOptions): Required<LoadOptions> {
  const { maxBytes } = withDefaults(operation, options, { maxBytes: DEFAULT_MAX_BYTES });
  checkNumbers(operation, "0 or more", { maxBytes });
  return { maxBytes };
}

export function checkArchiveOptions(
  operation: string,
  options?: ArchiveOptions,
): ArchiveOptions & Required<LoadOptions> {
  const defaults = { maxBytes: undefined, names: undefined };
  const { maxBytes, names } = withDefaults(operation, options, defaults);
  const isList = Array.isArray(names) && names.every((name) => typeof name === "string");
  expect(operation, names === undefined || isList, "names must be an array of strings", names);
  return { ...checkLoadOptions(operation, { maxBytes }), names };
}

/** The entries that `names` asks for, or all of them. */
export function select<Entry>(
  operation: string,
  entries: ReadonlyMap<string, Entry>,
  names: readonly string[] | undefined,
): [string, Entry][] {
  if (names === undefined) return [...entries];
  const missing = names.filter((name) => !entries.has(name));
  if (missing.length === 0)
    return [...new Set(names)].map((name) => [name, entries.get(name) as Entry]);
  const present = [...entries.keys()].slice(0, 20).map(quote).join(", ") || "nothing";
  const more = entries.size > 20 ? ` and ${entries.size - 20} more` : "";
  const why = `the file lacks ${missing.map(quote).join(", ")}. It holds ${present}${more}.`;
  return refuse(operation, why, "invalid-file");
}

/** The entries of an object whose keys will be names in a file. */
export function namedEntries<Entry>(
  operation: string,
  record: Readonly<Record<string, Entry>>,
): [string, Entry][] {
  const rule = "expected a plain object, such as { x, y }";
  expect(operation, isPlainObject(record), rule, record);
  for (const name of Object.keys(record)) {
    expect(operation, !LONE_SURROGATE.test(name), "a name must be well-formed Unicode", name);
  }
  return Object.entries(record);
}
