import { CotangentError, np } from "cotangent";
import { expect } from "vitest";

export const int32 = (data) => np.array(data, { dtype: "int32" });
export const uint32 = (data) => np.array(data, { dtype: "uint32" });
export const float32 = (data) => np.array(data, { dtype: "float32" });
export const float64 = (data) => np.array(data, { dtype: "float64" });

export const flat = (tensor) => [...tensor.toTypedArray()];

/** 0, 1, 2, … in this shape, so that each element names its own position. */
export function counting(...shape) {
  return np.arange(shape.reduce((size, extent) => size * extent, 1)).reshape(shape);
}

/** Every point of a shape, in row-major order. */
export function pointsOf(shape) {
  return shape.reduce(
    (points, extent) =>
      points.flatMap((point) => Array.from({ length: extent }, (_, at) => [...point, at])),
    [[]],
  );
}

export function offsetOf(shape, point) {
  return point.reduce((offset, at, axis) => offset * shape[axis] + at, 0);
}

/** The dtype, or "weak" for a float64 that yields to float32. */
export function typeOf(tensor) {
  const yields = tensor.dtype === "float64" && tensor.add(float32(0)).dtype === "float32";
  return yields ? "weak" : tensor.dtype;
}

export function expectClose(tensor, expected, relative = 1e-13) {
  const actual = flat(tensor);
  const wanted = [expected].flat(Infinity);
  const isClose = (value, at) =>
    value === wanted[at] ||
    (Number.isFinite(wanted[at]) &&
      Math.abs(value - wanted[at]) <= relative * Math.abs(wanted[at]));
  expect(actual.map((value, at) => (isClose(value, at) ? wanted[at] : value))).toEqual(wanted);
}

export function errorOf(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(CotangentError);
    return error;
  }
  throw new Error("Nothing was thrown.");
}
