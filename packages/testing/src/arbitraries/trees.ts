import { checkOptions, describe, fail, type Tensor } from "@cotangent/core";
import type { Arbitrary } from "fast-check";
import { checkCounts } from "../counts.ts";
import { fastCheck, isArbitrary } from "../fast-check.ts";
import { tensor } from "./tensors.ts";

export type RandomTree<Leaf> =
  | Leaf
  | RandomTree<Leaf>[]
  | Map<string | number, RandomTree<Leaf>>
  | { [key: string]: RandomTree<Leaf> | null };

export interface TreeOptions {
  /** The most levels of containers. Default 3. */
  readonly maxDepth?: number;
}

const KEYS = ["a", "b", "weights", "two words"];

/** Nested arrays, objects and `Map`s, with at least one leaf and now and then a `null`. */
export function tree<Leaf = Tensor>(
  leaf?: Arbitrary<Leaf>,
  options: TreeOptions = {},
): Arbitrary<RandomTree<Leaf>> {
  const fc = fastCheck();
  const leaves = leaf ?? (tensor() as Arbitrary<Leaf>);
  if (!isArbitrary(leaves)) {
    fail(
      "invalid-argument",
      `arb.tree: expected an arbitrary for the leaves, such as arb.tensor(), but got ${describe(leaves)}.`,
    );
  }
  checkOptions("arb.tree", options, ["maxDepth"]);
  const { maxDepth = 3 } = options;
  checkCounts("arb.tree", 0, { maxDepth });
  if (maxDepth === 0) return leaves;
  const children = fc.array(tree(leaves, { maxDepth: maxDepth - 1 }), {
    minLength: 1,
    maxLength: 3,
  });
  const keys = fc.shuffledSubarray(KEYS, { minLength: KEYS.length });
  const entries = fc
    .tuple(children, keys)
    .map(([values, names]) => values.map((value, at) => [names[at], value] as const));
  return fc.oneof(
    { withCrossShrink: true },
    { arbitrary: leaves, weight: 3 },
    children,
    entries.map((pairs) => Object.fromEntries(pairs)),
    entries.map((pairs) => ({ ...Object.fromEntries(pairs), absent: null })),
    entries.map((pairs) => new Map(pairs)),
  );
}
