export { cond, switchOn as switch } from "./control/branches.ts";
export {
  foriLoop,
  map,
  scan,
  whileLoop,
} from "./control/loops.ts";
export * from "./convolution.ts";
export * from "./cumulative.ts";
export * from "./indexing.ts";
export * from "./ordering.ts";
export { stopGradient } from "./stop-gradient.ts";
