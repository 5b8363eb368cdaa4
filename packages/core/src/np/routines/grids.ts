// Tensors of coordinates.

import { fail } from "../../errors.ts";
import { range, showShape, sizeOf, stridesOf } from "../../ir/shape.ts";
import {
  checkChoice,
  checkFlag,
  checkOptions,
  checkShape,
  isPlainObject,
  type ShapeLike,
} from "../../ops/arguments.ts";
import { floorDivide, remainder } from "../../ops/elementwise.ts";
import { clampTo, fromFront } from "../../ops/indexing/positions.ts";
import { computeMany, type Tensor, type TensorLike } from "../../tensor.ts";
import { checkRank, checkWhole } from "./support/operands.ts";

interface GridOptions {
  /** With "xy", the default, the first vector runs along rows. With "ij" it runs down columns. */
  readonly indexing?: "xy" | "ij";
  /** Leaves extent 1 along the axes on which a coordinate does not vary. */
  readonly sparse?: boolean;
}

/**
 * The coordinates of every point of the grid that some vectors span.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * const [x, y] = np.meshgrid([1, 2, 3], [10, 20]);
 * x.add(y).toArray(); // [[11, 12, 13], [21, 22, 23]]
 * ```
 */
export function meshgrid(...parameters: TensorLike[] | [...TensorLike[], GridOptions]): Tensor[] {
  const name = "np.meshgrid";
  const options = isPlainObject(parameters.at(-1)) ? (parameters.pop() as GridOptions) : undefined;
  const { indexing = "xy", sparse = false } = checkOptions(name, options, ["indexing", "sparse"]);
  checkChoice(name, "indexing", indexing, ["xy", "ij"]);
  checkFlag(name, "sparse", sparse);
  return computeMany(name, parameters as TensorLike[], (scope, vectors) => {
    const lengths = vectors.map(
      (vector) => checkRank(scope, "each operand", vector, 1).type.shape[0],
    );
    const isSwapped = indexing === "xy" && vectors.length > 1;
    const axes = range(vectors.length).map((at) => (isSwapped && at < 2 ? 1 - at : at));
    return vectors.map((vector, at) => {
      const shape = axes.map((source) => (sparse && source !== at ? 1 : lengths[source]));
      return scope.builder.broadcast(vector, checkShape(name, shape), [axes[at]]);
    });
  });
}

/**
 * The coordinates in this shape of positions in its flattened form, such as `argmax` gives.
 * Negative positions count from the end. Traced ones that are out of range are clamped.
 */
export function unravelIndex(indices: TensorLike, shape: ShapeLike): Tensor[] {
  const name = "np.unravelIndex";
  const extents = checkShape(name, shape);
  const size = sizeOf(extents);
  const odd = checkWhole(name, "the indices", indices)?.find((at) => at < -size || at >= size);
  if (odd !== undefined) {
    fail("invalid-index", `${name}: the shape ${showShape(extents)} has no position ${odd}.`);
  }
  return computeMany(name, [indices], (scope, [given]) => {
    const { builder } = scope;
    const flat = clampTo(builder, fromFront(builder, given, size), size - 1);
    return stridesOf(extents).map((stride, axis) =>
      remainder(scope, floorDivide(scope, flat, stride), extents[axis]),
    );
  });
}
