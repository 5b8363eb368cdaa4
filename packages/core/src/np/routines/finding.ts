// Functions whose result has a length that depends on the data, unless it is given.

import { fail } from "../../errors.ts";
import { type Atom, literal } from "../../ir/program.ts";
import { stridesOf } from "../../ir/shape.ts";
import { showType } from "../../ir/types.ts";
import { checkInteger, checkOptions, checkShape } from "../../ops/arguments.ts";
import { broadcastTo } from "../../ops/broadcasting.ts";
import { floorDivide, isnan, remainder, where } from "../../ops/elementwise.ts";
import { ravel } from "../../ops/layout.ts";
import { lookUp, neighbours, runningSum } from "../../ops/lines.ts";
import { sorted } from "../../ops/order.ts";
import { cast, castFill } from "../../ops/promotion.ts";
import type { Scope } from "../../ops/scope.ts";
import { readValue } from "../../runtime/read.ts";
import { compute, computeMany, type Tensor, type TensorLike, unwrap } from "../../tensor.ts";
import { stack } from "../shapes.ts";
import { checkRank, computeWith } from "./support/operands.ts";

interface SizeOptions {
  /** The length of the result, which is cut or padded to it. `jit`, `vmap` and devices need it. */
  readonly size?: number;
  /** What to pad with. */
  readonly fillValue?: number;
}

/** The length asked for, or else how many elements of the mask are true. */
function lengthOf(name: string, mask: Tensor, size: number | undefined): number {
  if (size !== undefined) return checkShape(name, [checkInteger(name, "size", size, 0)])[0];
  const value = unwrap(mask);
  let count = 0;
  for (const flag of readValue(`${name} without { size }`, value).data) count += flag;
  return count;
}

/** The first `length` positions at which a vector is true, and then −1. */
function positionsOf({ builder }: Scope, mask: Atom, length: number): Atom {
  const ranks = builder.sub(runningSum(builder, builder.convert(mask, "int32"), 0), 1);
  const absent = literal(-1, { shape: [length], element: "int32" });
  if (length === 0) return absent;
  const slots = builder.select(mask, ranks, -1);
  return builder.scatter("set", absent, slots, builder.iota(mask.type.shape, 0), 0);
}

function padded(scope: Scope, positions: Atom, found: Atom, fill: Atom | number): Atom {
  const isAbsent = scope.builder.apply("less", positions, 0);
  return where(scope, isAbsent, castFill(scope, fill, found.type.element), found);
}

function coordinates(name: string, mask: Tensor, options: SizeOptions | undefined): Tensor[] {
  const { size, fillValue = 0 } = checkOptions(name, options, ["size", "fillValue"]);
  checkInteger(name, "fillValue", fillValue);
  const length = lengthOf(name, mask, size);
  return computeMany(name, [mask], (scope, [flags]) => {
    const { shape } = checkRank(scope, "the operand", flags, 1, Infinity).type;
    const positions = positionsOf(scope, ravel(scope, flags), length);
    return stridesOf(shape).map((stride, axis) => {
      const own = remainder(scope, floorDivide(scope, positions, stride), shape[axis]);
      return padded(scope, positions, own, fillValue);
    });
  });
}

function maskOf(name: string, x: TensorLike): Tensor {
  return compute(name, [x], (scope, [operand]) => cast(scope, operand, "bool"));
}

/**
 * For each axis, the `int32` positions of the elements that are not zero. Padding is 0 by default.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * const [rows, columns] = np.nonzero([[0, 7], [8, 0]]);
 * console.log(rows.toArray(), columns.toArray()); // [0, 1] [1, 0]
 * ```
 */
export function nonzero(x: TensorLike, options?: SizeOptions): Tensor[] {
  return coordinates("np.nonzero", maskOf("np.nonzero", x), options);
}

/** `nonzero` of the flattened tensor. */
export function flatnonzero(x: TensorLike, options?: SizeOptions): Tensor {
  return coordinates("np.flatnonzero", maskOf("np.flatnonzero", x).ravel(), options)[0];
}

/** `nonzero` as a matrix, with a row of coordinates for each element. */
export function argwhere(x: TensorLike, options?: SizeOptions): Tensor {
  return stack(coordinates("np.argwhere", maskOf("np.argwhere", x), options), 1);
}

/** Whether each element of a sorted vector differs from the one before it. All NaNs are alike. */
function startsRun(scope: Scope, ascending: Atom): Atom {
  const { builder } = scope;
  const [before, after] = neighbours(builder, ascending, 0);
  const repeats = builder.apply("or", builder.apply("equal", before, after), isnan(scope, before));
  const first = literal(1, { shape: [1], element: "bool" });
  return builder.concatenate([first, builder.apply("not", repeats)], 0);
}

/**
 * The distinct elements, in ascending order. Padding is the least of them by default.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.unique([3, 1, 3, 2]).toArray(); // [1, 2, 3]
 * ```
 */
export function unique(x: TensorLike, options?: SizeOptions): Tensor {
  const name = "np.unique";
  const { size, fillValue } = checkOptions(name, options, ["size", "fillValue"]);
  const ascending = compute(name, [x], (scope, [operand]) =>
    sorted(scope.builder, ravel(scope, operand), 0),
  );
  if (ascending.size === 0) return paddingAlone(name, ascending, { size, fillValue });
  const mask = compute(name, [ascending], (scope, [values]) => startsRun(scope, values));
  const length = lengthOf(name, mask, size);
  return computeWith(
    name,
    [ascending, mask],
    { fillValue },
    (scope, [values, flags], { fillValue: fill }) => {
      const positions = positionsOf(scope, flags, length);
      const found = lookUp(scope.builder, values, positions);
      return fill === undefined ? found : padded(scope, positions, found, fill);
    },
  );
}

function paddingAlone(name: string, empty: Tensor, { size = 0, fillValue }: SizeOptions): Tensor {
  const { type } = unwrap(empty);
  if (size !== 0 && fillValue === undefined) {
    fail("invalid-argument", `${name}: ${showType(type)} has nothing to pad with. Give fillValue.`);
  }
  return compute(name, [fillValue === undefined ? 0 : fillValue], (scope, [fill]) =>
    broadcastTo(scope, castFill(scope, fill, type.element), checkShape(name, [size])),
  );
}
