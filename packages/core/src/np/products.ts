import * as contraction from "../ops/contraction.ts";
import * as subscripted from "../ops/einsum.ts";
import { compute, type Tensor, type TensorLike } from "../tensor.ts";
import { type Binary, binary } from "./define.ts";

/**
 * The matrix product over the last two axes. Axes before them broadcast, and a vector counts as a
 * row on the left or a column on the right.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.matmul([[1, 2], [3, 4]], [1, 1]).toArray(); // [3, 7]
 * ```
 */
export const matmul: Binary = binary("np.matmul", contraction.matmul);

/**
 * Sums over the last axis of `x` and the second to last, or only, axis of `y`.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.dot([1, 2], [3, 4]).item(); // 11
 * ```
 */
export const dot: Binary = binary("np.dot", contraction.dot);

/**
 * A sum of products in Einstein's notation, with `...` for axes that broadcast and a repeated
 * letter for a diagonal. Several operands are multiplied in pairs, in an order chosen for its cost.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * const a = np.array([[1, 2], [3, 4]]);
 * np.einsum("i,ij,j->", [1, 1], a, [1, 0]).item(); // 4
 * np.einsum("ii->i", a).toArray(); // [1, 4]
 * ```
 */
export function einsum(subscripts: string, ...operands: readonly TensorLike[]): Tensor {
  return compute("np.einsum", operands, (scope, atoms) =>
    subscripted.einsum(scope, subscripts, atoms),
  );
}
