export * from "../packages/toolkit/src/io/index.ts";
