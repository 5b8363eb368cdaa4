import { type NumericArray, nestedShape, valueFromData } from "./data.ts";
import { fail } from "./errors.ts";
import type { FunctionName } from "./ir/elementwise.ts";
import type { Atom } from "./ir/program.ts";
import { type Axes, type Shape, sizeOf } from "./ir/shape.ts";
import { type DType, dtypeOf, showType } from "./ir/types.ts";
import { type AxisLike, checkDType, type ShapeLike } from "./ops/arguments.ts";
import { matmul } from "./ops/contraction.ts";
import { elementwise, power } from "./ops/elementwise.ts";
import { readIndexed, updateIndexed } from "./ops/indexing/access.ts";
import { checkEntry, type IndexEntry } from "./ops/indexing/parse.ts";
import type { UpdateMode } from "./ops/indexing/scatter.ts";
import type { Slice } from "./ops/indexing/slice.ts";
import { ravel, reshape, squeeze, transpose } from "./ops/layout.ts";
import { stackNested } from "./ops/nested.ts";
import type { ReduceOptions, SumOptions, VarianceOptions } from "./ops/reductions.ts";
import * as reductions from "./ops/reductions.ts";
import { type Body, bareNumber, perform } from "./ops/scope.ts";
import { shortPath } from "./ops/short-path.ts";
import { printValue } from "./printing/layout.ts";
import { type NestedArray, readFlat, readItem, readNested, refuseCoercion } from "./reading.ts";
import type { TypedArray } from "./runtime/storage.ts";
import type { Value } from "./runtime/trace.ts";
import { storedTypeOf } from "./runtime/trace.ts";

/** Whatever may stand for a tensor: one, a number, a boolean, a typed array or nested arrays. */
export type TensorLike = Tensor | number | boolean | NumericArray | readonly TensorLike[];

/**
 * One entry of an index: a position, a `slice`, `null` for a new axis, `"..."` for the axes not
 * otherwise named, an array or tensor of positions, or a boolean mask.
 */
export type Index = TensorLike | Slice | null | "...";

/** The elements that `at` selected. Values broadcast to their shape. */
export interface Updater {
  /** Replaces them. Where a position is repeated, the last value wins. */
  set(values: TensorLike): Tensor;
  /** Adds to them. Where a position is repeated, every value counts. */
  add(values: TensorLike): Tensor;
  /** Multiplies them, by every value at their position. */
  mul(values: TensorLike): Tensor;
  /** Lowers each to the least value at its position. Ties share the derivative evenly. */
  min(values: TensorLike): Tensor;
  /** Raises each to the greatest value at its position. Ties share the derivative evenly. */
  max(values: TensorLike): Tensor;
}

/** Plain JavaScript does not know that the constructor is private. */
const PERMIT = Symbol();

/** The library's own view of a tensor. Users have no use for it. */
export let unwrap: (tensor: Tensor) => Value;
export let wrap: (value: Value) => Tensor;

/**
 * An immutable, garbage-collected, n-dimensional array. Its methods mirror the functions of `np`.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * const x = np.array([[1, 2], [3, 4]]);
 * x.matmul(x.T).add(1).sum(0).toArray(); // [18, 38]
 * ```
 */
export class Tensor {
  readonly #value: Value;

  static {
    unwrap = (tensor) => tensor.#value;
    wrap = (value) => new Tensor(value, PERMIT);
    // What `console.log` calls in Node, Deno and Bun.
    Object.defineProperty(Tensor.prototype, Symbol.for("nodejs.util.inspect.custom"), {
      value: Tensor.prototype.toString,
    });
  }

  private constructor(value: Value, permit: symbol) {
    if (permit !== PERMIT) {
      fail("invalid-argument", "Tensor has no public constructor. Make one with np.array(data).");
    }
    this.#value = value;
  }

  /** The extent of each axis. */
  get shape(): Shape {
    return this.#value.type.shape.slice();
  }

