import { type Buffer, bytesOf, type Plan } from "@cotangent/compiler";
import { CotangentError, type KernelProfile } from "@cotangent/core";
import {
  type Command,
  countDispatches,
  type Dispatch,
  dispatchesOf,
  type Script,
  scriptOf,
} from "../commands.ts";
import { assignSlots, type Slots } from "../slots.ts";
import { type Context, GATE_BYTES } from "./context.ts";
import type { Pipeline } from "./pipelines.ts";
import { Profiler } from "./profile.ts";
import type { Verdict } from "./value.ts";

/** A polled loop's batches double from the first size for as long as they stay this small. */
const FIRST_BATCH = 4;
const MAX_BATCH_DISPATCHES = 2048;

/** A dispatch as it was last bound. */
interface Bound {
  readonly pipeline: Pipeline;
  readonly buffers: readonly GPUBuffer[];
  readonly group: GPUBindGroup;
}

/** Encoding stops at each gate that the host must read, and resumes with whether it is closed. */
type Encoding = Generator<Buffer, void, boolean>;

/** Takes the final value of the script's `status`. */
type Report = (status: Promise<number>) => void;

/** A plan, printed and laid out, that can be submitted any number of times. */
export class Launcher {
  readonly dispatches: readonly Dispatch[];
  readonly peakBytes: number;
  readonly #context: Context;
  readonly #script: Script;
  readonly #slots: Slots;
  readonly #external: ReadonlyMap<Buffer, number>;
  readonly #bound = new Map<Dispatch, Bound>();
  /** Set while encoding, which one launch does at a time. */
  #pass!: GPUComputePassEncoder;

  constructor(context: Context, plan: Plan) {
    const capacityOf = (buffer: Buffer) => context.temporaries.capacityFor(bytesOf(buffer));
    const external = [...plan.inputs, ...plan.outputs];
    this.#context = context;
    this.#script = scriptOf(plan, context.machine);
    this.#slots = assignSlots(this.#script, new Set(external), capacityOf);
    this.#external = new Map(external.map((buffer, index) => [buffer, index]));
    this.dispatches = dispatchesOf(this.#script.commands);
    const capacities = [...external.map(capacityOf), ...this.#slots.capacities];
    this.peakBytes = capacities.reduce((total, bytes) => total + bytes, 0);
  }

  /** Queues a run on the buffers of the plan's inputs, then outputs. */
  launch(external: readonly GPUBuffer[]): Verdict | undefined {
    const { timeline } = this.#context;
    const { assertions } = this.#script;
    const enqueue = (report?: Report) =>
      timeline.enqueue(() => timeline.watch(() => this.#submit(external, report)));
    if (assertions.length === 0) {
      enqueue();
      return undefined;
    }
    // An error names the caller's line, which is on the stack only now.
    const failures = assertions.map(({ code, message }) => new CotangentError(code, message));
    return new Promise<number>(enqueue).then((status) => failures[status - 1]);
  }

  /** Queues several runs on the same buffers, one dispatch at a time. */
  profile(external: readonly GPUBuffer[]): Promise<KernelProfile[]> {
    const { timeline, temporaries } = this.#context;
    const measure = async () => {
      const { slots, locate } = timeline.watch(() => this.#place(external));
      const script = { commands: this.#script.commands, locate, encode: this.#dispatch.bind(this) };
      return new Profiler(this.#context, script)
        .measure()
        .finally(() => temporaries.giveBack(slots));
    };
    return new Promise((resolve, reject) =>
      timeline.enqueue(() => measure().then(resolve, reject)),
    );
  }

  /** Takes the temporaries, and binds every dispatch. */
  #place(external: readonly GPUBuffer[]) {
    const { capacities, slotOf } = this.#slots;
    const slots = capacities.map((capacity) => this.#context.temporaries.take(capacity));
    const locate = (buffer: Buffer): GPUBuffer => {
      const slot = slotOf.get(buffer);
      return slot === undefined ? external[this.#external.get(buffer) as number] : slots[slot];
    };
    for (const dispatch of this.dispatches) this.#bind(dispatch, locate);
    return { slots, locate };
  }

  /** Synchronous, and one submission, unless the script polls. */
  #submit(external: readonly GPUBuffer[], report?: Report) {
    const { device, timeline, temporaries } = this.#context;
    const { slots, locate } = this.#place(external);
    const encoding = this.#encode(this.#script.commands);
    const resume = (isClosed: boolean): Promise<void> | undefined => {
      const encoder = device.createCommandEncoder();
      this.#pass = encoder.beginComputePass();
      const { done, value: gate } = encoding.next(isClosed);
      this.#pass.end();
      if (!done) return this.#readWord(encoder, locate(gate)).then((word) => resume(word !== 0));
      // A fault of the device needs no verdict: it rejects every read by itself.
      if (report) report(this.#readWord(encoder, locate(this.#script.status)).catch(() => 0));
      else timeline.watch(() => device.queue.submit([encoder.finish()]));
      temporaries.giveBack(slots);
      return undefined;
    };
    return resume(false);
  }

  async #readWord(encoder: GPUCommandEncoder, source: GPUBuffer): Promise<number> {
    return new Uint32Array(await this.#context.timeline.submitAndRead(encoder, source, 4))[0];
  }

  #bind(dispatch: Dispatch, locate: (buffer: Buffer) => GPUBuffer): void {
    const { device, openGate, pipelineFor } = this.#context;
    const { module, gate } = dispatch;
    const buffers = [gate ? locate(gate) : openGate];
    for (const { buffer } of module.bindings) buffers.push(locate(buffer));
    const last = this.#bound.get(dispatch);
    if (last?.buffers.every((buffer, index) => buffer === buffers[index])) return;
    const pipeline = last?.pipeline ?? pipelineFor(module);
    const entries = buffers.map((buffer, binding) => ({
      binding,
      resource: binding === 0 ? { buffer, size: GATE_BYTES } : { buffer },
    }));
    const group = device.createBindGroup({ layout: pipeline.layout, entries });
    this.#bound.set(dispatch, { pipeline, buffers, group });
  }

  *#encode(commands: readonly Command[], times = 1): Encoding {
    for (let time = 0; time < times; time++) {
      for (const command of commands) {
        if (command.kind === "dispatch") this.#dispatch(this.#pass, command);
        else if (command.kind === "repeat") yield* this.#encode(command.body, command.count);
        else yield* this.#poll(command.gate, command.body);
      }
    }
  }

  *#poll(gate: Buffer, body: readonly Command[]): Encoding {
    const most = Math.max(1, Math.floor(MAX_BATCH_DISPATCHES / countDispatches(body)));
    for (let batch = FIRST_BATCH; ; batch *= 2) {
      yield* this.#encode(body, Math.min(batch, most));
      if (yield gate) return;
    }
  }

  #dispatch(pass: GPUComputePassEncoder, dispatch: Dispatch): void {
    const { pipeline, group } = this.#bound.get(dispatch) as Bound;
    pass.setPipeline(pipeline.compute);
    pass.setBindGroup(0, group);
    pass.dispatchWorkgroups(...dispatch.module.grid);
  }
}
