import { CotangentError } from "@cotangent/core";
import { MAP_READ, USAGE } from "./flags.ts";

/** Pushed in this order. A failed allocation is reported before the invalid uses that follow. */
const ERROR_FILTERS = ["validation", "internal", "out-of-memory"] as const;

/** How long a failed read waits for the device to say that it was lost, and why. */
const LOSS_REPORT_MILLISECONDS = 200;

/**
 * Keeps a device's work in order, and turns its faults into errors. A fault is permanent: the
 * device skips a submission that is invalid, after which any buffer may hold stale numbers.
 */
export class Timeline {
  readonly #device: GPUDevice;
  readonly #lost: Promise<void>;
  #fault: CotangentError | undefined;
  /** Settles once the device has judged everything watched so far. */
  #judged: Promise<unknown> = Promise.resolve();
  /** Present while some job is unfinished. */
  #backlog: Promise<void> | undefined;
  #isWatching = false;

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#lost = device.lost.then(({ reason, message }) =>
      this.#record("device-fault", `the device was lost (${reason}): ${message}`),
    );
  }

  /** Starts `job` now, unless an earlier one returned a promise that has yet to settle. */
  enqueue(job: () => unknown): void {
    const work = this.#backlog === undefined ? job() : this.#backlog.then(job);
    if (!(work instanceof Promise)) return;
    const backlog: Promise<void> = work
      .catch((cause) => this.#record("device-fault", String(cause), cause))
      .then(() => {
        if (this.#backlog === backlog) this.#backlog = undefined;
      });
    this.#backlog = backlog;
  }

  /** Runs `action`, and records any error that the device finds in it later. */
  watch<Result>(action: () => Result): Result {
    if (this.#isWatching) return action();
    this.#isWatching = true;
    for (const filter of ERROR_FILTERS) this.#device.pushErrorScope(filter);
    try {
      return action();
    } finally {
      this.#isWatching = false;
      // Some implementations reject these once the device is lost, which is reported anyway.
      const errors = ERROR_FILTERS.map(() => this.#device.popErrorScope().catch(() => null));
      this.#judged = Promise.all([...errors, this.#judged]).then(([memory, internal, invalid]) => {
        const error = (memory ?? internal ?? invalid) as GPUError | null;
        if (error) this.#record(memory ? "out-of-memory" : "device-fault", error.message, error);
      });
    }
  }

  /** Submits `encoder` with a copy of the start of `source` at its end, and reads that copy. */
  async submitAndRead(
    encoder: GPUCommandEncoder,
    source: GPUBuffer,
    bytes: number,
  ): Promise<ArrayBuffer> {
    const size = Math.max(bytes, 4);
    const staging = this.watch(() => {
      const copy = this.#device.createBuffer({ size, usage: USAGE.mapRead | USAGE.copyTarget });
      encoder.copyBufferToBuffer(source, 0, copy, 0, size);
      this.#device.queue.submit([encoder.finish()]);
      return copy;
    });
    try {
      const mapped = this.watch(() => staging.mapAsync(MAP_READ));
      await Promise.all([mapped, this.#judged]);
      if (this.#fault === undefined) return staging.getMappedRange().slice(0, bytes);
    } catch (cause) {
      await this.#explain(cause);
    } finally {
      staging.destroy();
    }
    throw this.#fault;
  }

  /** A mapping that fails does not say why, so the real cause gets its chance to arrive first. */
  async #explain(cause: unknown): Promise<void> {
    await this.#judged;
    if (this.#fault !== undefined) return;
    const patience = new Promise((resolve) => setTimeout(resolve, LOSS_REPORT_MILLISECONDS));
    await Promise.race([this.#lost, patience]);
    this.#record("device-fault", `a buffer could not be read: ${cause}`, cause);
  }

  #record(code: "device-fault" | "out-of-memory", what: string, cause?: unknown): void {
    const message =
      `webgpu: ${code === "out-of-memory" ? "the device ran out of memory: " : ""}${what.trim()}\n` +
      "This backend's tensors can no longer be trusted. Call webgpu() for a new one.";
    this.#fault ??= new CotangentError(code, message, { cause });
  }
}
