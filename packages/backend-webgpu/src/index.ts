import { type Backend, describe, fail } from "@cotangent/core";
import * as Either from "fp-ts/Either";
import { acquireDevice } from "./acquire.ts";
import { GpuBackend } from "./backend.ts";

/** The members are typed by shape, so that they check with or without WebGPU's declarations. */
export interface WebgpuOptions {
  /** The `GPU` to ask for a device. By default `navigator.gpu`, or Node's `webgpu` package. */
  readonly gpu?: { requestAdapter(): Promise<unknown> };
  /** A `GPUDevice` to share. Its limits are used as they are. */
  readonly device?: { createComputePipeline(descriptor: never): unknown };
}

/**
 * A backend that runs programs on a GPU, in float32. Calls return at once and their results stay
 * on the device: read them with `deviceGet`.
 *
 * @example
 * ```ts
 * import { deviceGet, jit, np } from "cotangent";
 * import { webgpu } from "cotangent/webgpu";
 *
 * // With no adapter, fall back to the default backend.
 * const backend = await webgpu().catch(() => undefined);
 * const y = jit(np.tanh, { backend })(np.array([0, 1, 2]));
 * (await deviceGet(y)).toArray();
 * ```
 */
export async function webgpu(options: WebgpuOptions = {}): Promise<Backend> {
  checkOptions(options);
  if (options.device !== undefined) return new GpuBackend(options.device as GPUDevice);
  const device = await acquireDevice(options.gpu as GPU | undefined)();
  if (Either.isLeft(device)) throw device.left;
  return new GpuBackend(device.right);
}

function checkOptions(options: WebgpuOptions): void {
  const refuse = (problem: string) =>
    fail("invalid-argument", `webgpu: ${problem}. Pass nothing, { gpu } or { device }.`);
  if (typeof options !== "object" || options === null)
    refuse(`expected options, not ${describe(options)}`);
  // Inherited names count, so that a bare device is not mistaken for empty options.
  for (const name in options) {
    if (name !== "gpu" && name !== "device") refuse(`there is no option "${name}"`);
  }
  const { gpu, device } = options;
  if (gpu !== undefined && device !== undefined) refuse("both gpu and device were given");
  if (gpu !== undefined && typeof gpu?.requestAdapter !== "function") refuse("gpu is not a GPU");
  if (device !== undefined && typeof device?.createComputePipeline !== "function") {
    refuse("device is not a GPUDevice");
  }
}