  get dtype(): DType {
    return dtypeOf(storedTypeOf(this.#value).element);
  }

  /** The number of axes. */
  get ndim(): number {
    return this.#value.type.shape.length;
  }

  /** The number of elements. */
  get size(): number {
    return sizeOf(this.#value.type.shape);
  }

  /** The tensor with its axes in reverse order. */
  get T(): Tensor {
    return this.transpose();
  }

  add(other: TensorLike): Tensor {
    return applyBinary("add", "add", this, other);
  }

  sub(other: TensorLike): Tensor {
    return applyBinary("sub", "subtract", this, other);
  }

  mul(other: TensorLike): Tensor {
    return applyBinary("mul", "multiply", this, other);
  }

  /** True division: integers give floats. */
  div(other: TensorLike): Tensor {
    return applyBinary("div", "divide", this, other);
  }

  pow(exponent: TensorLike): Tensor {
    return compute("pow", [this, exponent], (scope, [x, y]) => power(scope, x, y));
  }

  neg(): Tensor {
    return applyUnary("neg", "negative", this);
  }

  matmul(other: TensorLike): Tensor {
    return compute("matmul", [this, other], (scope, [x, y]) => matmul(scope, x, y));
  }

  lt(other: TensorLike): Tensor {
    return applyBinary("lt", "less", this, other);
  }

  le(other: TensorLike): Tensor {
    return applyBinary("le", "lessEqual", this, other);
  }

  gt(other: TensorLike): Tensor {
    return applyBinary("gt", "less", other, this);
  }

  ge(other: TensorLike): Tensor {
    return applyBinary("ge", "lessEqual", other, this);
  }

  eq(other: TensorLike): Tensor {
    return applyBinary("eq", "equal", this, other);
  }

  ne(other: TensorLike): Tensor {
    return applyBinary("ne", "notEqual", this, other);
  }

  sum(axis?: AxisLike, options?: SumOptions): Tensor {
    return compute("sum", [this], (scope, [x]) => reductions.sum(scope, x, axis, options));
  }

  mean(axis?: AxisLike, options?: SumOptions): Tensor {
    return compute("mean", [this], (scope, [x]) => reductions.mean(scope, x, axis, options));
  }

  max(axis?: AxisLike, options?: ReduceOptions): Tensor {
    return compute("max", [this], (scope, [x]) => reductions.max(scope, x, axis, options));
  }

  min(axis?: AxisLike, options?: ReduceOptions): Tensor {
    return compute("min", [this], (scope, [x]) => reductions.min(scope, x, axis, options));
  }

  prod(axis?: AxisLike, options?: SumOptions): Tensor {
    return compute("prod", [this], (scope, [x]) => reductions.prod(scope, x, axis, options));
  }

  var(axis?: AxisLike, options?: VarianceOptions): Tensor {
    return compute("var", [this], (scope, [x]) => reductions.variance(scope, x, axis, options));
  }

  std(axis?: AxisLike, options?: VarianceOptions): Tensor {
    return compute("std", [this], (scope, [x]) => reductions.std(scope, x, axis, options));
  }

  argmax(axis?: number | null, options?: ReduceOptions): Tensor {
    return compute("argmax", [this], (scope, [x]) => reductions.argmax(scope, x, axis, options));
  }

  argmin(axis?: number | null, options?: ReduceOptions): Tensor {
    return compute("argmin", [this], (scope, [x]) => reductions.argmin(scope, x, axis, options));
  }

  all(axis?: AxisLike, options?: ReduceOptions): Tensor {
    return compute("all", [this], (scope, [x]) => reductions.all(scope, x, axis, options));
  }

  any(axis?: AxisLike, options?: ReduceOptions): Tensor {
    return compute("any", [this], (scope, [x]) => reductions.any(scope, x, axis, options));
  }

  /** The same elements in another shape, given as a list or one by one. One extent may be −1. */
  reshape(...shape: [ShapeLike] | number[]): Tensor {
    const extents = shape.length === 1 ? shape[0] : (shape as Shape);
    return compute("reshape", [this], (scope, [x]) => reshape(scope, x, extents));
  }

  /** Reorders the axes, given as a list or one by one. With none given, reverses them. */
  transpose(...axes: [Axes?] | number[]): Tensor {
    const order = (axes.length > 1 ? axes : axes[0]) as Axes | undefined;
    return compute("transpose", [this], (scope, [x]) => transpose(scope, x, order));
  }

  /** The elements as a vector. */
  ravel(): Tensor {
    return compute("ravel", [this], (scope, [x]) => ravel(scope, x));
  }

  /** Drops these axes of extent 1, or all such axes. */
  squeeze(axis?: AxisLike): Tensor {
    return compute("squeeze", [this], (scope, [x]) => squeeze(scope, x, axis));
  }

  /** Converts the elements. Floats become integers by truncating and saturating, and NaN is 0. */
  astype(dtype: DType): Tensor {
    checkDType("astype", dtype);
    return compute("astype", [this], ({ builder }, [x]) => builder.convert(x, dtype));
  }

  /**
   * NumPy's `x[...]`. An index that is known to be out of range throws, and a traced one is clamped.
   *
   * @example
   * ```ts
   * import { np, slice } from "cotangent";
   *
   * const x = np.arange(6).reshape(2, 3);
   * x.get(-1, slice(1)).toArray(); // [4, 5]
   * x.get("...", [2, 0]).toArray(); // [[2, 0], [5, 3]]
   * ```
   */
  get(...index: readonly Index[]): Tensor {
    return wrap(readIndexed("get", this.#value, entriesOf("get", index)));
  }

  /**
   * Selects elements as `get` does, to make a new tensor in which they differ. Types promote as in
   * arithmetic. An update at a traced index that is out of range is dropped.
   *
   * @example
   * ```ts
   * import { np } from "cotangent";
   *
   * np.zeros([3]).at([0, 0, 2]).add(1).toArray(); // [2, 0, 1]
   * ```
   */
  at(...index: readonly Index[]): Updater {
    const entries = entriesOf("at", index);
    const update = (mode: UpdateMode) => (values: TensorLike) =>
      wrap(updateIndexed(mode, this.#value, entries, asOperand(`at().${mode}`, values)));
    const [set, add, mul, min, max] = (["set", "add", "mul", "min", "max"] as const).map(update);
    return { set, add, mul, min, max };
  }

  /** The only element: a number, or a boolean if the dtype is `bool`. */
  item<Element extends number | boolean = number>(): Element {
    return readItem(this.#value) as Element;
  }

  /** The elements as nested arrays. Name the type you expect, as in `toArray<number[][]>()`. */
  toArray<Nested extends NestedArray = NestedArray>(): Nested {
    return readNested("toArray", this.#value) as Nested;
  }

  /** A flat copy of the elements in row-major order. Booleans are the bytes 0 and 1. */
  toTypedArray(): TypedArray {
    return readFlat(this.#value);
  }

  toJSON(): NestedArray {
    return readNested("toJSON", this.#value);
  }

  /** Frees a device tensor's memory now. It is never required, and does nothing on the host. */
  dispose(): void {
    if (this.#value.kind === "device") this.#value.dispose();
  }

  /** Walks the first axis. */
  *[Symbol.iterator](): IterableIterator<Tensor> {
    const { type } = this.#value;
    if (type.shape.length === 0) {
      fail("invalid-axis", `A ${showType(type)} scalar has no axis to iterate over. Use .item().`);
    }
    for (let row = 0; row < type.shape[0]; row++) yield this.get(row);
  }

  /** The elements as NumPy prints them, or the type of a tensor that cannot be read. */
  toString(): string {
    return printValue(this.#value);
  }

  /** Text is allowed. A number is not, because it would silently lose its derivative. */
  [Symbol.toPrimitive](hint: string): string {
    return hint === "string" ? this.toString() : refuseCoercion(this.#value);
  }
}

/** The value of a tensor, or a copy of data. Nested arrays may hold tensors, traced ones too. */
export function asValue(operation: string, operand: TensorLike, dtype?: DType): Value {
  if (operand instanceof Tensor) {
    return unwrap(dtype === undefined ? operand : operand.astype(dtype));
  }
  return Array.isArray(operand) && holdsTensor(operand, nestedShape(operation, operand).length)
    ? stackNested(operation, operand, (leaf) => asOperand(operation, leaf as TensorLike), dtype)
    : valueFromData(operation, operand, { dtype });
}

function holdsTensor(data: unknown, depth: number): boolean {
  if (data instanceof Tensor) return true;
  return depth > 0 && Array.isArray(data) && data.some((entry) => holdsTensor(entry, depth - 1));
}

function entriesOf(operation: string, index: readonly Index[]): IndexEntry[] {
  return index.map((entry) => checkEntry(operation, entry, asValue));
}

/** Like `asValue`, but a number stays a bare number, which may take an integer partner's type. */
export function asOperand(operation: string, operand: TensorLike): Value {
  return typeof operand === "number" ? bareNumber(operand) : asValue(operation, operand);
}

/** Defines a public function: `body` is recorded under a transform, or else run as one program. */
export function compute(operation: string, operands: readonly TensorLike[], body: Body): Tensor {
  return computeMany(operation, operands, (scope, atoms) => [body(scope, atoms)])[0];
}

/** Like `compute`, for a function with several results. */
export function computeMany(
  operation: string,
  operands: readonly TensorLike[],
  body: Body<readonly Atom[]>,
): Tensor[] {
  const values: Value[] = [];
  for (const operand of operands) values.push(asOperand(operation, operand));
  return perform(operation, values, body).map(wrap);
}

export function applyUnary(operation: string, name: FunctionName, operand: TensorLike): Tensor {
  const x = asOperand(operation, operand);
  return wrap(shortPath(name, x, x) ?? applyGenerally(operation, name, [x]));
}

export function applyBinary(
  operation: string,
  name: FunctionName,
  left: TensorLike,
  right: TensorLike,
): Tensor {
  const x = asOperand(operation, left);
  const y = asOperand(operation, right);
  return wrap(shortPath(name, x, y) ?? applyGenerally(operation, name, [x, y]));
}

function applyGenerally(operation: string, name: FunctionName, values: readonly Value[]): Value {
  return perform(operation, values, (scope, atoms) => [elementwise(scope, name, ...atoms)])[0];
}
