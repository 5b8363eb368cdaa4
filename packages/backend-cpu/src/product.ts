import { type Access, type MatmulKernel, rowMajor } from "@cotangent/compiler";
import type { Shape } from "@cotangent/core";

/** A matrix product's three buffers over one domain: [...batch, rows, columns, depth]. */
export interface Product {
  readonly domain: Shape;
  readonly left: Access;
  readonly right: Access;
  readonly product: Access;
}

export function productAccesses({
  batch,
  rows,
  columns,
  depth,
  left,
  right,
  product,
}: MatmulKernel): Product {
  const stored = rowMajor(product, [...batch, rows, columns]);
  const [down, across] = right.strides.slice(-2);
  // A batch axis of extent 1 would hide the axis that can be split.
  const over = (access: Access, ...matrix: readonly number[]): Access => ({
    ...access,
    strides: [...access.strides.filter((_, axis) => batch[axis] > 1), ...matrix],
  });
  return {
    domain: [...batch.filter((extent) => extent > 1), rows, columns, depth],
    left: over(left, left.strides[batch.length], 0, left.strides[batch.length + 1]),
    right: over(right, 0, across, down),
    product: over(stored, columns, 1, 0),
  };
}
