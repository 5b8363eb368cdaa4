export * from "./clipping.ts";
export { freeze, type Mask, masked } from "./masking.ts";
export { applyUpdates, chain, type Optimizer, type State } from "./optimizer.ts";
export * from "./rules.ts";
export * from "./schedules.ts";
export * from "./solvers/least-squares.ts";
export * from "./solvers/minimize.ts";
export type { Progress, Status } from "./solvers/problem.ts";
