export { type AxisTree, axesOfLeaves } from "./api/axes.ts";
export { type RecordedCall, recordCall } from "./api/signature.ts";
export { optimise } from "./optimise.ts";
export { observePasses, withoutSimplifying } from "./pass.ts";
export * from "./public.ts";
export { spellSeriesProduct } from "./rules/series-spelling.ts";
