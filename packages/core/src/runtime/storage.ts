import { CotangentError } from "../errors.ts";
import type { Literal } from "../ir/program.ts";
import { sizeOf } from "../ir/shape.ts";
import { type DType, dtypeOf, type TensorType } from "../ir/types.ts";

/** Flat row-major elements. Booleans are bytes, 0 or 1. */
export type TypedArray = Uint8Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** Elements in ordinary memory, which the garbage collector owns. Nobody may write to `data`. */
export interface HostValue {
  readonly kind: "host";
  readonly type: TensorType;
  readonly data: TypedArray;
}

interface ArrayType {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): TypedArray;
  new (lengthOrElements: number | TypedArray): TypedArray;
  readonly BYTES_PER_ELEMENT: number;
}

export const ARRAY_TYPES: Record<DType, ArrayType> = {
  bool: Uint8Array,
  int32: Int32Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
};

// A buffer costs about a microsecond to allocate and a view far less, so small arrays share one.
// A slab lives as long as any view of it, which is why it is small.
const SLAB_BYTES = 8192;
const SHARED_BYTES = 1024;
let slab = new ArrayBuffer(SLAB_BYTES);
let slabUsed = 0;

/** Zeroed storage for a new value. It may share its buffer, so users only ever get copies. */
export function allocate(dtype: DType, length: number): TypedArray {
  const ArrayOf = ARRAY_TYPES[dtype];
  const bytes = length * ArrayOf.BYTES_PER_ELEMENT;
  if (bytes > SHARED_BYTES) return allocateAlone(dtype, length);
  if (slabUsed + bytes > SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    slabUsed = 0;
  }
  const view = new ArrayOf(slab, slabUsed, length);
  slabUsed += (bytes + 7) & ~7;
  return view;
}

/** Storage for a new value with these elements. A large one is never zeroed first. */
export function allocateCopy(dtype: DType, elements: TypedArray): TypedArray {
  if (elements.byteLength > SHARED_BYTES) return allocateAlone(dtype, elements);
  const data = allocate(dtype, elements.length);
  data.set(elements);
  return data;
}

/** Storage with a buffer of its own: so many zeros, or a copy of some elements. */
export function allocateAlone(dtype: DType, contents: number | TypedArray): TypedArray {
  try {
    return new ARRAY_TYPES[dtype](contents);
  } catch (cause) {
    const length = typeof contents === "number" ? contents : contents.length;
    const message = `There is no memory for ${length} elements of ${dtype}. Work in pieces.`;
    throw new CotangentError("out-of-memory", message, { cause });
  }
}

/** A new value of this type, all zeros, for its maker to fill. */
export function hostValue(type: TensorType): HostValue {
  return { kind: "host", type, data: allocate(dtypeOf(type.element), sizeOf(type.shape)) };
}

export function fillLiteral({ type, value }: Literal): HostValue {
  const result = hostValue(type);
  result.data.fill(value);
  return result;
}
