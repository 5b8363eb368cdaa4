export { type StableHLOOptions, toModule, toStableHLO } from "@cotangent/export";
