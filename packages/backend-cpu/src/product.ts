import { type Access, type MatmulKernel, mergeAxes, rowMajor } from "@cotangent/compiler";
import { pick, type Shape } from "@cotangent/core";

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
  // Only the first axis can be split among threads, so it should be as long as it can.
  const merged = mergeAxes(batch, [left, right, stored]);
  const over = (access: Access, ...matrix: readonly number[]): Access => ({
    ...access,
    strides: [...pick(access.strides, merged.axes), ...matrix],
  });
  return {
    domain: [...merged.domain, rows, columns, depth],
    left: over(left, left.strides[batch.length], 0, left.strides[batch.length + 1]),
    right: over(right, 0, across, down),
    product: over(stored, columns, 1, 0),
  };
}
