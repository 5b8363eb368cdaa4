import {
  activeTraces,
  type Callable,
  checkFunction,
  checkPair,
  fail,
  flattenValues,
  literal,
  rebuild,
  record,
  recordTree,
  stageLazily,
  type Tensor,
  type TensorTree,
  type TreeLike,
  typesOf,
  type Value,
} from "@cotangent/core";
import { type CustomFunction, callWithRule, type Expected, isTracingRule } from "./custom-call.ts";
import { partnerValues } from "./partners.ts";
import type { Returnable, Transformed } from "./types.ts";

type Returned<Result> = NoInfer<TreeLike<TensorTree<Result>>>;

/** One cotangent for each argument. `null` stands for zero. */
type Cotangents<Parameters extends unknown[]> = readonly (Returned<Parameters[number]> | null)[];

/**
 * `f` with a derivative of your own, which every mode and every order then uses. The rule must be
 * linear in the tangents, and may call the new function.
 *
 * @example
 * ```ts
 * import { customJvp, grad, np, type Tensor } from "cotangent";
 *
 * const rounded = customJvp((x: Tensor) => np.round(x), ([x], [t]) => [np.round(x), t]);
 * grad(rounded)(0.3).item(); // 1
 * ```
 */
export function customJvp<
  Parameters extends unknown[] = Tensor[],
  Result extends Returnable = Tensor,
>(
  f: (...args: Parameters) => Result,
  rule: (
    primals: NoInfer<TensorTree<Parameters>>,
    tangents: NoInfer<TensorTree<Parameters>>,
  ) => readonly [out: Returned<Result>, tangentOut: Returned<Result>],
): Transformed<Parameters, TensorTree<Result>> {
  const name = "customJvp";
  const [callable, derivative] = [checkFunction(name, f), checkFunction(name, rule)];
  const custom: CustomFunction = {
    name,
    f: callable,
    isMadeByRule: isTracingRule(),
    rule: (primals, tangents, { expected: { structure, types } }) => {
      const [out, tangentOut] = checkPair(name, "[out, tangentOut]", derivative(primals, tangents));
      return [
        ...partnerValues(name, "out", structure, types, out),
        ...partnerValues(name, "tangentOut", structure, types, tangentOut),
      ];
    },
  };
  return (...args) => callWithRule(custom, args) as never;
}

/**
 * `f` with a backward pass of your own, which need not be linear. Only reverse mode can use it.
 *
 * @example
 * ```ts
 * import { customVjp, grad, np, type Tensor } from "cotangent";
 *
 * const clipGradient = customVjp((x: Tensor) => x, (x) => [x, null], (_, g) => [np.clip(g, -1, 1)]);
 * grad((x: Tensor) => clipGradient(x).mul(100))(2).item(); // 1
 * ```
 */
export function customVjp<
  Parameters extends unknown[] = Tensor[],
  Result extends Returnable = Tensor,
  Residuals extends Returnable = null,
>(
  f: (...args: Parameters) => Result,
  forward: (...args: NoInfer<Parameters>) => readonly [out: Returned<Result>, residuals: Residuals],
  backward: (
    residuals: NoInfer<TensorTree<Residuals>>,
    cotangent: NoInfer<TensorTree<Result>>,
  ) => NoInfer<Cotangents<Parameters>>,
): Transformed<Parameters, TensorTree<Result>> {
  const name = "customVjp";
  const [callable, there, back] = [f, forward, backward].map((each) => checkFunction(name, each));
  const custom: CustomFunction = {
    name,
    f: callable,
    isMadeByRule: isTracingRule(),
    rule: (primals, tangents, { expected, directly }) => {
      const [out, residuals] = checkPair(name, "[out, residuals]", there(...primals));
      const results = partnerValues(name, "out", expected.structure, expected.types, out);
      return [...results, ...applyLinear(back, residuals, tangents, expected, directly)];
    },
  };
  return (...args) => callWithRule(custom, args) as never;
}

/** Applies to the tangents the linear map whose transpose is `backward`. */
function applyLinear(
  backward: Callable,
  residuals: unknown,
  tangents: unknown[],
  expected: Expected,
  directly: boolean,
): Value[] {
  const held = flattenValues("customVjp", residuals);
  const { values, structure } = flattenValues("customVjp", tangents);
  const pullback = (inputs: readonly Value[]) => {
    const cotangents = backward(
      rebuild(held.structure, inputs),
      rebuild(expected.structure, inputs.slice(held.values.length)),
    );
    return partnerValues(
      "customVjp",
      "cotangents",
      structure,
      typesOf(values),
      withZeros(cotangents, tangents),
    );
  };
  const { program: transpose, captured } = record(
    "customVjp",
    [...typesOf(held.values), ...expected.types],
    pullback,
    held.values,
  );
  const operation = {
    primitive: "customLinear",
    transpose,
    residuals: captured.length + held.values.length,
    directly,
  } as const;
  return stageLazily([...captured, ...held.values, ...values], (builder, atoms) =>
    builder.emit(operation, atoms),
  );
}

function withZeros(cotangents: unknown, tangents: readonly unknown[]): unknown[] {
  if (!Array.isArray(cotangents) || cotangents.length !== tangents.length) {
    fail(
      "tree-mismatch",
      `customVjp: backward must return an array with one entry for each argument, ${tangents.length} in all.`,
    );
  }
  return tangents.map((tangent, at) => {
    const { values, structure } = flattenValues("customVjp", tangent);
    return (
      cotangents[at] ??
      rebuild(
        structure,
        values.map(({ type }) => literal(0, type)),
      )
    );
  });
}

/**
 * `f`, but reverse mode computes its intermediate values again instead of keeping them: more time,
 * for less memory.
 *
 * @example
 * ```ts
 * import { checkpoint, grad, np, type Tensor } from "cotangent";
 *
 * const block = checkpoint((x: Tensor) => np.sin(np.sin(x)));
 * grad((x: Tensor) => block(block(x)))(0).item(); // 1
 * ```
 */
export function checkpoint<
  Parameters extends unknown[] = Tensor[],
  Result extends Returnable = Tensor,
>(f: (...args: Parameters) => Result): Transformed<Parameters, TensorTree<Result>> {
  const callable = checkFunction("checkpoint", f);
  return (...args) => {
    const { values, structure } = flattenValues("checkpoint", args);
    const apply = (inputs: readonly Value[]) =>
      callable(...(rebuild(structure, inputs) as unknown[]));
    if (activeTraces.length === 0) return apply(values) as never;
    const {
      program: body,
      captured,
      structure: result,
    } = recordTree("checkpoint", typesOf(values), apply, values);
    const outputs = stageLazily([...captured, ...values], (builder, atoms) =>
      builder.emit({ primitive: "checkpoint", body }, atoms),
    );
    return rebuild(result, outputs) as never;
  };
}
