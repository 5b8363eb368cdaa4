import { sameShape } from "@cotangent/core";
import { type Tensor, type TensorTree, tree } from "@cotangent/core/public";
import { expect, refuse, show } from "../arguments.ts";

/** What an optimiser remembers between steps: a plain tree, to be passed back or saved. */
export type State = object;

/** Two pure functions that turn gradients into updates. Write your own, and `chain` takes it. */
export interface Optimizer<Memory extends State = State> {
  init(params: unknown): Memory;
  /** The updates, to be added by `applyUpdates`, and the next state. Weight decay needs `params`. */
  update<Tree>(gradients: Tree, state: Memory, params?: unknown): [TensorTree<Tree>, Memory];
}

/** An optimiser whose updates have the structure of its gradients, which types cannot see. */
export function optimizer<Memory extends State>(
  init: (params: unknown) => Memory,
  update: (gradients: unknown, state: Memory, params: unknown) => [unknown, Memory],
): Optimizer<Memory> {
  return { init, update: update as Optimizer<Memory>["update"] };
}

export function stateless(update: (gradients: unknown, params: unknown) => unknown): Optimizer {
  return optimizer(
    () => ({}),
    (gradients, state, params) => [update(gradients, params), state],
  );
}

export function checkOptimizer(operation: string, candidate: Optimizer): void {
  const fits = typeof candidate?.init === "function" && typeof candidate.update === "function";
  expect(operation, fits, "expected an optimiser, { init, update }", candidate);
}

/** Like `tree.map` over two trees, but leaves must have one shape, where they would broadcast. */
export function mapPairs(
  operation: string,
  f: (left: Tensor, right: Tensor) => Tensor,
  lefts: unknown,
  rights: unknown,
): unknown {
  const checked = (left: Tensor, right: Tensor) => {
    if (sameShape(left.shape, right.shape)) return f(left, right);
    const why = `${show(left)} met ${show(right)}. Parameters, gradients and state must match.`;
    return refuse(operation, why, "shape-mismatch");
  };
  return tree.map(checked, lefts, rights);
}

/** The value in the type of a tensor of its shape. `astype` could not make it weak again. */
export function typedLike(value: Tensor, model: Tensor): Tensor {
  const isSettled = value.dtype === model.dtype && model.dtype !== "float64";
  return isSettled ? value : tree.ravel(model)[1](value.ravel());
}

/**
 * Adds the updates to the parameters, which keep their types.
 *
 * @example
 * ```ts
 * import { optim } from "cotangent";
 *
 * optim.applyUpdates({ slope: 2 }, { slope: -0.5 }).slope.item(); // 1.5
 * ```
 */
export function applyUpdates<Params>(params: Params, updates: unknown): TensorTree<Params> {
  const add = (param: Tensor, update: Tensor) => typedLike(param.add(update), param);
  return mapPairs("optim.applyUpdates", add, params, updates) as TensorTree<Params>;
}

/**
 * Passes the gradients through each optimiser in turn.
 *
 * @example
 * ```ts
 * import { optim } from "cotangent";
 *
 * const careful = optim.chain(optim.clipByGlobalNorm(1), optim.sgd(0.5));
 * careful.update({ x: 100 }, careful.init({ x: 0 }))[0].x.item(); // -0.5
 * ```
 */
export function chain(...optimizers: readonly Optimizer[]): Optimizer {
  for (const each of optimizers) checkOptimizer("optim.chain", each);
  return optimizer(
    (params) => optimizers.map((each) => each.init(params)),
    (gradients, states, params) => {
      if (!Array.isArray(states) || states.length !== optimizers.length) refuseState("update");
      let updates = gradients;
      const next = optimizers.map((each, at) => {
        const [passed, state] = each.update(updates, states[at], params);
        updates = passed;
        return state;
      });
      return [updates, next];
    },
  );
}

export function refuseState(operation: string): never {
  return refuse(
    operation,
    "the state is not this optimiser's. Call update(gradients, state, params) with the state " +
      "from its init, or from its last update.",
    "tree-mismatch",
  );
}
