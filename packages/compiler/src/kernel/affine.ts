import { type Axes, pick, type Shape, stridesOf } from "@cotangent/core";
import type { Access, Affine, Buffer } from "./memory.ts";

/** All of a buffer, in row-major order. */
export function rowMajor(buffer: Buffer, shape: Shape): Access {
  return { buffer, offset: 0, strides: stridesOf(shape) };
}

/** `outer` as a function of a new point, given each of its own coordinates as one. */
export function compose(outer: Affine, coordinates: readonly Affine[], rank: number): Affine {
  let { offset } = outer;
  const strides = new Array<number>(rank).fill(0);
  for (const [axis, coordinate] of coordinates.entries()) {
    const weight = outer.strides[axis];
    offset += weight * coordinate.offset;
    for (let each = 0; each < rank; each++) strides[each] += weight * coordinate.strides[each];
  }
  return { offset, strides };
}

/** The same function over fewer axes, or over the same ones in another order. */
export function alongAxes<Position extends Affine>(position: Position, axes: Axes): Position {
  return { ...position, strides: pick(position.strides, axes) };
}

/**
 * The strides that visit the same positions, in the same row-major order, under another shape.
 * There are none when a new axis would span old ones that do not follow on from each other.
 */
export function reshapeStrides(
  strides: readonly number[],
  from: Shape,
  to: Shape,
): number[] | undefined {
  const runs = mergeAxes(from, [{ offset: 0, strides }]);
  const extents = [...runs.domain];
  const steps = pick(strides, runs.axes);
  const result = to.map(() => 0);
  for (let axis = to.length - 1, run = extents.length - 1; axis >= 0; axis--) {
    if (to[axis] === 1) continue;
    if (extents[run] % to[axis] !== 0) return undefined;
    result[axis] = steps[run];
    steps[run] *= to[axis];
    extents[run] /= to[axis];
    if (extents[run] === 1) run--;
  }
  return result;
}

export interface MergedAxes {
  readonly domain: Shape;
  /** For each new axis, the old axis whose stride it takes. */
  readonly axes: Axes;
}

/**
 * Drops the axes of extent 1, and joins neighbours that every position steps through as one.
 * Nothing is joined across the start of axis `boundary`.
 */
export function mergeAxes(shape: Shape, positions: readonly Affine[], boundary = 0): MergedAxes {
  const domain: number[] = [];
  const axes: number[] = [];
  for (const [axis, extent] of shape.entries()) {
    if (extent === 1) continue;
    const outer = axes.at(-1);
    const joins =
      outer !== undefined &&
      outer < boundary === axis < boundary &&
      positions.every(({ strides }) => strides[outer] === strides[axis] * extent);
    if (joins) axes.pop();
    axes.push(axis);
    domain.push(joins ? extent * (domain.pop() as number) : extent);
  }
  return { domain, axes };
}

export function affineKey({ offset, strides }: Affine): string {
  return `${offset}+${strides}`;
}

export function accessKey(access: Access): string {
  const { buffer, shift } = access;
  return `${buffer.id}@${affineKey(access)}${shift ? `+${shift.counter.id}*${shift.stride}` : ""}`;
}
