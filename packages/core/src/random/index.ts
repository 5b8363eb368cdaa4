export {
  cauchy,
  exponential,
  gumbel,
  laplace,
  logistic,
  normal,
  truncatedNormal,
  uniform,
} from "./continuous.ts";
export { bernoulli, bits, randint } from "./discrete.ts";
export { foldIn, key, split } from "./keys.ts";
export { categorical, choice, permutation } from "./selection.ts";
