import * as cotangent from "cotangent";
import * as activations from "../../packages/core/src/nn/index.ts";

const { np, lax, random, tree, Tensor } = cotangent;

const functionsOf = (module: object) =>
  Object.entries(module)
    .filter(([, value]) => typeof value === "function")
    .map(([name]) => name);

/** Our functions in each module that JAX has too. Layers and optimisers are not JAX's to judge. */
export const MODULES: Record<string, string[]> = {
  np: functionsOf(np),
  "np.linalg": functionsOf(np.linalg),
  lax: functionsOf(lax),
  nn: functionsOf(activations),
  random: functionsOf(random),
  tree: functionsOf(tree),
};

export const PUBLIC_NAMES: string[] = [
  ...functionsOf(cotangent),
  ...Object.entries(MODULES).flatMap(([module, names]) => names.map((name) => `${module}.${name}`)),
  ...Object.getOwnPropertyNames(Tensor.prototype).map((name) => `Tensor.${name}`),
];
