export * from "./kernel/memory.ts";
export * from "./kernel/plan.ts";
export type { Computation, Gather, Leaf, Opcode, Scalar } from "./kernel/scalar.ts";
export * as scalar from "./kernel/scalar.ts";
export * from "./kernel/schedule.ts";
