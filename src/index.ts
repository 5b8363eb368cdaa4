import { cpu } from "@cotangent/backend-cpu";
import { setDefaultBackend } from "@cotangent/core";

export { type CpuOptions, cpu } from "@cotangent/backend-cpu";
export * from "@cotangent/core/public";
export { nn, optim } from "@cotangent/toolkit";
export * from "@cotangent/transforms/public";

setDefaultBackend(cpu());
