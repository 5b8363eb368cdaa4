import type { DType } from "@cotangent/core";

/** A flat array that kernels read and write. Booleans take four bytes, 0 or 1. */
export interface Buffer {
  readonly id: number;
  readonly dtype: DType;
  /** In elements. It may be zero, but then no kernel touches the buffer. */
  readonly size: number;
}

/** An integer that depends on the point `i` of a kernel's domain: offset + Σ strides[k] · i[k]. */
export interface Affine {
  readonly offset: number;
  readonly strides: readonly number[];
}

/** The element of a buffer that a kernel touches at each point of its domain. */
export interface Access extends Affine {
  readonly buffer: Buffer;
  /** Adds `stride` times the `int32` in `counter`: how a loop's body finds its own slice. */
  readonly shift?: { readonly counter: Buffer; readonly stride: number };
}

let nextId = 0;

export function buffer(dtype: DType, size: number): Buffer {
  return { id: nextId++, dtype, size };
}

export function bytesPerElement(dtype: DType): number {
  return dtype === "float64" ? 8 : 4;
}

export function bytesOf({ dtype, size }: Buffer): number {
  return size * bytesPerElement(dtype);
}
