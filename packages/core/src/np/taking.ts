import { fail } from "../errors.ts";
import type { Atom } from "../ir/program.ts";
import { sizeOf } from "../ir/shape.ts";
import type { ElementType } from "../ir/types.ts";
import { checkAxis, checkChoice, checkFlag, checkOptions } from "../ops/arguments.ts";
import { broadcastTo, commonShape } from "../ops/broadcasting.ts";
import { remainder } from "../ops/elementwise.ts";
import {
  checkIndexType,
  checkIndices,
  checkPosition,
  checkWholeIndex,
  fromFront,
  isWithin,
  toInt32,
} from "../ops/indexing/positions.ts";
import { readSelection } from "../ops/indexing/selection.ts";
import { runOf } from "../ops/indexing/slice.ts";
import { isKnown, knownElements } from "../ops/known.ts";
import { castFill } from "../ops/promotion.ts";
import { perform, type Scope, showOperands } from "../ops/scope.ts";
import type { Value } from "../runtime/trace.ts";
import { asValue, type Tensor, type TensorLike, wrap } from "../tensor.ts";
import { ravel } from "./shapes.ts";

interface TakeOptions {
  /** What an index that is out of range gives: `fillValue`, the nearest end, or its remainder. */
  readonly mode?: "fill" | "clip" | "wrap";
  /** By default NaN, the least `int32`, the greatest `uint32`, or true. */
  readonly fillValue?: number | boolean;
}

/**
 * The entries at `indices` along an axis, or in the flattened tensor. With no `mode`, an index
 * known to be out of range throws, and a traced one gives the fill value.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.take([[1, 2], [3, 4]], [1, 1, 0], 1).toArray(); // [[2, 2, 1], [4, 4, 3]]
 * ```
 */
export function take(
  x: TensorLike,
  indices: TensorLike,
  axis: number | null = null,
  options?: TakeOptions,
): Tensor {
  const name = "np.take";
  const { mode, fillValue } = checkOptions(name, options, ["mode", "fillValue"]);
  const [table, along] = tableAndAxis(name, x, axis);
  const { shape } = table.type;
  const indexed = { operation: name, type: table.type, axis: along };
  const given = asValue(name, indices);
  if (mode !== undefined) {
    checkChoice(name, "mode", mode, ["fill", "clip", "wrap"]);
    checkIndexType(name, given);
    for (const index of knownElements(given) ?? []) checkWholeIndex(name, index);
    if (shape[along] === 0 && sizeOf(given.type.shape) > 0) checkPosition(indexed, 0);
  }
  const selection = {
    runs: shape.map((each) => runOf(0, each)),
    shape,
    picked: [along],
    at: along,
  };
  const operands = [table, mode === undefined ? checkIndices(indexed, given) : given];
  const [result] = perform(name, operands, (scope, [operand, wanted]) => {
    const { builder } = scope;
    const read = (positions: Atom) =>
      readSelection(scope, operand, selection, [{ axis: along, positions, isInRange: false }]);
    if (mode === undefined && isKnown(given)) return [read(wanted)];
    if (mode === "clip") return [read(toInt32(builder, wanted))];
    if (mode === "wrap") return [read(toInt32(builder, remainder(scope, wanted, shape[along])))];
    const positions = fromFront(builder, wanted, shape[along]);
    const taken = read(positions);
    const axes = wanted.type.shape.map((_, at) => along + at);
    const isValid = isWithin(builder, positions, shape[along]);
    const mask = builder.broadcast(isValid, taken.type.shape, axes);
    return [builder.select(mask, taken, filler(scope, taken, fillValue))];
  });
  return wrap(result);
}

/**
 * Picks one entry along `axis` for each index, as the results of `argmax` or `argsort` need. The
 * indices have the rank of `x`, and broadcast against its other axes. An index known to be out of
 * range throws, and a traced one gives the default fill value of `np.take`.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.takeAlongAxis([[1, 2], [3, 4]], [[1], [0]], 1).toArray(); // [[2], [3]]
 * ```
 */
export function takeAlongAxis(
  x: TensorLike,
  indices: TensorLike,
  axis: number | null = -1,
): Tensor {
  const name = "np.takeAlongAxis";
  const [table, along] = tableAndAxis(name, x, axis);
  const given = asValue(name, indices);
  const [own, theirs] = [table.type.shape, given.type.shape];
  const shape =
    (own.length === theirs.length ? commonShape([own.with(along, 1), theirs]) : undefined) ??
    fail(
      "shape-mismatch",
      `${name}: ${showOperands([table, given])} must have the same rank, and broadcast together ` +
        `except along axis ${along}. Add an axis to the indices with np.expandDims.`,
    );
  const checked = checkIndices({ operation: name, type: table.type, axis: along }, given);
  const [result] = perform(name, [table, checked], (scope, [operand, wanted]) => {
    const { builder } = scope;
    const read = (positions: Atom) =>
      builder.gather(operand, broadcastTo(scope, positions, shape), along);
    if (isKnown(checked)) return [read(wanted)];
    const positions = fromFront(builder, wanted, own[along]);
    const taken = read(positions);
    const mask = broadcastTo(scope, isWithin(builder, positions, own[along]), shape);
    return [builder.select(mask, taken, filler(scope, taken))];
  });
  return wrap(result);
}

function tableAndAxis(name: string, x: TensorLike, axis: number | null): [Value, number] {
  const table = asValue(name, x);
  if (axis !== null) return [table, checkAxis(name, axis, table.type)];
  return [asValue(name, ravel(wrap(table))), 0];
}

const DEFAULT_FILLS: Partial<Record<ElementType, number>> = {
  bool: 1,
  int32: -(2 ** 31),
  uint32: 2 ** 32 - 1,
};

function filler(scope: Scope, { type }: Atom, fillValue?: number | boolean): Atom {
  const fill = fillValue ?? DEFAULT_FILLS[type.element] ?? Number.NaN;
  const number = typeof fill === "number" ? fill : Number(checkFlag(scope.name, "fillValue", fill));
  return broadcastTo(scope, castFill(scope, number, type.element), type.shape);
}
