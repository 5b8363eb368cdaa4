import { fail } from "../errors.ts";
import * as ops from "../ops/elementwise.ts";
import { cast } from "../ops/promotion.ts";
import { applyBinary, compute, type Tensor, type TensorLike } from "../tensor.ts";
import { type Binary, binary, type Unary, unary } from "./define.ts";

/** Where x = y. NaN equals nothing, not even itself. */
export const equal: Binary = binary("np.equal", "equal");
/** Where x ≠ y, which holds wherever either is NaN. */
export const notEqual: Binary = binary("np.notEqual", "notEqual");
/** Where x < y. */
export const less: Binary = binary("np.less", "less");
/** Where x ≤ y. */
export const lessEqual: Binary = binary("np.lessEqual", "lessEqual");
/** Where x > y. */
export const greater: Binary = (x, y) => applyBinary("np.greater", "less", y, x);
/** Where x ≥ y. */
export const greaterEqual: Binary = (x, y) => applyBinary("np.greaterEqual", "lessEqual", y, x);

/** Where an element is NaN. */
export const isnan: Unary = unary("np.isnan", ops.isnan);
/** Where an element is +∞ or −∞. */
export const isinf: Unary = unary("np.isinf", ops.isinf);
/** Where an element is neither infinite nor NaN. */
export const isfinite: Unary = unary("np.isfinite", ops.isfinite);

/** Whatever is not zero counts as true, NaN included. */
function logical(name: string, primitive: "and" | "or" | "xor"): Binary {
  return binary(name, (scope, x, y) =>
    ops.elementwise(scope, primitive, cast(scope, x, "bool"), cast(scope, y, "bool")),
  );
}

/** Where both are true. Whatever is not zero counts as true. */
export const logicalAnd: Binary = logical("np.logicalAnd", "and");
/** Where either is true. Whatever is not zero counts as true. */
export const logicalOr: Binary = logical("np.logicalOr", "or");
/** Where exactly one is true. Whatever is not zero counts as true. */
export const logicalXor: Binary = logical("np.logicalXor", "xor");
/** Where an element is false, or zero. */
export const logicalNot: Unary = unary("np.logicalNot", (scope, x) =>
  scope.builder.apply("not", cast(scope, x, "bool")),
);

/** `x & y`, of integers or booleans. */
export const bitwiseAnd: Binary = binary("np.bitwiseAnd", "and");
/** `x | y`, of integers or booleans. */
export const bitwiseOr: Binary = binary("np.bitwiseOr", "or");
/** `x ^ y`, of integers or booleans. */
export const bitwiseXor: Binary = binary("np.bitwiseXor", "xor");
/** `~x` of integers, and `!x` of booleans. */
export const bitwiseNot: Unary = unary("np.bitwiseNot", "not");
/** The same as `bitwiseNot`. */
export const invert: Unary = unary("np.invert", "not");
/** A count outside 0 to 31 shifts every bit out, where JavaScript's `<<` would wrap the count. */
export const leftShift: Binary = binary("np.leftShift", "shiftLeft");
/** `int32` keeps its sign, as with `>>`; `uint32` takes in zeros, as with `>>>`. */
export const rightShift: Binary = binary("np.rightShift", "shiftRight");

/**
 * `onTrue` where the condition holds, and `onFalse` elsewhere. A NaN in the branch that is not
 * chosen reaches neither the result nor its derivatives.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * const x = np.array([-4, 9]);
 * np.where(x.gt(0), np.sqrt(x), 0).toArray(); // [0, 3]
 * ```
 */
export function where(condition: TensorLike, onTrue: TensorLike, onFalse: TensorLike): Tensor {
  if (onTrue === undefined && onFalse === undefined) {
    fail(
      "invalid-argument",
      "np.where: needs a condition and two choices. For the positions at which a condition " +
        "holds, use np.nonzero.",
    );
  }
  return compute("np.where", [condition, onTrue, onFalse], (scope, [mask, first, second]) =>
    ops.where(scope, mask, first, second),
  );
}
