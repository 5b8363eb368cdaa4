import { BoundedCache } from "@cotangent/core";
import type { Module } from "../wgsl/module.ts";
import { COMPUTE_STAGE } from "./flags.ts";

export interface Pipeline {
  readonly compute: GPUComputePipeline;
  readonly layout: GPUBindGroupLayout;
}

const MAX_PIPELINES = 2048;

/** Compiles each distinct shader text once. */
export function pipelineCache(device: GPUDevice): (module: Module) => Pipeline {
  const cache = new BoundedCache<string, Pipeline>(MAX_PIPELINES);
  return (module) => cache.get(module.source) ?? cache.set(module.source, compile(device, module));
}

function compile(device: GPUDevice, { name, source, bindings }: Module): Pipeline {
  const types: GPUBufferBindingType[] = [
    "uniform",
    ...bindings.map(({ writable }) => (writable ? "storage" : "read-only-storage")),
  ];
  const layout = device.createBindGroupLayout({
    entries: types.map((type, binding) => ({
      binding,
      visibility: COMPUTE_STAGE,
      buffer: { type },
    })),
  });
  const compute = device.createComputePipeline({
    label: name,
    layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
    compute: { module: device.createShaderModule({ code: source }), entryPoint: "main" },
  });
  return { compute, layout };
}
