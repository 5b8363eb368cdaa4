// The number formats that files hold, by their names in safetensors.

import type { DType } from "@cotangent/core/public";

export type FormatName =
  | "BOOL"
  | "I8"
  | "U8"
  | "I16"
  | "U16"
  | "I32"
  | "U32"
  | "I64"
  | "U64"
  | "F16"
  | "BF16"
  | "F32"
  | "F64";

interface Format {
  /** Bytes an element. */
  readonly width: number;
  /** NumPy's type code, without the byte order. */
  readonly code?: string;
  /** The dtype that it is read as. */
  readonly dtype: DType;
  readonly read: (view: DataView, offset: number, isLittleEndian: boolean) => number | bigint;
}

export const FORMATS: Readonly<Record<FormatName, Format>> = {
  BOOL: { width: 1, code: "b1", dtype: "bool", read: (view, at) => Math.sign(view.getUint8(at)) },
  I8: { width: 1, code: "i1", dtype: "int32", read: (view, at) => view.getInt8(at) },
  U8: { width: 1, code: "u1", dtype: "int32", read: (view, at) => view.getUint8(at) },
  I16: { width: 2, code: "i2", dtype: "int32", read: (view, at, end) => view.getInt16(at, end) },
  U16: { width: 2, code: "u2", dtype: "int32", read: (view, at, end) => view.getUint16(at, end) },
  I32: { width: 4, code: "i4", dtype: "int32", read: (view, at, end) => view.getInt32(at, end) },
  U32: { width: 4, code: "u4", dtype: "uint32", read: (view, at, end) => view.getUint32(at, end) },
  I64: { width: 8, code: "i8", dtype: "int32", read: (view, at, end) => view.getBigInt64(at, end) },
  U64: {
    width: 8,
    code: "u8",
    dtype: "uint32",
    read: (view, at, end) => view.getBigUint64(at, end),
  },
  F16: {
    width: 2,
    code: "f2",
    dtype: "float32",
    read: (view, at, end) => half(view.getUint16(at, end)),
  },
  BF16: { width: 2, dtype: "float32", read: (view, at, end) => brain(view.getUint16(at, end)) },
  F32: {
    width: 4,
    code: "f4",
    dtype: "float32",
    read: (view, at, end) => view.getFloat32(at, end),
  },
  F64: {
    width: 8,
    code: "f8",
    dtype: "float64",
    read: (view, at, end) => view.getFloat64(at, end),
  },
};

/** The format that each dtype is written in. */
export const FORMAT_OF: Readonly<Record<DType, FormatName>> = {
  bool: "BOOL",
  int32: "I32",
  uint32: "U32",
  float32: "F32",
  float64: "F64",
};

export function isFormat(name: string): name is FormatName {
  return Object.hasOwn(FORMATS, name);
}

/** A sign, 5 bits of exponent and 10 of fraction. */
function half(bits: number): number {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction === 0 ? sign * Number.POSITIVE_INFINITY : Number.NaN;
  const units = exponent === 0 ? fraction : (1024 + fraction) * (1 << (exponent - 1));
  return (sign * units) / 2 ** 24;
}

const scratch = new DataView(new ArrayBuffer(4));

/** A bfloat16 is the upper half of a float32. */
function brain(bits: number): number {
  scratch.setUint16(0, bits);
  return scratch.getFloat32(0);
}
