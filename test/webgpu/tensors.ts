import { np, tree } from "cotangent";
import { expect } from "vitest";

export function noise(shape, scale = 1) {
  const length = shape.reduce((size, extent) => size * extent, 1);
  const data = Float32Array.from({ length }, (_, at) => scale * Math.sin(at * at + length));
  return np.array(data, { shape });
}

/** Each entry within `tolerance` of the largest in its tensor. */
export function expectClose(actual, expected, tolerance) {
  const leaves = tree.leaves(actual);
  for (const [index, leaf] of tree.leaves(expected).entries()) {
    expect(leaves[index].shape).toEqual(leaf.shape);
    const scale = np.abs(leaf).max().item();
    expect(np.abs(leaf.sub(leaves[index])).max().item()).toBeLessThanOrEqual(tolerance * scale);
  }
}
