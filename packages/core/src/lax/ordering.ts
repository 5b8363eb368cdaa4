import { fail } from "../errors.ts";
import { showType } from "../ir/types.ts";
import { checkAxis, checkInteger } from "../ops/arguments.ts";
import { orderOf } from "../ops/order.ts";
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
    const positions =
      k === 1
        ? argmax(scope, operand, along, { keepdims: true })
        : builder.sliceAxis(orderOf(builder, operand, along, true), along, 0, k);
    return [builder.gather(operand, positions, along), positions];
  });
  return [values, indices];
}
