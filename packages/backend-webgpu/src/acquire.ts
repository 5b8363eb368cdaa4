/// <reference types="@webgpu/types" />
import { CotangentError } from "@cotangent/core";
import { pipe } from "fp-ts/function";
import * as TaskEither from "fp-ts/TaskEither";

type Acquisition<Result> = TaskEither.TaskEither<CotangentError, Result>;

/** The limits that the backend can make use of beyond their defaults. */
const WANTED_LIMITS = [
  "maxStorageBuffersPerShaderStage",
  "maxStorageBufferBindingSize",
  "maxBufferSize",
] as const;

const NO_ADAPTER =
  "WebGPU found no adapter. Install the graphics driver (on Linux, one for Vulkan), or run on " +
  "cpu(). With no GPU, point VK_ICD_FILENAMES at the manifest of a software driver such as " +
  "SwiftShader.";

/** No shader of ours needs its workgroup memory zeroed, which costs time to compile and to run. */
export const DAWN_FLAGS: string[] = ["enable-dawn-features=disable_workgroup_init"];

/** Dawn frees its instance when the object is collected, from under any device that remains. */
const instancesInUse = new Set<GPU>();
let nodeInstance: GPU | undefined;

export function acquireDevice(given: GPU | undefined): Acquisition<GPUDevice> {
  return pipe(
    given === undefined ? findGpu() : TaskEither.right(given),
    TaskEither.tap((gpu) => TaskEither.right(instancesInUse.add(gpu))),
    TaskEither.flatMap((gpu) =>
      attempt(NO_ADAPTER, () => gpu.requestAdapter({ powerPreference: "high-performance" })),
    ),
    TaskEither.flatMapNullable(
      (adapter) => adapter,
      () => unavailable(NO_ADAPTER),
    ),
    TaskEither.flatMap((adapter) => {
      const limits = WANTED_LIMITS.map((name) => [name, adapter.limits[name]]);
      // Only `profile` uses timestamps.
      const requiredFeatures = (["timestamp-query"] as const).filter((name) =>
        adapter.features.has(name),
      );
      return attempt("the adapter refused to make a device. Run on cpu().", () =>
        adapter.requestDevice({ requiredFeatures, requiredLimits: Object.fromEntries(limits) }),
      );
    }),
  );
}

function findGpu(): Acquisition<GPU> {
  const gpu = globalThis.navigator?.gpu ?? nodeInstance;
  if (gpu !== undefined) return TaskEither.right(gpu);
  if (globalThis.process?.versions?.node === undefined) {
    return TaskEither.left(
      unavailable(
        "navigator.gpu is missing: this browser has no WebGPU, or the page is not served over " +
          "HTTPS or from localhost. Run on cpu().",
      ),
    );
  }
  const advice = 'in Node, WebGPU comes from the "webgpu" package. Run: npm install webgpu';
  return attempt(advice, async () => {
    const dawn: { create(flags: string[]): GPU } = await importUnbundled("webgpu");
    nodeInstance ??= dawn.create(DAWN_FLAGS);
    return nodeInstance;
  });
}

/** A bundler cannot follow a name that is a parameter, so a native add-on stays out of pages. */
function importUnbundled<Module>(name: string): Promise<Module> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ name);
}

function attempt<Result>(failure: string, task: () => Promise<Result>): Acquisition<Result> {
  return TaskEither.tryCatch(task, (cause) => unavailable(`${failure}\n  ${cause}`, cause));
}

function unavailable(message: string, cause?: unknown): CotangentError {
  return new CotangentError("backend-unavailable", `webgpu: ${message}`, { cause });
}
