import { MAX_SHARED_WORDS } from "./wgsl/shader.ts";

/** What the printers need to know about a device. */
export interface Machine {
  /** The most storage buffers that one dispatch may bind. */
  readonly maxBuffers: number;
  /** About how much workgroup memory one kernel should use. */
  readonly sharedWords: number;
}

/**
 * WebGPU zeroes workgroup memory, and SwiftShader compiles that as one store for each word, in
 * quadratic time: a tenth of a second for this many, and a second for four times as many.
 */
const SOFTWARE_SHARED_WORDS = 512;

export function machineOf({ limits, adapterInfo }: GPUDevice): Machine {
  // Older implementations have no `adapterInfo`.
  const isSwiftShader = adapterInfo?.architecture === "swiftshader";
  return {
    maxBuffers: limits.maxStorageBuffersPerShaderStage,
    sharedWords: isSwiftShader ? SOFTWARE_SHARED_WORDS : MAX_SHARED_WORDS,
  };
}
