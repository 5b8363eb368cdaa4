export { type CpuOptions, cpu } from "./backend.ts";
export { CPU_TARGET } from "./executable.ts";
export { ARRAY_NAMES } from "./js/kernel.ts";
export { type Script, scriptOf } from "./js/script.ts";
