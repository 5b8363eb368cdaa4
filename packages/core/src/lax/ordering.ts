import { fail } from "../errors.ts";
import type { Builder } from "../ir/builder.ts";
import { type Atom, literal } from "../ir/program.ts";
import { identityOf } from "../ir/rules.ts";
import { range } from "../ir/shape.ts";
import { showType } from "../ir/types.ts";
import { checkAxis, checkInteger } from "../ops/arguments.ts";
import { mergeLast } from "../ops/lines.ts";
import { orderOf, sorted } from "../ops/order.ts";
import { argmax } from "../ops/reductions.ts";
import { computeMany, type Tensor, type TensorLike } from "../tensor.ts";

/**
 * The `k` largest elements along an axis, the last by default, and their `int32` positions. The
 * largest comes first; of equals, the earlier; and NaN counts as larger than everything.
 *
 * @example
 * ```ts
 * import { lax } from "cotangent";
 *
 * const [values, indices] = lax.topK([1, 9, 4, 7], 2);
 * console.log(values.toArray(), indices.toArray()); // [9, 7] [1, 3]
 * ```
 */
export function topK(x: TensorLike, k: number, axis = -1): [values: Tensor, indices: Tensor] {
  const name = "lax.topK";
  checkInteger(name, "k", k, 0);
  const [values, indices] = computeMany(name, [x], (scope, [operand]) => {
    const { builder } = scope;
    const along = checkAxis(name, axis, operand.type);
    if (k > operand.type.shape[along]) {
      fail(
        "invalid-argument",
        `${name}: k is ${k}, but axis ${along} of ${showType(operand.type)} is shorter than that.`,
      );
    }
    const rank = operand.type.shape.length;
    const positions =
      k === 1
        ? argmax(scope, operand, along, { keepdims: true })
        : builder.moveAxis(
            leadersOf(builder, mergeLast(builder, operand, [along]), k),
            rank - 1,
            along,
          );
    return [builder.gather(operand, positions, along), positions];
  });
  return [values, indices];
}

/** With narrower blocks, sorting their maxima saves too little. */
const MIN_BLOCK = 4;

/**
 * The positions of the `k` largest along the last axis. They all lie in the `k` blocks with the largest
 * maxima, so only those blocks are sorted, in their own order to keep ties as they were.
 */
function leadersOf(builder: Builder, x: Atom, k: number): Atom {
  const { shape, element } = x.type;
  const [outer, last] = [shape.slice(0, -1), shape.length - 1];
  const width = Math.floor(Math.sqrt(shape[last] / k));
  if (k === 0 || width < MIN_BLOCK)
    return builder.sliceAxis(orderOf(builder, x, last, true), last, 0, k);
  const count = Math.ceil(shape[last] / width);
  const lowest = literal(identityOf("maximum", element), {
    shape: [...outer, count * width - shape[last]],
    element,
  });
  const padded = builder.concatenate([x, lowest], last);
  const maxima = builder.reduce("maximum", builder.reshape(padded, [...outer, count, width]), [
    last + 1,
  ]);
  const starts = builder.mul(sorted(builder, leadersOf(builder, maxima, k), last), width);
  const grid = [...outer, k, width];
  const inBlocks = builder.add(
    builder.broadcast(starts, grid, range(last + 1)),
    builder.iota(grid, last + 1),
  );
  const candidates = builder.reshape(inBlocks, [...outer, k * width]);
  return builder.gather(
    candidates,
    leadersOf(builder, builder.gather(padded, candidates, last), k),
    last,
  );
}
