export * as linalg from "./linalg/index.ts";
export * from "./routines/index.ts";
