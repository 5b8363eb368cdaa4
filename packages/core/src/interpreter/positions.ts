import type { Region, Windowing } from "../ir/program.ts";
import { type Shape, sizeOf, stridesOf } from "../ir/shape.ts";

/** The flat position start + Σ strides[k] · i[k] of each point `i` of a shape, in row-major order. */
export function positionsOf(
  shape: Shape,
  strides: readonly number[],
  start = 0,
): ArrayLike<number> {
  const size = sizeOf(shape);
  const positions = size <= 256 ? new Array<number>(size) : new Int32Array(size);
  if (size === 0) return positions;
  positions[0] = start;
  // Each axis, innermost first, repeats the block of positions found so far.
  for (let axis = shape.length - 1, block = 1; axis >= 0; block *= shape[axis--]) {
    for (let at = block; at < block * shape[axis]; at++) {
      positions[at] = positions[at - block] + strides[axis];
    }
  }
  return positions;
}

/** Where the points of `inner`, laid over a region, fall in a tensor of shape `outer`. */
export function regionPositions(inner: Shape, outer: Shape, region: Region): ArrayLike<number> {
  const strides = stridesOf(outer);
  const start = region.starts.reduce((sum, first, axis) => sum + first * strides[axis], 0);
  const steps = region.steps.map((step, axis) => step * strides[axis]);
  return positionsOf(inner, steps, start);
}

/** Where the points of the windows over a tensor of shape `outer` fall in it. */
export function windowPositions(
  windows: Shape,
  outer: Shape,
  { axes, steps, dilations }: Windowing,
): ArrayLike<number> {
  const strides = stridesOf(outer);
  return positionsOf(windows, [
    ...strides.map((stride, axis) => stride * (steps[axes.indexOf(axis)] ?? 1)),
    ...axes.map((axis, at) => strides[axis] * dilations[at]),
  ]);
}
