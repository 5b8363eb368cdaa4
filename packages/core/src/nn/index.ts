export { logsumexp } from "../np/reductions.ts";
export * from "./activations.ts";
export * from "./along-axis.ts";
