export * as arb from "./arbitraries/index.ts";
export { checkBackends } from "./check-backends.ts";
export { type CheckGradsOptions, checkGrads } from "./check-grads.ts";
export { checkSame } from "./check-same.ts";
export { type CheckVmapOptions, checkVmap } from "./check-vmap.ts";
export type { Tolerance } from "./compare.ts";
export { derivativeProperty } from "./derivative-property.ts";
export type { GradientReport } from "./gradients/audit.ts";
