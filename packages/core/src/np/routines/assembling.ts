// Taking tensors apart, and putting them together.

import { fail } from "../../errors.ts";
import type { Builder } from "../../ir/builder.ts";
import type { Atom } from "../../ir/program.ts";
import { range, type Shape } from "../../ir/shape.ts";
import { showType } from "../../ir/types.ts";
import { checkAxis, checkInteger, checkList } from "../../ops/arguments.ts";
import { concatenate, ravel } from "../../ops/layout.ts";
import { entry, raiseRank } from "../../ops/lines.ts";
import { promote } from "../../ops/promotion.ts";
import { compute, computeMany, type Tensor, type TensorLike } from "../../tensor.ts";
import { type Unary, unary } from "../define.ts";

/** A number of pieces, or the positions at which pieces end. */
type Cuts = number | readonly number[];
type Splitter = (x: TensorLike, cuts: Cuts, axis?: number) => Tensor[];

function splitter(name: string, mustBeEven: boolean): Splitter {
  return (x, cuts, axis = 0) =>
    computeMany(name, [x], ({ builder }, [operand]) => {
      const along = checkAxis(name, axis, operand.type);
      const extent = operand.type.shape[along];
      const ends = Array.isArray(cuts)
        ? givenEnds(name, cuts, extent)
        : evenEnds(name, cuts as number, extent);
      if (mustBeEven && typeof cuts === "number" && extent % cuts !== 0) {
        fail(
          "shape-mismatch",
          `${name}: axis ${along} of ${showType(operand.type)} does not divide into ${cuts} equal ` +
            "pieces. np.arraySplit allows unequal ones.",
        );
      }
      return ends.map((end, at) => {
        const start = ends[at - 1] ?? 0;
        return builder.sliceAxis(operand, along, start, end - start);
      });
    });
}

/** Earlier pieces are the longer ones. */
function evenEnds(name: string, pieces: number, extent: number): number[] {
  const shortest = Math.floor(extent / checkInteger(name, "the number of pieces", pieces, 1));
  return range(pieces).map((at) => (at + 1) * shortest + Math.min(at + 1, extent % pieces));
}

function givenEnds(name: string, cuts: readonly number[], extent: number): number[] {
  const ends = [...cuts, extent].map((cut) => checkInteger(name, "each position", cut));
  if (ends.every((end, at) => end >= (ends[at - 1] ?? 0))) return ends;
  return fail(
    "invalid-index",
    `${name}: the positions must ascend from 0 to at most ${extent}, but are [${cuts.join(", ")}].`,
  );
}

/**
 * Cuts along an axis, the first by default: into this many equal pieces, or at these positions.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * const [position, velocity] = np.split([1, 2, 3, 4], 2);
 * console.log(position.toArray(), velocity.toArray()); // [1, 2] [3, 4]
 * ```
 */
export const split: Splitter = splitter("np.split", true);

/** Like `split`, but the pieces may differ in extent by one. */
export const arraySplit: Splitter = splitter("np.arraySplit", false);

/** The inverse of `stack`: one tensor for each position along an axis, the first by default. */
export function unstack(x: TensorLike, axis = 0): Tensor[] {
  return computeMany("np.unstack", [x], ({ name, builder }, [operand]) => {
    const along = checkAxis(name, axis, operand.type);
    return range(operand.type.shape[along]).map((at) => entry(builder, operand, along, at));
  });
}

function asVolume(builder: Builder, x: Atom): Atom {
  const { shape } = raiseRank(builder, x, 2).type;
  return builder.reshape(x, shape.length === 2 ? [...shape, 1] : shape);
}

function asColumns(builder: Builder, x: Atom): Atom {
  const { shape } = x.type;
  return shape.length < 2 ? builder.reshape(x, [shape[0] ?? 1, 1]) : x;
}

/** A scalar becomes a vector. */
export const atleast1d: Unary = unary("np.atleast1d", ({ builder }, x) => raiseRank(builder, x, 1));
/** A scalar or a vector becomes one row. */
export const atleast2d: Unary = unary("np.atleast2d", ({ builder }, x) => raiseRank(builder, x, 2));
/** What `atleast2d` gives, with a last axis of extent 1 if that is a matrix. */
export const atleast3d: Unary = unary("np.atleast3d", ({ builder }, x) => asVolume(builder, x));

type Joiner = (tensors: readonly TensorLike[]) => Tensor;

function joiner(
  name: string,
  prepare: (builder: Builder, x: Atom) => Atom,
  axisFor: (first: Shape) => number,
): Joiner {
  return (tensors) =>
    compute(name, checkList(name, tensors), (scope, atoms) => {
      const parts = promote(scope, atoms).map((atom) => prepare(scope.builder, atom));
      return concatenate(scope, parts, axisFor(parts[0]?.type.shape ?? []));
    });
}

/** Joins vectors end to end, and anything larger along the second axis. */
export const hstack: Joiner = joiner(
  "np.hstack",
  (builder, x) => raiseRank(builder, x, 1),
  ({ length }) => (length === 1 ? 0 : 1),
);
/** Joins along the first axis. Vectors become rows. */
export const vstack: Joiner = joiner(
  "np.vstack",
  (builder, x) => raiseRank(builder, x, 2),
  () => 0,
);
/** Joins along the third axis, after `atleast3d`. */
export const dstack: Joiner = joiner("np.dstack", asVolume, () => 2);
/** Joins along the second axis. Vectors become columns. */
export const columnStack: Joiner = joiner("np.columnStack", asColumns, () => 1);

/** Joins two tensors along an axis. With none, flattens both first. */
export function append(x: TensorLike, values: TensorLike, axis?: number | null): Tensor {
  return compute("np.append", [x, values], (scope, atoms) => {
    if (axis !== undefined && axis !== null) return concatenate(scope, atoms, axis);
    return concatenate(
      scope,
      promote(scope, atoms).map((atom) => ravel(scope, atom)),
      0,
    );
  });
}
