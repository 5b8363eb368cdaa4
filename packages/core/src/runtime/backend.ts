import type { Program } from "../ir/program.ts";
import type { TensorType } from "../ir/types.ts";
import type { HostValue } from "./storage.ts";

/**
 * Something that runs programs. The set of primitives may grow, so a backend must refuse one that
 * it does not know, by name.
 */
export interface Backend {
  readonly name: string;
  compile(program: Program): Executable;
  /** Copies a value to the backend's own memory. Absent where that memory is the host's. */
  put?(value: HostValue): DeviceValue;
  /** Whether this program, to be run once, is so small that the interpreter would be quicker. */
  prefersInterpreter?(program: Program): boolean;
}

/** A compiled program. */
export interface Executable {
  /** Takes one value for each input of the program, on the host or on this backend's device. */
  run(inputs: readonly StoredValue[]): readonly StoredValue[];
  describe(): Description;
  /** Runs the program a number of times, and says where one run's time goes. */
  profile?(inputs: readonly StoredValue[]): Promise<readonly KernelProfile[]>;
}

/** One kernel's share of one call. */
export interface KernelProfile {
  readonly name: string;
  /** The extents of its loops. */
  readonly domain: string;
  /** How often it runs: more than once inside a loop, and perhaps never inside a branch. */
  readonly calls: number;
  readonly milliseconds: number;
  /** Arithmetic instructions for each element, with polynomials spelled out, times the elements. */
  readonly flops: number;
  /** What it reads and writes, counting each element once. */
  readonly bytes: number;
}

/** What an executable is made of, and what one call costs. */
export interface Description {
  readonly kernels: readonly { readonly name: string; readonly source: string }[];
  /** Arithmetic operations in one call. An elementary function counts as one. */
  readonly flops: number;
  /** The most memory one call needs at once, inputs and outputs included. */
  readonly peakBytes: number;
}

/** Elements in a backend's own memory, perhaps still being computed. */
export interface DeviceValue {
  readonly kind: "device";
  readonly type: TensorType;
  /** The type that `read` gives, if it differs: a device without doubles holds weak floats as `float32`. */
  readonly storedType?: TensorType;
  readonly backend: Backend;
  read(): Promise<HostValue>;
  /** Frees the memory now, without waiting for the garbage collector. */
  dispose(): void;
}

/** What an executable takes and gives. */
export type StoredValue = HostValue | DeviceValue;
