import { CotangentError, type DType } from "@cotangent/core";
import { Pool } from "../threads/pool.ts";
import { canShareMemory } from "../threads/spawn.ts";
import { op, WasmFunction } from "./binary/code.ts";
import { encodeModule, MAX_PAGES } from "./binary/encode.ts";
import { vectorConstant } from "./emit/float-fields.ts";
import { STRIP_COLUMN_BYTES } from "./gemm/geometry.ts";
import { compileLibrary } from "./gemm/library.ts";

const PAGE_BYTES = 65536;

/** One memory, with the threads that share it. Calls never nest, so every program uses all of it. */
export class Machine {
  readonly isShared: boolean = canShareMemory();
  readonly memory: WebAssembly.Memory = new WebAssembly.Memory({
    initial: 1,
    maximum: MAX_PAGES,
    shared: this.isShared,
  });
  arena: ArrayBufferLike = this.memory.buffer;
  /** Absent where there can be no threads. */
  readonly pool: Pool | undefined;

  constructor(hasThreads: boolean) {
    this.pool = hasThreads && this.isShared ? new Pool(this.memory) : undefined;
  }

  reserve(needed: number): void {
    const bytes = needed + STRIP_COLUMN_BYTES;
    if (bytes <= this.arena.byteLength) return;
    try {
      this.memory.grow(Math.ceil((bytes - this.arena.byteLength) / PAGE_BYTES));
    } catch (cause) {
      const size = `${(bytes / 2 ** 30).toFixed(2)} GiB`;
      const message = `cpu: one call needs ${size} at once, and Wasm could not provide it; its limit is 4 GiB. Work in smaller batches, with lax.map, or use checkpoint.`;
      throw new CotangentError("out-of-memory", message, { cause });
    }
    this.arena = this.memory.buffer;
  }
}

let machine: Machine | undefined;
let support: { readonly simd: boolean; readonly relaxed: boolean } | undefined;
const libraries = new Map<DType, WebAssembly.Module>();

export function currentMachine(): Machine {
  machine ??= new Machine(true);
  return machine;
}

/** Leaves the memory to a thread that stopped answering, since it may yet write there. */
export function abandonMachine(): void {
  machine?.pool?.close();
  machine = new Machine(false);
}

export function libraryFor(dtype: DType): WebAssembly.Module {
  const library =
    libraries.get(dtype) ?? compileLibrary(dtype, currentMachine().isShared, hasRelaxedSimd());
  libraries.set(dtype, library);
  return library;
}

export function canRunWasm(): boolean {
  support ??= detect();
  return support.simd;
}

/** Whether the runtime has fused multiply-add. */
export function hasRelaxedSimd(): boolean {
  return canRunWasm() && Boolean(support?.relaxed);
}

function detect(): NonNullable<typeof support> {
  try {
    new WebAssembly.Module(probe("v128.bitselect"));
    currentMachine();
    return { simd: true, relaxed: WebAssembly.validate(probe("f32x4.relaxed_madd")) };
  } catch {
    // Wasm is missing or forbidden, or has no SIMD, or there is no address space for a memory.
    return { simd: false, relaxed: false };
  }
}

function probe(instruction: string): Uint8Array<ArrayBuffer> {
  const owner = new WasmFunction("probe", 0);
  const zero = vectorConstant(0, "float32");
  owner.hold(owner.body, op(instruction, zero, zero, zero), "v128");
  return encodeModule({ sharedMemory: false, imports: [], functions: [owner], exports: [] });
}
