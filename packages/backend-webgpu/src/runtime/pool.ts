import { fail } from "@cotangent/core";
import { USAGE } from "./flags.ts";

const LEAST_CAPACITY = 256;
const IDLE_BYTES = 128 * 2 ** 20;

/** Hands out device buffers, and keeps a bounded number of returned ones for reuse. */
export class Pool {
  readonly #device: GPUDevice;
  readonly #maxBytes: number;
  /** By capacity, the least recently returned first. */
  readonly #idle = new Map<number, GPUBuffer[]>();
  #idleBytes = 0;
  #allowance = IDLE_BYTES;

  constructor(device: GPUDevice) {
    this.#device = device;
    const { maxStorageBufferBindingSize, maxBufferSize } = device.limits;
    this.#maxBytes = Math.floor(Math.min(maxStorageBufferBindingSize, maxBufferSize) / 16) * 16;
  }

  /** Rounds up to a size that recurs, by at most a quarter. Refuses what cannot be bound. */
  capacityFor(bytes: number): number {
    if (bytes > this.#maxBytes) {
      fail(
        "limit-exceeded",
        `webgpu: an array of ${bytes / 4} elements needs ${bytes} bytes, and this device binds ` +
          `at most ${this.#maxBytes} at once. Work on it in pieces, or run on cpu().`,
      );
    }
    if (bytes <= LEAST_CAPACITY) return LEAST_CAPACITY;
    const grain = 2 ** (Math.floor(Math.log2(bytes)) - 2);
    return Math.min(Math.ceil(bytes / grain) * grain, this.#maxBytes);
  }

  /** A buffer that holds garbage. */
  take(capacity: number): GPUBuffer {
    const reused = this.#idle.get(capacity)?.pop();
    if (reused !== undefined) {
      this.#idleBytes -= capacity;
      return reused;
    }
    const usage = USAGE.storage | USAGE.uniform | USAGE.copySource | USAGE.copyTarget;
    return this.#device.createBuffer({ size: capacity, usage });
  }

  /**
   * Takes back buffers whose every use has been submitted. Asking for the same capacities again
   * gives the same buffers in the same order, which keeps their bind groups valid.
   */
  giveBack(buffers: readonly GPUBuffer[]): void {
    let returned = 0;
    for (const buffer of buffers.toReversed()) {
      const { size } = buffer;
      const stack = this.#idle.get(size) ?? [];
      stack.push(buffer);
      this.#idle.delete(size);
      this.#idle.set(size, stack);
      returned += size;
    }
    this.#idleBytes += returned;
    this.#allowance = Math.max(this.#allowance, returned);
    if (this.#idleBytes > this.#allowance) this.#trim();
  }

  #trim(): void {
    for (const [capacity, stack] of this.#idle) {
      const excess = Math.ceil((this.#idleBytes - this.#allowance) / capacity);
      for (const buffer of stack.splice(0, excess)) {
        buffer.destroy();
        this.#idleBytes -= capacity;
      }
    }
  }
}
