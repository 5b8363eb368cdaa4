// Every export is a promise. Functions from tensors to tensors keep their option types to themselves;
// whatever else takes options (transforms, backends, layers, optimisers, checks, files) exports them.

export { CotangentError, type ErrorCode } from "./errors.ts";
export type { Atom, Equation, Literal, Operation, Program, Variable } from "./ir/program.ts";
export type { Shape } from "./ir/shape.ts";
export type { DType, ElementType, TensorType } from "./ir/types.ts";
export * as lax from "./lax/index.ts";
export * as nn from "./nn/index.ts";
export * as np from "./np/index.ts";
export { type Slice, slice } from "./ops/indexing/slice.ts";
export * as random from "./random/index.ts";
export type { NestedArray } from "./reading.ts";
export type {
  Backend,
  Description,
  DeviceValue,
  Executable,
  KernelProfile,
  StoredValue,
} from "./runtime/backend.ts";
export { debugNans } from "./runtime/debug.ts";
export { setDefaultBackend } from "./runtime/execute.ts";
export type { HostValue, TypedArray } from "./runtime/storage.ts";
export { type Index, Tensor, type TensorLike, type Updater } from "./tensor.ts";
export { deviceGet, devicePut } from "./tree/devices.ts";
export * as tree from "./tree/functions.ts";
export type { Leaf, TensorTree, TreeLike } from "./tree/types.ts";
