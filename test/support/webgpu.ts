import { constants } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Backend } from "@cotangent/core";
import { webgpu } from "cotangent/webgpu";
import { DAWN_FLAGS } from "../../packages/backend-webgpu/src/acquire.ts";
import { hasPackagedChromium, installed, reportMissing, swiftShaderFolder } from "./browser.ts";

/** Linux's RTLD_NODELETE, which Node does not name. */
const STAY_LOADED = 0x1000;

let found: Promise<GPU | undefined> | undefined;
let childEnvironment: Record<string, string> = {};

/** Dawn on the machine's own adapter, or else on SwiftShader. */
export function testInstance(): Promise<GPU | undefined> {
  found ??= findInstance();
  return found;
}

/** A backend on a new device. With no adapter it throws in CI, and warns loudly elsewhere. */
export async function testGpu(): Promise<Backend | undefined> {
  const gpu = await testInstance();
  return gpu && webgpu({ gpu });
}

/** A new device with the default limits, the least that the backend may assume. */
export async function testDevice(): Promise<GPUDevice | undefined> {
  const adapter = await (await testInstance())?.requestAdapter();
  return adapter?.requestDevice();
}

/** The variables under which a child process finds the same adapter. */
export async function adapterEnvironment(): Promise<Record<string, string>> {
  await testInstance();
  return childEnvironment;
}

async function findInstance(): Promise<GPU | undefined> {
  const { create } = await import(pathToFileURL(installed("webgpu/index.js")).href);
  const probe = async (gpu: GPU) => ((await gpu.requestAdapter()) ? gpu : undefined);
  const own = await probe(create(DAWN_FLAGS));
  if (own !== undefined) return own;
  if (hasPackagedChromium) useSwiftShader();
  return (
    (await probe(create(DAWN_FLAGS))) ??
    reportMissing(
      "WebGPU adapter",
      "Install a GPU driver, or install Chromium and a Vulkan loader and set VK_ICD_FILENAMES " +
        "to Chromium's vk_swiftshader_icd.json.",
    )
  );
}

function useSwiftShader(): void {
  const folder = swiftShaderFolder();
  const VK_ICD_FILENAMES = join(folder, "vk_swiftshader_icd.json");
  childEnvironment = { VK_ICD_FILENAMES, LD_LIBRARY_PATH: folder };
  process.env.VK_ICD_FILENAMES = VK_ICD_FILENAMES;
  // Dawn asks for the Vulkan loader by name, and it is too late to change the search path. A
  // library that is already loaded answers to its name, though Node objects that it is no add-on.
  try {
    const flags = constants.dlopen.RTLD_LAZY | STAY_LOADED;
    process.dlopen({ exports: {} }, join(folder, "libvulkan.so.1"), flags);
  } catch (error) {
    if (!String(error).includes("did not self-register")) throw error;
  }
}

/** Counts what is asked of a device from now on. `liveBytes` is made and not yet destroyed. */
export function meter(device: GPUDevice) {
  const counts = {
    submits: 0,
    dispatches: 0,
    pipelines: 0,
    bindGroups: 0,
    buffers: 0,
    uploadedBytes: 0,
    downloadedBytes: 0,
    liveBytes: 0,
  };
  after(device, "createComputePipeline", () => counts.pipelines++);
  after(device, "createBindGroup", () => counts.bindGroups++);
  after(device.queue, "submit", () => counts.submits++);
  after(device.queue, "writeBuffer", (_, [, , data, , size]) => {
    counts.uploadedBytes +=
      size === undefined ? data.byteLength : size * (data.BYTES_PER_ELEMENT ?? 1);
  });
  after(device, "createCommandEncoder", (encoder) =>
    after(encoder, "beginComputePass", (pass) =>
      after(pass, "dispatchWorkgroups", () => counts.dispatches++),
    ),
  );
  after(device, "createBuffer", (buffer, [{ size }]) => {
    counts.buffers++;
    counts.liveBytes += size;
    after(buffer, "mapAsync", () => (counts.downloadedBytes += size));
    after(buffer, "destroy", () => (counts.liveBytes -= size));
  });
  return counts;
}

function after(target, method: string, observe: (result, parameters) => unknown): void {
  const original = target[method];
  const value = (...parameters) => {
    const result = original.apply(target, parameters);
    observe(result, parameters);
    return result;
  };
  Object.defineProperty(target, method, { value, configurable: true, writable: true });
}
