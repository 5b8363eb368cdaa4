import type { Buffer } from "@cotangent/compiler";
import { type KernelProfile, showShape } from "@cotangent/core";
import { type Command, type Dispatch, dispatchesOf } from "../commands.ts";
import type { Context } from "./context.ts";
import { costOf } from "./cost.ts";
import { USAGE } from "./flags.ts";

/** A script whose buffers are in place. */
export interface BoundScript {
  readonly commands: readonly Command[];
  locate(buffer: Buffer): GPUBuffer;
  encode(pass: GPUComputePassEncoder, dispatch: Dispatch): void;
}

/** Each dispatch is timed about this often. In a loop, the other passes are only counted. */
const SAMPLES = 5;
/** Slow programs are run fewer times. */
const PATIENCE_MILLISECONDS = 1000;
const TIMESTAMP_BYTES = 16;

/** Walks a script on the host, reading its gates, so as to count and time what really runs. */
export class Profiler {
  readonly #context: Context;
  readonly #script: BoundScript;
  readonly #calls = new Map<Dispatch, number>();
  readonly #samples = new Map<Dispatch, number[]>();
  /** The gates that have not been written since they were read. */
  readonly #closed = new Map<Buffer, boolean>();
  /** Dispatches that are due, and need no timing. */
  #queued: Dispatch[] = [];

  constructor(context: Context, script: BoundScript) {
    this.#context = context;
    this.#script = script;
  }

  async measure(): Promise<KernelProfile[]> {
    const { commands } = this.#script;
    const end = performance.now() + PATIENCE_MILLISECONDS;
    let runs = 0;
    do await this.#walk(commands);
    while (++runs < SAMPLES && performance.now() < end);
    return dispatchesOf(commands).map((dispatch) => {
      const { name, purposes } = dispatch.module;
      const calls = (this.#calls.get(dispatch) ?? 0) / runs;
      const { flops, bytes } = costOf(dispatch.module);
      return {
        name,
        domain: purposes.map(({ domain }) => showShape(domain)).join(" + "),
        calls,
        milliseconds: calls * median(this.#samples.get(dispatch) ?? [0]),
        flops: calls * flops,
        bytes: calls * bytes,
      };
    });
  }

  async #walk(commands: readonly Command[]): Promise<void> {
    for (const command of commands) {
      if (command.kind === "dispatch") await this.#run(command);
      else {
        const count = command.kind === "repeat" ? command.count : Infinity;
        for (let pass = 0; pass < count && !(await this.#isClosed(command.gate)); pass++) {
          await this.#walk(command.body);
        }
      }
    }
  }

  async #run(dispatch: Dispatch): Promise<void> {
    if (await this.#isClosed(dispatch.gate)) return;
    this.#calls.set(dispatch, (this.#calls.get(dispatch) ?? 0) + 1);
    const samples = this.#samples.get(dispatch) ?? [];
    if (samples.length >= SAMPLES) this.#queued.push(dispatch);
    else this.#samples.set(dispatch, [...samples, await this.#time(dispatch)]);
    for (const { buffer, writable } of dispatch.module.bindings) {
      if (writable) this.#closed.delete(buffer);
    }
  }

  async #isClosed(gate: Buffer | undefined): Promise<boolean> {
    if (gate === undefined) return false;
    if (!this.#closed.has(gate)) {
      const [word] = new Uint32Array(await this.#flush(this.#script.locate(gate)));
      this.#closed.set(gate, word !== 0);
    }
    return this.#closed.get(gate) === true;
  }

  async #time(dispatch: Dispatch): Promise<number> {
    await this.#flush();
    if (this.#context.device.features.has("timestamp-query")) return this.#byTimestamps(dispatch);
    const roundTrip = await this.#byClock([]);
    return Math.max(0, (await this.#byClock([dispatch])) - roundTrip);
  }

  async #byClock(dispatches: Dispatch[]): Promise<number> {
    this.#queued = dispatches;
    const start = performance.now();
    await this.#flush();
    return performance.now() - start;
  }

  async #byTimestamps(dispatch: Dispatch): Promise<number> {
    const { device, timeline } = this.#context;
    const bytes = await timeline.watch(() => {
      const querySet = device.createQuerySet({ type: "timestamp", count: 2 });
      const usage = USAGE.queryResolve | USAGE.copySource;
      const times = device.createBuffer({ size: TIMESTAMP_BYTES, usage });
      const timestampWrites = { querySet, beginningOfPassWriteIndex: 0, endOfPassWriteIndex: 1 };
      const encoder = this.#encoderOf([dispatch], { timestampWrites });
      encoder.resolveQuerySet(querySet, 0, 2, times, 0);
      return timeline.submitAndRead(encoder, times, TIMESTAMP_BYTES).finally(() => {
        querySet.destroy();
        times.destroy();
      });
    });
    const [start, end] = new BigInt64Array(bytes);
    return Math.max(0, Number(end - start) / 1e6);
  }

  /** Runs what is queued, and reads a word to know that it has finished. */
  #flush(source: GPUBuffer = this.#context.openGate): Promise<ArrayBuffer> {
    return this.#context.timeline.submitAndRead(this.#encoderOf(this.#queued.splice(0)), source, 4);
  }

  #encoderOf(dispatches: readonly Dispatch[], options?: GPUComputePassDescriptor) {
    const encoder = this.#context.device.createCommandEncoder();
    const pass = encoder.beginComputePass(options ?? {});
    for (const dispatch of dispatches) this.#script.encode(pass, dispatch);
    pass.end();
    return encoder;
  }
}

function median(samples: readonly number[]): number {
  return samples.toSorted((first, second) => first - second)[samples.length >> 1];
}
