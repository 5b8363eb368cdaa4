import type { ArgumentsLike, Leaf, Replaced, TensorTree } from "@cotangent/core";

/** The options of a call that gave none. */
export type Defaults = Record<never, never>;

/** What is differentiated by: one argument or a list of them, as `argnums` says. */
export type Chosen<Parameters extends readonly unknown[], Options> = Options extends {
  readonly argnums: infer Argnums;
}
  ? Argnums extends readonly number[]
    ? { -readonly [Index in keyof Argnums]: ParameterAt<Parameters, Argnums[Index]> }
    : ParameterAt<Parameters, Argnums>
  : ParameterAt<Parameters, 0>;

type ParameterAt<Parameters extends readonly unknown[], Position> = Position extends number
  ? TensorTree<
      Exclude<
        `${Position}` extends `-${string}` ? Parameters[number] : Parameters[Position],
        undefined
      >
    >
  : never;

/** The function's result without its aux. */
export type Main<Result, Options> = Options extends { readonly hasAux: true }
  ? Half<Result, 0>
  : Result;

/** `Value` alone, or paired with the aux. */
export type WithAux<Value, Result, Options> = Options extends { readonly hasAux: true }
  ? [Value, TensorTree<Half<Result, 1>>]
  : Value;

export type Half<Pair, Index extends 0 | 1> = Pair extends readonly unknown[] ? Pair[Index] : never;

/** The result's structure, with the parameters' in place of each leaf. */
export type Jacobian<Result, Parameters> = Replaced<Result, Leaf, Parameters>;

/** What a transform makes of a function with these parameters. */
export type Transformed<Parameters extends readonly unknown[], Result> = (
  ...args: ArgumentsLike<Parameters>
) => Result;

/** Anything at all. As a constraint, it has TypeScript read a returned `[a, b]` as a tuple. */
export type Returnable =
  readonly [] | readonly Returnable[] | NonNullable<unknown> | null | undefined;
