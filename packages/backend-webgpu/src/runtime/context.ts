import type { Machine } from "../machine.ts";
import type { Module } from "../wgsl/module.ts";
import { type Pipeline, pipelineCache } from "./pipelines.ts";
import { Pool } from "./pool.ts";
import { Timeline } from "./timeline.ts";

/** What all of one backend's programs and tensors share. */
export interface Context {
  readonly device: GPUDevice;
  readonly machine: Machine;
  readonly timeline: Timeline;
  /** For tensors. It is apart from `temporaries` so that their order is never disturbed. */
  readonly results: Pool;
  readonly temporaries: Pool;
  /** All zeros: the gate of whatever is outside every branch and loop. */
  readonly openGate: GPUBuffer;
  readonly pipelineFor: (module: Module) => Pipeline;
}

/** The bytes of a gate that a shader binds. */
export const GATE_BYTES = 16;

export function contextOf(device: GPUDevice, machine: Machine): Context {
  const timeline = new Timeline(device);
  const temporaries = new Pool(device);
  return {
    device,
    machine,
    timeline,
    results: new Pool(device),
    temporaries,
    // A new buffer is zeroed, and the pool is still empty.
    openGate: timeline.watch(() => temporaries.take(GATE_BYTES)),
    pipelineFor: pipelineCache(device),
  };
}
