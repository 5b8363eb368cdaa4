import { np, type Tensor, tree } from "@cotangent/core/public";
import { asFloat, checkNumbers } from "../arguments.ts";
import { type Optimizer, stateless, typedLike } from "./optimizer.ts";

/** The Euclidean length of all a tree's elements together. */
export function globalNorm(values: unknown): Tensor {
  const squares = tree.leaves(values).map((leaf) => np.square(asFloat(leaf)).sum());
  return np.sqrt(squares.reduce((total, square) => total.add(square), np.array(0)));
}

/** Limits each element to ±`maxDelta`. */
export function clip(maxDelta: number): Optimizer {
  checkNumbers("optim.clip", "0 or more", { maxDelta });
  return stateless((updates) => tree.map((leaf) => np.clip(leaf, -maxDelta, maxDelta), updates));
}

/** Shrinks all the gradients by one factor, so that their `globalNorm` is at most `maxNorm`. */
export function clipByGlobalNorm(maxNorm: number): Optimizer {
  checkNumbers("optim.clipByGlobalNorm", "a positive number", { maxNorm });
  return stateless((updates) => {
    const norm = unboundedNorm(updates);
    const factor = np.where(norm.le(maxNorm), 1, np.divide(maxNorm, norm));
    return tree.map((leaf) => typedLike(leaf.mul(factor), leaf), updates);
  });
}

/** Exploding gradients are the ones to clip, and past 2e19 their squares overflow `float32`. */
function unboundedNorm(updates: unknown): Tensor {
  const shrink = 2 ** -80;
  const norm = globalNorm(updates);
  const shrunk = globalNorm(tree.map((leaf) => leaf.mul(shrink), updates));
  return np.where(np.isinf(norm), shrunk.div(shrink), norm);
}
