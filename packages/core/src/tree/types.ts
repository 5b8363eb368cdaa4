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

/** The tree with every leaf a tensor. One that already is keeps its name. */
export type TensorTree<Tree> = [Tree] extends [Replaced<Tree, Leaf, Tensor>]
  ? Tree
  : Replaced<Tree, Leaf, Tensor>;

/** `TreeLike` for each of a function's parameters. */
export type ArgumentsLike<Parameters extends readonly unknown[]> = {
  [Index in keyof Parameters]: TreeLike<Parameters[Index]>;
};
