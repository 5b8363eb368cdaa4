import { bytesPerElement, type Computation } from "@cotangent/compiler";
import type { DType } from "@cotangent/core";
import {
  type Address,
  type Code,
  type Integer,
  plus,
  times,
  type ValueType,
} from "../binary/code.ts";

/** One value at each lane, in as many registers as that takes. */
export type Parts = readonly Code[];

/** The instructions for working on one point at a time, or on several. Strides are in elements. */
export interface Lanes {
  readonly count: number;
  registerType(dtype: DType): ValueType;
  constant(value: number, dtype: DType): Parts;
  index(first: Integer, stride: number): Parts;
  load(dtype: DType, address: Address, stride: number): Parts;
  gather(dtype: DType, start: Address, positions: Parts): Parts;
  store(dtype: DType, address: Address, stride: number, value: Parts): Code[];
  /** Operands are in locals, so they may be read more than once. */
  compute(node: Computation, operands: readonly Parts[]): Parts;
  /** Calls a scalar function of floats once for each lane. */
  call(name: string, dtype: DType, operands: readonly Parts[]): Parts;
  /** The lesser or greater of two floats by `<` alone, where that is one instruction. */
  bound?(name: "pmin" | "pmax", dtype: DType, operands: readonly Parts[]): Parts;
  /** The value in exactly the registers that a variable of this dtype has. */
  settle(value: Parts, dtype: DType): Parts;
  /** Whether a boolean holds at any lane, as an `i32`. */
  any(condition: Parts): Code;
}

/** The suffix that tells signed instructions from unsigned ones. */
export function signOf(dtype: DType): string {
  return dtype === "int32" ? "_s" : dtype === "uint32" ? "_u" : "";
}

export function elementAt({ pointer, offset }: Address, position: Code, dtype: DType): Address {
  return { pointer: plus(pointer, times(position, bytesPerElement(dtype))), offset };
}
