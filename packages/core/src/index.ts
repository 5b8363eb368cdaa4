export * from "./bounded-cache.ts";
export * from "./data.ts";
export * from "./errors.ts";
export * from "./interpreter/interpreter.ts";
export * from "./ir/builder.ts";
export * from "./ir/check.ts";
export * from "./ir/cost.ts";
export * from "./ir/elementwise.ts";
export * from "./ir/limits.ts";
export * from "./ir/linalg.ts";
export * as matrices from "./ir/matrices.ts";
export * from "./ir/print.ts";
export * from "./ir/program.ts";
export * from "./ir/rules.ts";
export * from "./ir/series.ts";
export * from "./ir/shape.ts";
export * from "./ir/site.ts";
export * from "./ir/subprograms.ts";
export * from "./ir/types.ts";
export { windowedShape } from "./ir/typing/dense.ts";
export * from "./ir/typing/operation.ts";
export { IN_DOMAIN } from "./ir/typing/rule.ts";
export * from "./ir/walk.ts";
export {
  checkAxis,
  checkChoice,
  checkInteger,
  checkOptions,
  describe,
  isPlainObject,
  MAX_RANK,
} from "./ops/arguments.ts";
export * from "./runtime/backend.ts";
export * from "./runtime/closures.ts";
export * from "./runtime/debug.ts";
export * from "./runtime/execute.ts";
export * from "./runtime/read.ts";
export * from "./runtime/storage.ts";
export * from "./runtime/trace.ts";
export * from "./tensor.ts";
export * from "./tree/index.ts";
