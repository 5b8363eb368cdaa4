import {
  type ArgumentsLike,
  arrayOf,
  checkFunction,
  describe,
  fail,
  flattenValues,
  type Leaf,
  type Replaced,
  range,
  rebuild,
  type Structure,
  type Tensor,
  type TensorTree,
  type Value,
} from "@cotangent/core";
import { tangentValues } from "../api/partners.ts";
import { checkFloatResults } from "../api/results.ts";
import { type ArgnumsOption, checkList, type Traced, traceAt, tracer } from "../api/tracing.ts";
import type { Returnable, Transformed } from "../api/types.ts";
import { totalSize } from "../basis.ts";
import { parameterTypes } from "../differentiate.ts";
import { applyProgram } from "../optimise.ts";
import { jetProgram, partialsProgram } from "./derivatives.ts";
import { laplacianProgram } from "./laplacian.ts";
import { truncationFor } from "./truncation.ts";

/** The arguments' structure, with a list of derivatives in place of each tensor. */
type SeriesOf<Parameters extends readonly unknown[]> = {
  readonly [Index in keyof Parameters]: Replaced<Parameters[Index], Leaf, readonly Leaf[]>;
};

/**
 * The function's value, and its derivatives of orders 1 to K along a path. `series` lists the path's
 * own derivatives of those orders, for each argument. In a tree, a list stands for each tensor.
 *
 * @example
 * ```ts
 * import { jet, np, type Tensor } from "cotangent";
 *
 * const [value, derivatives] = jet((x: Tensor) => np.sin(x), [0], [[1, 0, 0]]);
 * console.log(value.item(), derivatives.map((each) => each.item())); // 0 [1, 0, -1]
 * ```
 */
export function jet<Parameters extends unknown[] = Tensor[], Result extends Returnable = Tensor>(
  f: (...args: Parameters) => Result,
  primals: NoInfer<ArgumentsLike<Parameters>>,
  series: NoInfer<SeriesOf<Parameters>>,
): [out: TensorTree<Result>, seriesOut: Replaced<Result, Leaf, Tensor[]>] {
  const callable = checkFunction("jet", f);
  const traced = traceAt(
    "jet",
    (args) => callable(...(args as unknown[])),
    checkList("jet", "primals", primals),
  );
  const { order, paths } = pathsFor(traced, checkList("jet", "series", series));
  const truncation = truncationFor(
    "jet",
    range(order).map((at) => [at + 1]),
  );
  const matters = (value: Value) => !(value.kind === "literal" && value.value === 0);
  const { program, tables } = jetProgram(
    traced,
    truncation,
    paths.map((path) => path.map(matters)),
  );
  const outputs = applyProgram(program, [
    ...tables,
    ...traced.inputs,
    ...paths.flat().filter(matters),
  ]);
  return [
    rebuild(traced.resultStructure, outputs),
    rebuild(withLists(traced.resultStructure, order), outputs.slice(traced.results)),
  ] as never;
}

/** The derivatives of each parameter, in its own type. */
function pathsFor(traced: Traced, series: unknown): { order: number; paths: Value[][] } {
  const order = Math.ceil(
    flattenValues("jet", series).values.length / Math.max(traced.parameters, 1),
  );
  const types = parameterTypes(traced).flatMap((type) => range(order).map(() => type));
  const values = tangentValues(
    "jet",
    "series",
    withLists(traced.parameterStructure, order),
    types,
    series,
  );
  return {
    order,
    paths: range(traced.parameters).map((at) => values.slice(at * order, (at + 1) * order)),
  };
}

function withLists(structure: Structure, length: number): Structure {
  if (structure.kind === "leaf") return arrayOf(range(length).map(() => structure));
  if (structure.kind === "static") return structure;
  return { ...structure, children: structure.children.map((child) => withLists(child, length)) };
}

/**
 * Partial derivatives by the entries of an argument, one for each multi-index in `orders`, each
 * shaped like the function's result. They come from a single pass, which shares all their work.
 *
 * @example
 * ```ts
 * import { np, partials, type Tensor } from "cotangent";
 *
 * const u = (p: Tensor) => p.get(0).pow(3).mul(p.get(1)); // x³y
 * const [uy, uxx] = partials(u, [[0, 1], [2, 0]])(np.array([2, 5]));
 * console.log(uy.item(), uxx.item()); // 8 60
 * ```
 */
export function partials<
  Parameters extends unknown[] = Tensor[],
  Result extends Returnable = Tensor,
>(
  f: (...args: Parameters) => Result,
  orders: readonly (readonly number[])[],
  options?: ArgnumsOption,
): Transformed<Parameters, TensorTree<Result>[]> {
  const trace = tracer("partials", f, options, ["argnums"]);
  const indices = checkOrders(orders);
  // This refuses too large a request now, and not at the first call.
  truncationFor("partials", indices);
  return (...args) => {
    const traced = checkFloatResults(trace(args));
    checkEntries(traced, indices);
    const { program, tables } = partialsProgram(traced, truncationFor("partials", indices));
    const outputs = applyProgram(program, [...tables, ...traced.inputs]);
    const { results, resultStructure } = traced;
    return indices.map((_, at) =>
      rebuild(resultStructure, outputs.slice(at * results, (at + 1) * results)),
    ) as never;
  };
}

/** A copy of the multi-indices, which the caller may go on to change. */
function checkOrders(orders: unknown): number[][] {
  const complain = (subject: string): never =>
    fail(
      "invalid-argument",
      `partials: ${subject}. A multi-index has one whole number, 0 or more, for each entry of the ` +
        "argument: [[0, 1], [2, 0]] asks for ∂f/∂x₁ and ∂²f/∂x₀².",
    );
  if (!Array.isArray(orders)) return complain("orders must be an array of multi-indices");
  return Array.from(orders, (order: unknown, at) => {
    if (!Array.isArray(order))
      return complain(`orders[${at}] is ${describe(order)}, and not an array`);
    const odd = order.findIndex((count) => !Number.isInteger(count) || count < 0);
    return odd < 0 ? [...order] : complain(`orders[${at}][${odd}] is ${describe(order[odd])}`);
  });
}

function checkEntries(traced: Traced, orders: readonly (readonly number[])[]): void {
  const entries = totalSize(parameterTypes(traced));
  const odd = orders.findIndex(({ length }) => length !== entries);
  if (odd < 0) return;
  fail(
    "shape-mismatch",
    `partials: orders[${odd}] has length ${orders[odd].length}, but the argument has ${entries} ` +
      `${entries === 1 ? "entry" : "entries"}. For a batch of points, write vmap(partials(f, orders)).`,
  );
}

/**
 * The sum of the second derivatives by each entry of the argument, shaped like the function's
 * result. For D entries it costs about D + 2 runs of the function, and forms no Hessian.
 *
 * @example
 * ```ts
 * import { laplacian, np, type Tensor } from "cotangent";
 *
 * laplacian((x: Tensor) => x.pow(3).sum())(np.array([1, 2])).item(); // 18
 * ```
 */
export function laplacian<
  Parameters extends unknown[] = Tensor[],
  Result extends Returnable = Tensor,
>(
  f: (...args: Parameters) => Result,
  options?: ArgnumsOption,
): Transformed<Parameters, TensorTree<Result>> {
  const trace = tracer("laplacian", f, options, ["argnums"]);
  return (...args) => {
    const traced = checkFloatResults(trace(args));
    return rebuild(
      traced.resultStructure,
      applyProgram(laplacianProgram(traced), traced.inputs),
    ) as never;
  };
}
