export * from "./flatten.ts";
export * from "./registry.ts";
export * from "./structure.ts";
export * from "./types.ts";
export * from "./values.ts";
