// A negative start counts from the end. One that is known to put the block out of range throws; a
// traced one is moved until the block fits.

import { fail } from "../errors.ts";
import { literal } from "../ir/program.ts";
import type { Shape } from "../ir/shape.ts";
import { showType } from "../ir/types.ts";
import { squeeze } from "../np/shapes.ts";
import { checkAxis, checkFlag, checkInteger, checkOptions, checkShape } from "../ops/arguments.ts";
import { readWindow, writeWindow } from "../ops/indexing/window.ts";
import { expandDims } from "../ops/layout.ts";
import { promote } from "../ops/promotion.ts";
import { perform } from "../ops/scope.ts";
import type { Value } from "../runtime/trace.ts";
import { asOperand, asValue, type Tensor, type TensorLike, unwrap, wrap } from "../tensor.ts";

/**
 * The block of shape `sizes` that begins at `starts`, which may be traced. A traced start that
 * would put the block out of range is moved until it fits.
 *
 * @example
 * ```ts
 * import { jit, lax, np, type Tensor } from "cotangent";
 *
 * const pairAt = jit((start: Tensor) => lax.dynamicSlice(np.arange(5), [start], [2]));
 * pairAt(1).toArray(); // [1, 2]
 * ```
 */
export function dynamicSlice(x: TensorLike, starts: TensorLike, sizes: Shape): Tensor {
  const name = "lax.dynamicSlice";
  return wrap(readWindow(name, asValue(name, x), startsOf(name, starts), checkShape(name, sizes)));
}

/**
 * `x` with `update` written over the block that `dynamicSlice` would read at `starts`.
 *
 * @example
 * ```ts
 * import { lax, np } from "cotangent";
 *
 * lax.dynamicUpdateSlice(np.zeros([4]), [7, 8], [1]).toArray(); // [0, 7, 8, 0]
 * ```
 */
export function dynamicUpdateSlice(x: TensorLike, update: TensorLike, starts: TensorLike): Tensor {
  const name = "lax.dynamicUpdateSlice";
  return wrap(writeWindow(name, asValue(name, x), startsOf(name, starts), asValue(name, update)));
}

/** `dynamicSlice` along one axis, with the whole of the others. */
export function dynamicSliceInDim(
  x: TensorLike,
  start: TensorLike,
  size: number,
  axis = 0,
): Tensor {
  return readAlong("lax.dynamicSliceInDim", x, start, size, axis);
}

/** The entry at `index` along an axis. As in JAX, that axis stays unless `keepdims` is false. */
export function dynamicIndexInDim(
  x: TensorLike,
  index: TensorLike,
  axis = 0,
  options?: { readonly keepdims?: boolean },
): Tensor {
  const name = "lax.dynamicIndexInDim";
  const { keepdims = true } = checkOptions(name, options, ["keepdims"]);
  const entry = readAlong(name, x, index, 1, axis);
  return checkFlag(name, "keepdims", keepdims) ? entry : squeeze(entry, axis);
}

/** `dynamicUpdateSlice` with a start along one axis, and 0 along the others. */
export function dynamicUpdateSliceInDim(
  x: TensorLike,
  update: TensorLike,
  start: TensorLike,
  axis = 0,
): Tensor {
  const name = "lax.dynamicUpdateSliceInDim";
  const table = asValue(name, x);
  const starts = startsAlong(name, table, start, axis);
  return wrap(writeWindow(name, table, starts, asValue(name, update)));
}

/** `x` with the entry at `index` along an axis replaced. `update` may have that axis or lack it. */
export function dynamicUpdateIndexInDim(
  x: TensorLike,
  update: TensorLike,
  index: TensorLike,
  axis = 0,
): Tensor {
  const name = "lax.dynamicUpdateIndexInDim";
  const table = asValue(name, x);
  const starts = startsAlong(name, table, index, axis);
  const given = asValue(name, update);
  const lacksAxis = given.type.shape.length === starts.length - 1;
  if (!lacksAxis) return wrap(writeWindow(name, table, starts, given));
  // Promoting first lets a whole number take the type of an integer tensor.
  const { element } = table.type;
  const [entry] = perform(name, [asOperand(name, update)], (scope, [atom]) => [
    expandDims(scope, promote(scope, [atom, literal(0, { shape: [], element })])[0], axis),
  ]);
  return wrap(writeWindow(name, table, starts, entry));
}

function readAlong(name: string, x: TensorLike, start: TensorLike, size: number, axis: number) {
  const table = asValue(name, x);
  const starts = startsAlong(name, table, start, axis);
  const sizes = table.type.shape.with(axis, checkInteger(name, "the size", size, 0));
  return wrap(readWindow(name, table, starts, sizes));
}

function startsAlong(name: string, { type }: Value, start: TensorLike, axis: number): Value[] {
  const along = checkAxis(name, axis, type);
  return type.shape.map((_, at) => asValue(name, at === along ? start : 0));
}

/** A list is not stacked, so that the starts in it that are known stay known. */
function startsOf(name: string, starts: TensorLike): Value[] {
  if (Array.isArray(starts)) return Array.from(starts, (start) => asValue(name, start));
  const vector = asValue(name, starts);
  if (vector.type.shape.length === 1) return Array.from(wrap(vector), unwrap);
  return fail(
    "invalid-index",
    `${name}: the starts must be a list or a vector, but got ${showType(vector.type)}.`,
  );
}
