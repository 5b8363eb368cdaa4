export { type CpuOptions, cpu } from "./backend.ts";
export { CPU_TARGET } from "./executable.ts";
export { type Script, scriptOf } from "./js/script.ts";
