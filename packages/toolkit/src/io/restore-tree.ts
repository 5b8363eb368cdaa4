// From the nodes and arrays of a checkpoint back to a tree.

import { MAX_TREE_DEPTH, registrationNamed } from "@cotangent/core";
import { refuse } from "../arguments.ts";
import { orThrow, quote } from "./fault.ts";
import { TYPED_ARRAYS } from "./nodes.ts";
import { type StoredArray, toTensor } from "./stored.ts";

const SPECIAL_NUMBERS: readonly unknown[] = ["NaN", "Infinity", "-Infinity", "-0"];

export function restoreTree(
  operation: string,
  root: unknown,
  arrays: ReadonlyMap<string, StoredArray>,
): unknown {
  // Each array is used once, so a small file cannot ask for a great deal of memory.
  const unused = new Map(arrays);
  const malformed = (why: string): never =>
    refuse(operation, `the checkpoint's tree is malformed: ${why}.`, "invalid-file");

  function take(name: unknown, format?: string): StoredArray {
    const array = unused.get(text(name)) ?? malformed(`it has no array for ${quote(text(name))}`);
    unused.delete(text(name));
    if (format === undefined || array.format === format) return array;
    return malformed(`${quote(text(name))} is not ${format}`);
  }

  function text(value: unknown): string {
    return typeof value === "string" ? value : malformed("a name is not a string");
  }

  function list(value: unknown): unknown[] {
    return Array.isArray(value) ? value : malformed("a node is not a list");
  }

  const pairs = (value: unknown) => list(value).map(list);

  function restore(node: unknown, depth: number): unknown {
    if (node === null || ["boolean", "number", "string"].includes(typeof node)) return node;
    if (depth > MAX_TREE_DEPTH) malformed(`it is over ${MAX_TREE_DEPTH} levels deep`);
    const child = (inner: unknown) => restore(inner, depth + 1);
    const [kind, first, second] = list(node);
    switch (kind) {
      case "undefined":
        return undefined;
      case "number":
        return SPECIAL_NUMBERS.includes(first) ? Number(first) : malformed("a number is misspelt");
      case "bigint":
        return /^-?\d+$/.test(text(first))
          ? BigInt(text(first))
          : malformed("a bigint is misspelt");
      case "tensor":
        return orThrow(operation, toTensor(take(first)));
      case "weak":
        return orThrow(operation, toTensor(take(first, "F64"), true));
      case "typed": {
        const [format, TypedArray] = TYPED_ARRAYS.get(second) ?? malformed("a type is unknown");
        return new TypedArray(take(first, format).bytes.slice().buffer);
      }
      case "array":
        return list(first).map(child);
      case "object":
        return Object.fromEntries(pairs(first).map(([key, value]) => [text(key), child(value)]));
      case "map":
        return new Map(pairs(first).map(([key, value]) => [child(key), child(value)]));
      case "class":
        return instanceOf(operation, text(first), child(second));
      default:
        return malformed(`no node is of the kind ${quote(text(kind))}`);
    }
  }

  return restore(root, 0);
}

function instanceOf(operation: string, name: string, contents: unknown): object {
  const registration = registrationNamed(name);
  if (registration !== undefined) return registration.unflatten(contents);
  return refuse(
    operation,
    `the checkpoint holds an instance of ${quote(name)}, and no class is registered by that name. ` +
      `Call tree.register(TheClass, { name: ${quote(name)} }) first.`,
    "tree-mismatch",
  );
}
