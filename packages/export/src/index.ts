export { toModule } from "./module/to-module.ts";
export { type StableHLOOptions, toStableHLO } from "./stablehlo/to-stablehlo.ts";
