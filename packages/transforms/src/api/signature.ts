import {
  arrayOf,
  asValue,
  type Callable,
  collectLeaves,
  fail,
  flatten,
  isDebuggingNans,
  isLeaf,
  type Recording,
  rebuild,
  recordTree,
  type Structure,
  sameType,
  type TensorLike,
  type TensorType,
  typesOf,
  type Value,
} from "@cotangent/core";
import { checkArgnums } from "./tracing.ts";

export interface StaticOption {
  /** The arguments that are part of the signature, so that the function sees them as they are. */
  readonly staticArgnums?: number | readonly number[];
}

/** All that a trace depends on. */
export interface Signature {
  readonly structure: Structure;
  readonly types: readonly TensorType[];
  readonly hasSites: boolean;
}

export interface RecordedCall extends Recording {
  readonly signature: Signature;
  readonly values: readonly Value[];
}

/** Records a function of all its arguments but the static ones. */
export function recordCall(
  name: string,
  f: Callable,
  args: readonly unknown[],
  { staticArgnums = [] }: StaticOption = {},
): RecordedCall {
  const statics = checkArgnums(name, "staticArgnums", staticArgnums, args.length);
  const parts = args.map((argument, at) =>
    statics.includes(at) ? flattenStatic(name, argument, at) : flatten(name, argument),
  );
  const structure = arrayOf(parts.map((part) => part.structure));
  const values = parts.flatMap(({ leaves }) =>
    leaves.map((leaf) => asValue(name, leaf as TensorLike)),
  );
  const types = typesOf(values);
  const recording = recordTree(name, types, (inputs) =>
    f(...(rebuild(structure, inputs) as unknown[])),
  );
  return { ...recording, values, signature: { structure, types, hasSites: isDebuggingNans() } };
}

function flattenStatic(name: string, argument: unknown, position: number) {
  const flat = flatten(name, argument, (node) => typeof node !== "number" && isLeaf(node));
  if (flat.leaves.length === 0) return flat;
  return fail(
    "invalid-argument",
    `${name}: argument ${position} is static, but holds a tensor or a typed array. Static data is ` +
      "numbers, strings, booleans, functions and trees of them.",
  );
}

/** The first candidate whose signature these arguments have, with their values. */
export function findMatch<Candidate extends { readonly signature: Signature }>(
  candidates: readonly Candidate[],
  args: readonly unknown[],
): { readonly match: Candidate; readonly values: Value[] } | undefined {
  const hasSites = isDebuggingNans();
  let values: Value[] | undefined;
  for (const candidate of candidates) {
    const { signature } = candidate;
    const leaves: unknown[] = [];
    if (signature.hasSites !== hasSites || !collectLeaves(signature.structure, args, leaves))
      continue;
    // Whichever candidate finds them, the leaves are the same; and typed arrays are copied once.
    values ??= leaves.map((leaf) => asValue("jit", leaf as TensorLike));
    if (values.every(({ type }, at) => sameType(type, signature.types[at])))
      return { match: candidate, values };
  }
  return undefined;
}
