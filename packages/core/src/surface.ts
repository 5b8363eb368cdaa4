export type { Shape } from "./ir/shape.ts";
export type { DType } from "./ir/types.ts";
export * as np from "./np/index.ts";
export { type Slice, slice } from "./ops/indexing/slice.ts";
export type { NestedArray } from "./reading.ts";
export { type Index, Tensor, type TensorLike } from "./tensor.ts";
