import { fail } from "../errors.ts";
import { sameShape, showShape, sizeOf } from "../ir/shape.ts";
import { type ElementType, isFloat, showType, typesOf } from "../ir/types.ts";
import { stage } from "../runtime/trace.ts";
import { asValue, type Tensor, type TensorLike, wrap } from "../tensor.ts";
import { flatten as flattenTree } from "./flatten.ts";
import { countLeaves, type Structure, unflatten as unflattenTree } from "./structure.ts";
import type { Leaf, Replaced, TensorTree } from "./types.ts";
import { type Callable, checkFunction, checkStructure, flattenValues, rebuild } from "./values.ts";

export { type RegisterOptions, register } from "./registry.ts";

declare const PHANTOM: unique symbol;

/** A tree without its leaves. Only `unflatten` can look inside. */
export interface Definition<Tree = unknown> {
  readonly [PHANTOM]: Tree;
}

/**
 * The tree's leaves as tensors, in the order of sorted keys.
 *
 * @example
 * ```ts
 * import { tree } from "cotangent";
 *
 * tree.leaves({ b: 2, a: 1, label: "static" }).map((leaf) => leaf.item()); // [1, 2]
 * ```
 */
export function leaves(tree: unknown): Tensor[] {
  return flattenValues("tree.leaves", tree).values.map(wrap);
}

/**
 * The tree's leaves, and what `unflatten` needs to put it together again.
 *
 * @example
 * ```ts
 * import { tree } from "cotangent";
 *
 * const [leaves, definition] = tree.flatten({ slope: 2, bias: 1 });
 * tree.unflatten(definition, leaves.map((leaf) => leaf.neg())).slope.item(); // -2
 * ```
 */
export function flatten<Tree>(tree: Tree): [leaves: Tensor[], definition: Definition<Tree>] {
  const { values, structure } = flattenValues("tree.flatten", tree);
  return [values.map(wrap), structure as unknown as Definition<Tree>];
}

/**
 * The tree that `flatten` took apart, with these elements for its leaves.
 *
 * @example
 * ```ts
 * import { tree } from "cotangent";
 *
 * const [, definition] = tree.flatten({ a: 1, b: [2] });
 * tree.unflatten(definition, ["x", "y"]); // { a: "x", b: ["y"] }
 * ```
 */
export function unflatten<Tree, Element>(
  definition: Definition<Tree>,
  elements: readonly Element[],
): Mapped<Tree, Element> {
  const structure = definition as unknown as Structure;
  if (typeof structure?.kind !== "string" || !Array.isArray(elements)) {
    fail(
      "invalid-argument",
      "tree.unflatten: expected a definition from tree.flatten, then leaves.",
    );
  }
  if (countLeaves(structure) !== elements.length) {
    fail(
      "tree-mismatch",
      `tree.unflatten: the tree has ${countLeaves(structure)} leaves, but got ${elements.length}.`,
    );
  }
  return unflattenTree(structure, elements) as Mapped<Tree, Element>;
}

type Mapped<Tree, Element> = [Element] extends [Tensor]
  ? TensorTree<Tree>
  : Replaced<Tree, Leaf, Element>;

/**
 * Applies `f` to the matching leaves, as tensors, of trees that have one structure.
 *
 * @example
 * ```ts
 * import { np, tree } from "cotangent";
 *
 * const params = { slope: np.array([1, 2]), bias: 3 };
 * const moved = tree.map((p, step) => p.sub(step), params, { slope: 1, bias: 1 });
 * moved.slope.toArray(); // [0, 1]
 * ```
 */
export function map<Tree, Element>(
  f: (leaf: Tensor, ...others: Tensor[]) => Element,
  tree: Tree,
  ...others: readonly unknown[]
): Mapped<Tree, Element> {
  const apply: Callable = checkFunction("tree.map", f);
  const [first, ...rest] = [tree, ...others].map((each) => flattenTree("tree.map", each));
  for (const [at, { structure }] of rest.entries()) {
    checkStructure("tree.map", `tree ${at + 2}`, first.structure, structure);
  }
  const tensorOf = (leaf: unknown) => wrap(asValue("tree.map", leaf as TensorLike));
  const results = first.leaves.map((leaf, at) =>
    apply(tensorOf(leaf), ...rest.map((other) => tensorOf(other.leaves[at]))),
  );
  return unflattenTree(first.structure, results) as Mapped<Tree, Element>;
}

/**
 * All the tree's elements as one vector, and the function that turns such a vector back into a
 * tree. Leaves of different dtypes meet in one that holds them all, and get their own back.
 *
 * @example
 * ```ts
 * import { np, tree } from "cotangent";
 *
 * const [flat, unravel] = tree.ravel({ bias: 1, slope: np.array([2, 3]) });
 * flat.toArray(); // [1, 2, 3]
 * unravel(flat.mul(10)).slope.toArray(); // [20, 30]
 * ```
 */
export function ravel<Tree>(
  tree: Tree,
): [flat: Tensor, unravel: (flat: TensorLike) => TensorTree<Tree>] {
  const { values, structure } = flattenValues("tree.ravel", tree);
  const types = typesOf(values);
  const sizes = types.map(({ shape }) => sizeOf(shape));
  const element = commonElement(new Set(types.map((type) => type.element)));
  const [flat] = stage(values, (builder, atoms) => {
    const pieces = atoms.map((atom, at) =>
      builder.reshape(builder.convert(atom, element), [sizes[at]]),
    );
    if (pieces.length === 0) return [{ kind: "literal", value: 0, type: { shape: [0], element } }];
    return [pieces.length === 1 ? pieces[0] : builder.concatenate(pieces, 0)];
  });
  const { shape } = flat.type;
  const unravel = (data: TensorLike) => {
    const vector = asValue("unravel", data);
    if (!sameShape(vector.type.shape, shape)) {
      const met = showType(vector.type);
      fail("shape-mismatch", `unravel: expected shape ${showShape(shape)}, but got ${met}.`);
    }
    const pieces = stage([vector], (builder, [whole]) => {
      let end = 0;
      return types.map((type, at) => {
        end += sizes[at];
        const piece = builder.sliceAxis(whole, 0, end - sizes[at], sizes[at]);
        return builder.convert(builder.reshape(piece, type.shape), type.element);
      });
    });
    return rebuild(structure, pieces) as TensorTree<Tree>;
  };
  return [wrap(flat), unravel];
}

function commonElement(elements: ReadonlySet<ElementType>): ElementType {
  if (elements.size === 1) return [...elements][0];
  if (elements.has("float64")) return "float64";
  // A float32 could not hold every integer.
  return elements.has("float32") && [...elements].every(isFloat) ? "float32" : "weak";
}
