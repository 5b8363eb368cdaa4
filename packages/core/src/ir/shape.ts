export type Shape = readonly number[];
export type Axes = readonly number[];

/** The integers from 0 up to `length`. */
export function range(length: number): number[] {
  const integers: number[] = [];
  for (let integer = 0; integer < length; integer++) integers.push(integer);
  return integers;
}

export function sizeOf(shape: Shape): number {
  let size = 1;
  for (const extent of shape) size *= extent;
  return size;
}

export function sameShape(left: Shape, right: Shape): boolean {
  return (
    left === right ||
    (left.length === right.length && left.every((extent, axis) => extent === right[axis]))
  );
}

/** How many elements one step along each axis skips, in row-major order. */
export function stridesOf(shape: Shape): number[] {
  const strides = shape.map(() => 1);
  for (let axis = shape.length - 2; axis >= 0; axis--) {
    strides[axis] = strides[axis + 1] * shape[axis + 1];
  }
  return strides;
}

/** The entries at `axes`, in that order. */
export function pick<Entry>(entries: readonly Entry[], axes: Axes): Entry[] {
  return axes.map((axis) => entries[axis]);
}

/** The axes of a tensor of this rank that are not in `axes`. */
export function otherAxes(rank: number, axes: Axes): number[] {
  return range(rank).filter((axis) => !axes.includes(axis));
}

export function invertPermutation(permutation: Axes): number[] {
  return permutation.map((_, axis) => permutation.indexOf(axis));
}

export function showShape(shape: Shape): string {
  return `[${shape.join(", ")}]`;
}
