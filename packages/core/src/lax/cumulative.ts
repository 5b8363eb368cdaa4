// Running totals that are taken in parallel, unlike the steps of `scan`.

import { fail } from "../errors.ts";
import type { FunctionName } from "../ir/elementwise.ts";
import { sameShape } from "../ir/shape.ts";
import { checkAxis, checkFlag, checkOptions } from "../ops/arguments.ts";
import { elementwise } from "../ops/elementwise.ts";
import { reverse as reversed } from "../ops/lines.ts";
import { atomPrefixes, prefixes } from "../ops/prefixes.ts";
import { promote, toFloat } from "../ops/promotion.ts";
import { perform, showOperands } from "../ops/scope.ts";
import type { Value } from "../runtime/trace.ts";
import { compute, type Tensor, type TensorLike } from "../tensor.ts";
import type { TensorTree, TreeLike } from "../tree/types.ts";
import { checkFunction, flattenValues, rebuild, valuesLike } from "../tree/values.ts";

interface DirectionOptions {
  /** Runs from the last element to the first. */
  readonly reverse?: boolean;
}

function isReversed(name: string, options: DirectionOptions | undefined): boolean {
  return checkFlag(name, "reverse", checkOptions(name, options, ["reverse"]).reverse ?? false);
}

type Cumulative = (x: TensorLike, axis?: number, options?: DirectionOptions) => Tensor;

function cumulative(name: string, primitive: FunctionName): Cumulative {
  return (x, axis = 0, options) =>
    compute(name, [x], (scope, [operand]) => {
      const { builder } = scope;
      const along = checkAxis(name, axis, operand.type);
      const turned = isReversed(name, options) ? [along] : [];
      const values = primitive === "logaddexp" ? toFloat(scope, operand) : operand;
      const sequence = [reversed(builder, values, turned)];
      const [totals] = atomPrefixes(builder, sequence, along, ([earlier], [later]) => [
        elementwise(scope, primitive, earlier, later),
      ]);
      return reversed(builder, totals, turned);
    });
}

/** The largest element so far along an axis, the first by default. */
export const cummax: Cumulative = cumulative("lax.cummax", "maximum");
/** The smallest element so far along an axis, the first by default. */
export const cummin: Cumulative = cumulative("lax.cummin", "minimum");
/** The `logsumexp` of the elements so far along an axis, the first by default. */
export const cumlogsumexp: Cumulative = cumulative("lax.cumlogsumexp", "logaddexp");

/**
 * The running totals of a tree of tensors along an axis, the first by default, in a logarithmic
 * number of steps. `combine` must be associative. It gets many elements at once, along that axis.
 *
 * @example
 * ```ts
 * import { lax, np } from "cotangent";
 *
 * lax.associativeScan(np.add, np.array([1, 2, 3, 4])).toArray(); // [1, 3, 6, 10]
 * ```
 */
export function associativeScan<Elements>(
  combine: (
    earlier: TensorTree<Elements>,
    later: TensorTree<Elements>,
  ) => NoInfer<TreeLike<TensorTree<Elements>>>,
  elements: Elements,
  axis = 0,
  options?: DirectionOptions,
): TensorTree<Elements> {
  const name = "lax.associativeScan";
  const apply = checkFunction(name, combine);
  const { values, structure } = flattenValues(name, elements);
  const along = commonAxis(name, values, axis);
  const turned = isReversed(name, options) ? [along] : [];
  const turn = (parts: readonly Value[]) =>
    perform(name, parts, ({ builder }, atoms) => atoms.map((x) => reversed(builder, x, turned)));
  const totals = prefixes(turn(values), {
    axis: along,
    combine(earlier, later) {
      const result = apply(rebuild(structure, earlier), rebuild(structure, later));
      return checkShapes(name, later, valuesLike(name, "the result", structure, result));
    },
    rearrange: (parts, body) =>
      perform(name, parts, (scope, atoms) => [body(scope.builder, promote(scope, atoms))])[0],
  });
  return rebuild(structure, turn(totals)) as TensorTree<Elements>;
}

function commonAxis(name: string, values: readonly Value[], axis: number): number {
  if (values.length === 0) fail("invalid-argument", `${name}: the elements hold no tensor.`);
  const [along, ...others] = values.map(({ type }) => checkAxis(name, axis, type));
  const lengths = new Set(values.map(({ type }) => type.shape[along]));
  if (lengths.size === 1 && others.every((other) => other === along)) return along;
  return fail(
    "shape-mismatch",
    `${name}: axis ${axis} must have one position and one length in every leaf, but got ` +
      `${showOperands(values)}.`,
  );
}

function checkShapes(name: string, given: readonly Value[], results: readonly Value[]) {
  if (results.every(({ type }, at) => sameShape(type.shape, given[at].type.shape))) return results;
  return fail(
    "shape-mismatch",
    `${name}: the function must keep its operands' shapes, but made ${showOperands(results)} of ` +
      `${showOperands(given)}. It gets many elements at once: wrap it in vmap if it takes one.`,
  );
}
