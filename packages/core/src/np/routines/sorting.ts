import type { Builder } from "../../ir/builder.ts";
import { type Atom, literal } from "../../ir/program.ts";
import { checkChoice, checkFlag, checkOptions } from "../../ops/arguments.ts";
import { broadcastTo } from "../../ops/broadcasting.ts";
import { checkPosition, toInt32 } from "../../ops/indexing/positions.ts";
import { ravel } from "../../ops/layout.ts";
import { axisOrFlat, entry, lookUp, reverse } from "../../ops/lines.ts";
import { bisect, orderOf, type Side, sorted } from "../../ops/order.ts";
import { promote } from "../../ops/promotion.ts";
import { compute, type Tensor, type TensorLike } from "../../tensor.ts";
import { checkOrder, checkRank, checkVector, checkWhole, computeWith } from "./support/operands.ts";

interface SortOptions {
  /** Puts the largest first, and NaN before them. */
  readonly descending?: boolean;
}

type Sorter = (x: TensorLike, axis?: number | null, options?: SortOptions) => Tensor;

function sorter(
  name: string,
  arrange: (builder: Builder, x: Atom, axis: number, descending: boolean) => Atom,
): Sorter {
  return (x, axis = -1, options) => {
    const { descending = false } = checkOptions(name, options, ["descending"]);
    checkFlag(name, "descending", descending);
    return compute(name, [x], (scope, [operand]) =>
      arrange(scope.builder, ...axisOrFlat(scope, operand, axis), descending),
    );
  };
}

/**
 * Sorts along an axis, the last by default; `null` flattens first. NaN comes last.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.sort([[3, 1, 2], [4, 6, 5]]).toArray(); // [[1, 2, 3], [4, 5, 6]]
 * ```
 */
export const sort: Sorter = sorter("np.sort", sorted);

/** The `int32` positions that `sort` takes its elements from. Ties keep their order. */
export const argsort: Sorter = sorter("np.argsort", orderOf);

interface SearchOptions {
  /** Whether a value goes before its equals, as by default, or after them. */
  readonly side?: Side;
  /** The positions that sort the table, if it is not sorted. */
  readonly sorter?: TensorLike;
}

/**
 * The `int32` positions at which the values would keep an ascending vector in order.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.searchsorted([10, 20, 30], [5, 20, 25]).toArray(); // [0, 1, 2]
 * ```
 */
export function searchsorted(
  table: TensorLike,
  values: TensorLike,
  options?: SearchOptions,
): Tensor {
  const name = "np.searchsorted";
  const { side = "left", sorter } = checkOptions(name, options, ["side", "sorter"]);
  checkChoice(name, "side", side, ["left", "right"]);
  const positions = sorter === undefined ? [] : checkWhole(name, "the sorter's entries", sorter, 0);
  return computeWith(name, [table, values], { sorter }, (scope, operands, { sorter }) => {
    const { builder } = scope;
    const [entries, sought] = promote(scope, operands);
    const [length] = checkRank(scope, "the table", entries, 1).type.shape;
    if (sorter === undefined) return bisect(builder, entries, sought, side);
    const order = toInt32(builder, checkVector(scope, "the sorter", sorter, length));
    for (const position of positions ?? [])
      checkPosition({ operation: name, type: entries.type, axis: 0 }, position);
    return bisect(builder, lookUp(builder, entries, order), sought, side);
  });
}

/** The bin of each element. Bins ascend or descend, and hold their lower edge unless `right`. */
export function digitize(
  x: TensorLike,
  bins: TensorLike,
  options?: { readonly right?: boolean },
): Tensor {
  const name = "np.digitize";
  const { right = false } = checkOptions(name, options, ["right"]);
  const side = checkFlag(name, "right", right) ? "left" : "right";
  checkOrder(name, "the bins", bins, "ascend or descend");
  return compute(name, [x, bins], (scope, operands) => {
    const { builder } = scope;
    const [values, edges] = promote(scope, operands);
    const [count] = checkRank(scope, "the bins", edges, 1).type.shape;
    if (count === 0) return bisect(builder, edges, values, side);
    const descends = builder.apply(
      "less",
      entry(builder, edges, 0, count - 1),
      entry(builder, edges, 0, 0),
    );
    const ifDescending = (turned: Atom, plain: Atom) =>
      builder.select(broadcastTo(scope, descends, plain.type.shape), turned, plain);
    const found = bisect(builder, ifDescending(reverse(builder, edges, [0]), edges), values, side);
    return ifDescending(builder.sub(count, found), found);
  });
}

/** Whether each element equals one of the candidates, or with `invert`, none of them. */
export function isin(
  x: TensorLike,
  candidates: TensorLike,
  options?: { readonly invert?: boolean },
): Tensor {
  const name = "np.isin";
  const { invert = false } = checkOptions(name, options, ["invert"]);
  checkFlag(name, "invert", invert);
  return compute(name, [x, candidates], (scope, operands) => {
    const { builder } = scope;
    const [values, given] = promote(scope, operands);
    const table = sorted(builder, ravel(scope, given), 0);
    if (table.type.shape[0] === 0) {
      return literal(Number(invert), { shape: values.type.shape, element: "bool" });
    }
    const nearest = lookUp(builder, table, bisect(builder, table, values, "left"));
    return builder.apply(invert ? "notEqual" : "equal", nearest, values);
  });
}
