// Constructors whose elements follow from their positions.

import type { DTypeOptions } from "../data.ts";
import { fail } from "../errors.ts";
import type { Atom } from "../ir/program.ts";
import { isFloat, isInteger } from "../ir/types.ts";
import {
  checkFinite,
  checkFlag,
  checkInteger,
  checkOptions,
  checkShape,
  elementOr,
  isPlainObject,
} from "../ops/arguments.ts";
import { align, broadcastTo } from "../ops/broadcasting.ts";
import { power } from "../ops/elementwise.ts";
import { evenSteps } from "../ops/lines.ts";
import { checkRepresentable, floatOf } from "../ops/promotion.ts";
import type { Scope } from "../ops/scope.ts";
import { hostValue } from "../runtime/storage.ts";
import { compute, type Tensor, type TensorLike, wrap } from "../tensor.ts";

/**
 * The numbers from `start` (0 by default) up to but not including `stop`. They are `int32` if the
 * arguments are whole. With a fractional step, rounding decides the length: prefer `np.linspace`.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.arange(3).toArray(); // [0, 1, 2]
 * np.arange(1, 0, -0.25, { dtype: "float32" }).toArray(); // [1, 0.75, 0.5, 0.25]
 * ```
 */
export function arange(stop: number, options?: DTypeOptions): Tensor;
export function arange(start: number, stop: number, options?: DTypeOptions): Tensor;
export function arange(start: number, stop: number, step: number, options?: DTypeOptions): Tensor;
export function arange(...parameters: (number | DTypeOptions | undefined)[]): Tensor {
  const name = "np.arange";
  const [numbers, options] = splitOptions(parameters, 3);
  const { dtype } = checkOptions(name, options, ["dtype"]);
  const [start, stop, step = 1] = numbers.length < 2 ? [0, numbers[0]] : numbers;
  const bounds = [start, stop, step].map((each) => checkFinite(name, "each bound and step", each));
  if (step === 0) fail("invalid-argument", `${name}: the step must not be 0.`);
  const element = elementOr(name, dtype, bounds.every(Number.isInteger) ? "int32" : "weak");
  const length = Math.max(Math.ceil((stop - start) / step), 0);
  const result = hostValue({ shape: checkShape(name, length), element });
  if (!isFloat(element) && length > 0) {
    checkRepresentable(name, start, element);
    checkRepresentable(name, start + (length - 1) * step, element);
    if (length > 1) checkRepresentable(name, start + step, element);
  }
  for (let at = 0; at < length; at++) result.data[at] = start + at * step;
  return wrap(result);
}

/** Up to `most` numbers, and the options that follow them. */
function splitOptions<Options>(
  parameters: readonly (number | Options | undefined)[],
  most: number,
): [numbers: number[], options: Options | undefined] {
  const found = parameters.findIndex(isPlainObject);
  const end = found < 0 ? most : Math.min(found, most);
  const numbers = parameters.slice(0, end) as number[];
  const given = numbers.findLastIndex((each) => each !== undefined) + 1;
  return [numbers.slice(0, given), parameters[end] as Options | undefined];
}

interface LinspaceOptions extends DTypeOptions {
  /** Whether `stop` is the last number, as it is by default, or the one that would follow. */
  readonly endpoint?: boolean;
}

/**
 * `count` evenly spaced numbers from `start` to `stop`. If those are tensors, the first axis of the
 * result runs between them.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.linspace(0, 1, 5).toArray(); // [0, 0.25, 0.5, 0.75, 1]
 * ```
 */
export function linspace(
  start: TensorLike,
  stop: TensorLike,
  count = 50,
  options?: LinspaceOptions,
): Tensor {
  const name = "np.linspace";
  return spaced(name, [start, stop], count, checkOptions(name, options, ["dtype", "endpoint"]));
}

/** Powers of `base`, 10 by default, whose exponents are evenly spaced from `start` to `stop`. */
export function logspace(
  start: TensorLike,
  stop: TensorLike,
  count = 50,
  options?: LinspaceOptions & { readonly base?: number },
): Tensor {
  const name = "np.logspace";
  const { base = 10, ...rest } = checkOptions(name, options, ["base", "dtype", "endpoint"]);
  checkFinite(name, "base", base);
  return spaced(name, [start, stop], count, rest, (scope, x) => power(scope, base, x));
}

function spaced(
  name: string,
  bounds: readonly TensorLike[],
  count: number,
  { dtype, endpoint = true }: LinspaceOptions,
  warp: (scope: Scope, even: Atom) => Atom = (_, even) => even,
): Tensor {
  checkInteger(name, "the count", count, 0);
  const intervals = Math.max(checkFlag(name, "endpoint", endpoint) ? count - 1 : count, 1);
  return compute(name, bounds, (scope, operands) => {
    const { builder } = scope;
    const ends = align(scope, operands, (common) =>
      dtype === "float64" ? dtype : floatOf(common),
    );
    const shape = checkShape(name, [count, ...ends[0].type.shape]);
    const [first, last] = ends.map((end) => broadcastTo(scope, end, shape));
    const values = warp(scope, evenSteps(builder, first, last, intervals));
    const element = elementOr(name, dtype, values.type.element);
    return builder.convert(isInteger(element) ? builder.apply("floor", values) : values, element);
  });
}

interface EyeOptions extends DTypeOptions {
  /** The diagonal that holds the ones: 0 is the main one, and those above it are positive. */
  readonly k?: number;
}

/** A matrix with ones on a diagonal and zeros elsewhere. It is square unless `columns` is given. */
export function eye(rows: number, options?: EyeOptions): Tensor;
export function eye(rows: number, columns: number, options?: EyeOptions): Tensor;
export function eye(...parameters: (number | EyeOptions | undefined)[]): Tensor {
  const [[rows, columns = rows], options] = splitOptions(parameters, 2);
  return diagonalOfOnes("np.eye", rows, columns, checkOptions("np.eye", options, ["dtype", "k"]));
}

/** The identity matrix. */
export function identity(size: number, options?: DTypeOptions): Tensor {
  return diagonalOfOnes("np.identity", size, size, checkOptions("np.identity", options, ["dtype"]));
}

function diagonalOfOnes(name: string, rows: number, columns: number, options: EyeOptions): Tensor {
  const k = checkInteger(name, "k", options.k ?? 0);
  const element = elementOr(name, options.dtype, "weak");
  const result = hostValue({ shape: checkShape(name, [rows, columns]), element });
  for (let row = Math.max(-k, 0); row < Math.min(rows, columns - k); row++) {
    result.data[row * columns + row + k] = 1;
  }
  return wrap(result);
}
