import type { Traffic } from "./types.ts";

/** Calls `observe` with the receiver and arguments of every later call of a WebGPU method. */
function watch<T extends object, Name extends keyof T>(
  prototype: T,
  name: Name,
  observe: (self: T, parameters: T[Name] extends (...p: infer P) => unknown ? P : never) => void,
): void {
  prototype[name] = new Proxy(prototype[name] as T[Name] & (() => unknown), {
    apply(method, self, parameters) {
      observe(self, parameters as never);
      return Reflect.apply(method, self, parameters);
    },
  });
}

/** Counts what this process asks of any device. The result gives the counts per call, and resets them. */
export function meterTraffic(): (calls: number) => Traffic {
  let [dispatches, submitted, submits, copySubmits, uploaded, downloaded] = [0, 0, 0, 0, 0, 0];
  watch(GPUComputePassEncoder.prototype, "dispatchWorkgroups", () => dispatches++);
  watch(GPUComputePassEncoder.prototype, "dispatchWorkgroupsIndirect", () => dispatches++);
  watch(GPUQueue.prototype, "submit", () => {
    if (dispatches > submitted) submits++;
    else copySubmits++;
    submitted = dispatches;
  });
  watch(GPUQueue.prototype, "writeBuffer", (_, [, , data, offset = 0, size]) => {
    const unit = "BYTES_PER_ELEMENT" in data ? Number(data.BYTES_PER_ELEMENT) : 1;
    uploaded += size === undefined ? data.byteLength - offset * unit : size * unit;
  });
  watch(GPUDevice.prototype, "createBuffer", (_, [{ size, mappedAtCreation }]) => {
    if (mappedAtCreation) uploaded += size;
  });
  watch(GPUBuffer.prototype, "mapAsync", (buffer, [mode, offset = 0, size]) => {
    const bytes = size ?? buffer.size - offset;
    if (mode === GPUMapMode.READ) downloaded += bytes;
    else uploaded += bytes;
  });
  return (calls) => {
    const traffic = {
      dispatches: dispatches / calls,
      submits: submits / calls,
      copySubmits: copySubmits / calls,
      uploadedBytes: uploaded / calls,
      downloadedBytes: downloaded / calls,
    };
    dispatches = submitted = submits = copySubmits = uploaded = downloaded = 0;
    return traffic;
  };
}
