import { fail } from "../errors.ts";
import type { Axes, Shape } from "../ir/shape.ts";
import {
  type AxisLike,
  checkList,
  checkShape,
  describe,
  type ShapeLike,
} from "../ops/arguments.ts";
import * as broadcasting from "../ops/broadcasting.ts";
import * as ops from "../ops/layout.ts";
import { promote } from "../ops/promotion.ts";
import { compute, computeMany, type Tensor, type TensorLike } from "../tensor.ts";

/**
 * The same elements, in row-major order, in another shape. One extent may be −1.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.reshape(np.arange(6), [2, -1]).toArray(); // [[0, 1, 2], [3, 4, 5]]
 * ```
 */
export function reshape(x: TensorLike, shape: ShapeLike): Tensor {
  return compute("np.reshape", [x], (scope, [operand]) => ops.reshape(scope, operand, shape));
}

/** The elements as a vector. */
export function ravel(x: TensorLike): Tensor {
  return compute("np.ravel", [x], (scope, [operand]) => ops.ravel(scope, operand));
}

/**
 * Axis `i` of the result is axis `axes[i]` of `x`. By default the axes are reversed.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.transpose(np.zeros([2, 3, 4]), [2, 0, 1]).shape; // [4, 2, 3]
 * ```
 */
export function transpose(x: TensorLike, axes?: Axes | null): Tensor {
  return compute("np.transpose", [x], (scope, [operand]) => ops.transpose(scope, operand, axes));
}

/** Moves axes to new positions. The others keep their order. */
export function moveaxis(x: TensorLike, source: number | Axes, destination: number | Axes): Tensor {
  return compute("np.moveaxis", [x], (scope, [operand]) =>
    ops.moveaxis(scope, operand, source, destination),
  );
}

/** Exchanges two axes. */
export function swapaxes(x: TensorLike, first: number, second: number): Tensor {
  return compute("np.swapaxes", [x], (scope, [operand]) =>
    ops.swapaxes(scope, operand, first, second),
  );
}

/** Drops these axes of extent 1, or by default all such axes. */
export function squeeze(x: TensorLike, axis?: AxisLike): Tensor {
  return compute("np.squeeze", [x], (scope, [operand]) => ops.squeeze(scope, operand, axis));
}

/** Adds axes of extent 1, at these positions of the result. */
export function expandDims(x: TensorLike, axis: number | Axes): Tensor {
  return compute("np.expandDims", [x], (scope, [operand]) => ops.expandDims(scope, operand, axis));
}

/** Repeats `x` along new leading axes and along its axes of extent 1. */
export function broadcastTo(x: TensorLike, shape: ShapeLike): Tensor {
  return compute("np.broadcastTo", [x], (scope, [operand]) =>
    broadcasting.broadcastTo(scope, operand, checkShape(scope.name, shape)),
  );
}

/** The tensors, each broadcast to their common shape. */
export function broadcastArrays(...tensors: readonly TensorLike[]): Tensor[] {
  return computeMany("np.broadcastArrays", tensors, broadcasting.broadcastAll);
}

/** The shape that tensors of these shapes broadcast to. */
export function broadcastShapes(...shapes: readonly ShapeLike[]): Shape {
  const checked = shapes.map((shape) => checkShape("np.broadcastShapes", shape));
  return (
    broadcasting.commonShape(checked) ??
    fail(
      "shape-mismatch",
      `np.broadcastShapes: the shapes ${describe(checked)} do not broadcast together. Counting ` +
        "from the last axis, extents must be equal or 1.",
    )
  );
}

/**
 * Joins tensors along an axis that they have, the first by default. `null` flattens them first.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.concatenate([np.zeros([2]), [4, 5]]).toArray(); // [0, 0, 4, 5]
 * ```
 */
export function concatenate(tensors: readonly TensorLike[], axis: number | null = 0): Tensor {
  return compute("np.concatenate", checkList("np.concatenate", tensors), (scope, parts) => {
    const joined =
      axis === null ? promote(scope, parts).map((part) => ops.ravel(scope, part)) : parts;
    return ops.concatenate(scope, joined, axis ?? 0);
  });
}

/**
 * Joins tensors of one shape along a new axis, the first by default.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.stack([[1, 2], [3, 4]], 1).toArray(); // [[1, 3], [2, 4]]
 * ```
 */
export function stack(tensors: readonly TensorLike[], axis = 0): Tensor {
  return compute("np.stack", checkList("np.stack", tensors), (scope, parts) =>
    ops.stack(scope, parts, axis),
  );
}
