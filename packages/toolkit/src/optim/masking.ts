import { registrationOf } from "@cotangent/core";
import { np, Tensor, tree } from "@cotangent/core/public";
import { refuse, show } from "../arguments.ts";
import { chain, checkOptimizer, type Optimizer, optimizer, stateless } from "./optimizer.ts";

/** The top of the parameters' tree, with a boolean for each subtree. What it omits is `false`. */
export type MaskTree =
  | boolean
  | readonly MaskTree[]
  | ReadonlyMap<string | number, MaskTree>
  | { readonly [key: string]: MaskTree };

/** Picks parameters: a tree of booleans, or a function that makes one from the parameters. */
export type Mask = MaskTree | ((params: never) => unknown);

/** Whether the mask picks each leaf, in the order of `tree.leaves`. */
function picks(name: string, mask: Mask, params: unknown): boolean[] {
  const [leaves, definition] = tree.flatten(params);
  const picked = leaves.map(() => false);
  const visit = (part: unknown, node: unknown, path: string): void => {
    if (part === true) for (const position of tree.leaves(node)) picked[position.item()] = true;
    // Static data has nothing to pick, nor has the null that an enclosing mask leaves.
    if (typeof part === "boolean" || isStatic(node)) return;
    if (typeof part !== "object" || part === null || !isContainer(part)) {
      refuse(name, `mask${path} must be a boolean or a tree of them, but is ${show(part)}.`);
    }
    const prototype = Object.getPrototypeOf(part);
    const registration = registrationOf(prototype);
    // Only its registration can see into an instance whose fields are private.
    if (registration !== undefined && prototype === Object.getPrototypeOf(node)) {
      visit(registration.flatten(part), registration.flatten(node as object), path);
      return;
    }
    const children = new Map(entriesOf(node));
    for (const [key, child] of entriesOf(part)) {
      if (!children.has(key)) {
        const why = `the mask names ${path}.${key}, which the parameters do not have.`;
        refuse(name, why, "tree-mismatch");
      }
      visit(child, children.get(key), `${path}.${key}`);
    }
  };
  const positions = tree.unflatten(definition, [...leaves.keys()]);
  visit(typeof mask === "function" ? mask(params as never) : mask, positions, "");
  return picked;
}

function isStatic(node: unknown): boolean {
  return node === null || (typeof node !== "object" && typeof node !== "number");
}

function isContainer(node: object): boolean {
  return !(node instanceof Tensor || ArrayBuffer.isView(node));
}

function entriesOf(node: unknown): [unknown, unknown][] {
  return node instanceof Map ? [...node] : Object.entries(Object(node));
}

/** Applies `inner` where the mask is `wanted`. It sees the same tree, with null for other leaves. */
function restricted(name: string, inner: Optimizer, mask: Mask, wanted: boolean): Optimizer {
  checkOptimizer(name, inner);
  const choose = (params: unknown) => picks(name, mask, params).map((pick) => pick === wanted);
  const only = (chosen: boolean[], whole: unknown) => {
    let at = 0;
    return tree.map((leaf) => (chosen[at++] ? leaf : null), whole);
  };
  return optimizer(
    (params) => inner.init(only(choose(params), params)),
    (gradients, state, params) => {
      const chosen = choose(params ?? gradients);
      const [updates, next] = inner.update(only(chosen, gradients), state, only(chosen, params));
      const changed = tree.leaves(updates).reverse();
      let at = 0;
      return [tree.map((leaf) => (chosen[at++] ? changed.pop() : leaf), gradients), next];
    },
  );
}

/**
 * Applies `inner` to the parameters that the mask picks. Other gradients pass through unchanged, for
 * the rest of a `chain` to deal with. To leave parameters as they are, use `freeze`.
 */
export function masked(inner: Optimizer, mask: Mask): Optimizer {
  return restricted("optim.masked", inner, mask, true);
}

/**
 * Trains with `inner` all but the parameters that the mask picks. Those never move, weight decay
 * and clipping do not see them, and no state is kept for them.
 *
 * @example
 * ```ts
 * import { optim } from "cotangent";
 *
 * const params = { encoder: [1, 2], head: 3 };
 * const sgd = optim.freeze(optim.sgd(0.5), { encoder: true });
 * const [updates] = sgd.update({ encoder: [1, 1], head: 1 }, sgd.init(params));
 * console.log(updates.encoder[0].item(), updates.head.item()); // 0 -0.5
 * ```
 */
export function freeze(inner: Optimizer, mask: Mask): Optimizer {
  const name = "optim.freeze";
  const zero = stateless((updates) => tree.map((leaf) => np.zerosLike(leaf), updates));
  return chain(restricted(name, inner, mask, false), restricted(name, zero, mask, true));
}
