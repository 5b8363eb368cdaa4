import { type DType, fail } from "@cotangent/core";

const TYPE_NAMES = { bool: "bool", int32: "i32", uint32: "u32", float32: "f32" } as const;

export function refuseFloat64(subject: string): never {
  return fail(
    "unsupported",
    `webgpu: ${subject} is explicitly float64, and WebGPU has no doubles. Convert it on the host ` +
      'with .astype("float32"), leave out the dtype so that it may narrow, or run on cpu().',
  );
}

export function typeName(dtype: DType): string {
  return dtype === "float64" ? refuseFloat64("a value in this program") : TYPE_NAMES[dtype];
}

/** WGSL cannot keep a `bool` in a buffer. */
export function storedType(dtype: DType): string {
  return dtype === "bool" ? "u32" : typeName(dtype);
}

export function toStored(value: string, dtype: DType): string {
  return dtype === "bool" ? `u32(${value})` : value;
}

export function fromStored(value: string, dtype: DType): string {
  return dtype === "bool" ? `(${value} != 0u)` : value;
}

export function toBits(value: string, dtype: DType): string {
  return `bitcast<u32>(${toStored(value, dtype)})`;
}

const LEAST_NORMAL = 2 ** -126;

export function printConstant(value: number, dtype: DType): string {
  if (dtype === "bool") return String(value !== 0);
  const isOrdinary =
    Object.is(value, 0) || (Number.isFinite(value) && Math.abs(value) >= LEAST_NORMAL);
  if (dtype !== "float32" || isOrdinary) return `${typeName(dtype)}(${spell(value)})`;
  const [bits] = new Uint32Array(Float32Array.of(value).buffer);
  return `fromBits(0x${bits.toString(16)}u)`;
}

/** Digits alone would be read as a 64-bit integer, which a large float overflows. */
function spell(value: number): string {
  return Math.abs(value) > 2 ** 32 ? value.toExponential() : String(value);
}
