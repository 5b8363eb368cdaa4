import type { NumericArray } from "../data.ts";
import type { Tensor } from "../tensor.ts";

/** What transforms turn into a tensor. */
export type Leaf = Tensor | number | NumericArray;

declare const STATIC: unique symbol;

/** Marks the type of something that a registered class keeps out of its leaves. */
export interface StaticData {
  readonly [STATIC]: true;
}

type Static =
  StaticData | string | boolean | null | undefined | ((...parameters: never[]) => unknown);

/** The tree with every `From` replaced by a `To`. A type that takes any leaf, as `np`'s do, is one. */
export type Replaced<Tree, From, To> = unknown extends Tree
  ? Tree
  : [Leaf] extends [Tree]
    ? To
    : Rebuilt<Tree, From, To>;

/** Lists have a case of their own, so that a type may recur through them. */
type Rebuilt<Tree, From, To> = Tree extends From
  ? To
  : Tree extends Static | Leaf
    ? Tree
    : Tree extends ReadonlyMap<infer Key, infer Child>
      ? Map<Key, Replaced<Child, From, To>>
      : Tree extends readonly (infer Element)[]
        ? Element[] extends Tree
          ? Tree extends unknown[]
            ? Replaced<Element, From, To>[]
            : readonly Replaced<Element, From, To>[]
          : { [Index in keyof Tree]: Replaced<Tree[Index], From, To> }
        : Tree extends object
          ? { [Key in keyof Tree]: Replaced<Tree[Key], From, To> }
          : Tree;

/** What a caller may pass for a tree of tensors: numbers and typed arrays will do as well. */
export type TreeLike<Tree> = [Leaf] extends [Tree] ? Tree : Tree | Replaced<Tree, Tensor, Leaf>;

/**
 * The tree with every leaf a tensor. One that already is keeps its name. TypeScript cannot tell that
 * of a type parameter, so generic code whose trees hold only tensors says so with `as`.
 *
 * @example
 * ```ts
 * import { grad, jit, type Tensor, tree } from "cotangent";
 *
 * function descent<Params>(loss: (params: Params) => Tensor): (params: Params) => Params {
 *   const step = jit((params: Params) =>
 *     tree.map((value, slope) => value.sub(slope.mul(0.1)), params, grad(loss)(params)),
 *   );
 *   return (params) => step(params) as Params;
 * }
 * ```
 */
export type TensorTree<Tree> = [Tree] extends [Replaced<Tree, Leaf, Tensor>]
  ? Tree
  : Replaced<Tree, Leaf, Tensor>;

/** `TreeLike` for each of a function's parameters. */
export type ArgumentsLike<Parameters extends readonly unknown[]> = {
  [Index in keyof Parameters]: TreeLike<Parameters[Index]>;
};
