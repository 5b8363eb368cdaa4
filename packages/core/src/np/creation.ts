import type { DataOptions, DTypeOptions } from "../data.ts";
import { literal } from "../ir/program.ts";
import type { DType, TensorType } from "../ir/types.ts";
import {
  checkDType,
  checkOptions,
  checkShape,
  elementOr,
  resolveShape,
  type ShapeLike,
} from "../ops/arguments.ts";
import { broadcastTo } from "../ops/broadcasting.ts";
import { reshape } from "../ops/layout.ts";
import { cast } from "../ops/promotion.ts";
import { asValue, compute, type Tensor, type TensorLike, wrap } from "../tensor.ts";

/**
 * A tensor from a number, a boolean, a typed array, or nested arrays of those or of tensors. The
 * data is copied. With no `dtype`, plain numbers are weak `float64`: they yield to `float32`.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.array([[1, 2], [3, 4]]).dtype; // "float64"
 * np.array(new Float32Array(6), { shape: [2, 3] }).shape; // [2, 3]
 * ```
 */
export function array(data: TensorLike, options?: DataOptions): Tensor {
  return fromData("np.array", data, options);
}

/** The same as `np.array`: tensors are immutable, so neither copies one. */
export function asarray(data: TensorLike, options?: DataOptions): Tensor {
  return fromData("np.asarray", data, options);
}

/** Converts the elements. Floats become integers by truncating and saturating, and NaN is 0. */
export function astype(x: TensorLike, dtype: DType): Tensor {
  checkDType("np.astype", dtype);
  return compute("np.astype", [x], ({ builder }, [operand]) => builder.convert(operand, dtype));
}

function fromData(name: string, data: TensorLike, options: DataOptions | undefined): Tensor {
  const { dtype, shape } = checkOptions(name, options, ["dtype", "shape"]);
  const value = asValue(name, data, dtype === undefined ? dtype : checkDType(name, dtype));
  if (shape === undefined) return wrap(value);
  if (value.kind !== "host") {
    return compute(name, [wrap(value)], (scope, [x]) => reshape(scope, x, shape));
  }
  return wrap({ ...value, type: { ...value.type, shape: resolveShape(name, value.type, shape) } });
}

/**
 * Zeros, which are weak `float64` unless `dtype` says otherwise.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.zeros([2, 3], { dtype: "float32" }).shape; // [2, 3]
 * ```
 */
export function zeros(shape: ShapeLike, options?: DTypeOptions): Tensor {
  return wrap(literal(0, requestedType("np.zeros", shape, options)));
}

/** Ones, which are weak `float64` unless `dtype` says otherwise. */
export function ones(shape: ShapeLike, options?: DTypeOptions): Tensor {
  return wrap(literal(1, requestedType("np.ones", shape, options)));
}

/** `value`, broadcast to this shape. */
export function full(shape: ShapeLike, value: TensorLike, options?: DTypeOptions): Tensor {
  const type = requestedType("np.full", shape, options);
  return compute("np.full", [value], (scope, [fill]) =>
    broadcastTo(scope, cast(scope, fill, options?.dtype ?? fill.type.element), type.shape),
  );
}

/** Zeros with the shape and type of `x`, except where the options differ. */
export function zerosLike(x: TensorLike, options?: DataOptions): Tensor {
  return wrap(literal(0, typeLike("np.zerosLike", x, options)));
}

/** Ones with the shape and type of `x`, except where the options differ. */
export function onesLike(x: TensorLike, options?: DataOptions): Tensor {
  return wrap(literal(1, typeLike("np.onesLike", x, options)));
}

/** `value`, with the shape and type of `x`, except where the options differ. */
export function fullLike(x: TensorLike, value: TensorLike, options?: DataOptions): Tensor {
  const { shape, element } = typeLike("np.fullLike", x, options);
  return compute("np.fullLike", [value], (scope, [fill]) =>
    broadcastTo(scope, cast(scope, fill, element), shape),
  );
}

function requestedType(name: string, shape: ShapeLike, options?: DTypeOptions): TensorType {
  const { dtype } = checkOptions(name, options, ["dtype"]);
  return { shape: checkShape(name, shape), element: elementOr(name, dtype, "weak") };
}

function typeLike(name: string, x: TensorLike, options?: DataOptions): TensorType {
  const { type } = asValue(name, x);
  const { dtype, shape = type.shape } = checkOptions(name, options, ["dtype", "shape"]);
  return { shape: checkShape(name, shape), element: elementOr(name, dtype, type.element) };
}
