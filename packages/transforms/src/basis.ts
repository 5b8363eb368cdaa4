import { type Atom, type Builder, literal, sizeOf, type TensorType } from "@cotangent/core";

export function totalSize(types: readonly TensorType[]): number {
  return types.reduce((total, { shape }) => total + sizeOf(shape), 0);
}

/** Where each tensor starts, when they are laid end to end. */
export function startsOf(types: readonly TensorType[]): number[] {
  let end = 0;
  return types.map(({ shape }) => {
    end += sizeOf(shape);
    return end - sizeOf(shape);
  });
}

/** Each tensor's part of every basis vector over all of them, along a new first axis. */
export function emitBasis(builder: Builder, types: readonly TensorType[]): Atom[] {
  const [total, starts] = [totalSize(types), startsOf(types)];
  return types.map(({ shape, element }, at) => {
    const size = sizeOf(shape);
    const own =
      size <= 1
        ? literal(1, { shape: [size, size], element })
        : builder.single({ primitive: "basis", size, element });
    const region = { starts: [starts[at], 0], steps: [1, 1] };
    const rows = size === total ? own : builder.embed(own, [total, size], region);
    return builder.reshape(rows, [total, ...shape]);
  });
}
