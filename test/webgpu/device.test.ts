import { buffer, scalar } from "@cotangent/compiler";
import { describe, expect, test } from "vitest";
import { GpuBackend } from "../../packages/backend-webgpu/src/backend.ts";
import { testInstance } from "../support/webgpu.ts";
import { host, load, map, planRunner, read } from "./plans.ts";

const instance = await testInstance();
const adapter = await instance?.requestAdapter();

/** A plan that adds one to the first four elements, through a temporary. */
function increment(gpu, size = 4) {
  const [x, between, y] = [size, 4, size].map((length) => buffer("float32", length));
  const steps = [
    map([4], [between, scalar.add(load(x, [1]), 1)]),
    map([4], [y, load(between, [1])]),
  ];
  return gpu.compile([x], [y], steps);
}

const ZEROS = host("float32", [0, 0, 0, 0]);

describe.runIf(instance)("device memory", () => {
  test("equal kernels share a pipeline, and a host value goes up once", async () => {
    const gpu = await planRunner();
    increment(gpu).run([ZEROS]);
    const { pipelines } = gpu.counts;
    expect(await read(increment(gpu).run([ZEROS])[0])).toEqual([1, 1, 1, 1]);
    expect(gpu.counts).toMatchObject({ pipelines, uploadedBytes: 16 });
  });

  test("a second call makes only its result, and binds only what touches that", async () => {
    const gpu = await planRunner();
    const executable = increment(gpu);
    executable.run([ZEROS]);
    const { buffers, bindGroups, submits } = gpu.counts;
    executable.run([ZEROS]);
    expect(gpu.counts).toMatchObject({
      buffers: buffers + 1,
      bindGroups: bindGroups + 1,
      submits: submits + 1,
    });
  });

  test("5,000 steps that await every 50 stay in bounded memory, with nothing disposed", async () => {
    const gpu = await planRunner();
    const size = 2 ** 16;
    const step = increment(gpu, size);
    let state = host("float32", new Float32Array(size));
    let peak = 0;
    for (let count = 1; count <= 5000; count++) {
      [state] = step.run([state]);
      if (count % 50 === 0) expect((await state.read()).data[0]).toBe(count);
      peak = Math.max(peak, gpu.counts.liveBytes);
    }
    // The steps make 1,250 MiB between them.
    expect(peak).toBeLessThan(256 * 2 ** 20);
  });

  test("dispose frees at once, spares work under way, and makes later use an error", async () => {
    const gpu = await planRunner();
    const executable = increment(gpu);
    const x = gpu.backend.put(ZEROS);
    const [y] = executable.run([x]);
    const { liveBytes } = gpu.counts;
    x.dispose();
    x.dispose();
    expect(gpu.counts.liveBytes).toBe(liveBytes - 256);
    expect(() => executable.run([x])).toThrow(expect.objectContaining({ code: "disposed" }));
    await expect(x.read()).rejects.toMatchObject({ code: "disposed" });
    expect(await read(y)).toEqual([1, 1, 1, 1]);
  });
});

describe.runIf(instance)("faults", () => {
  test("a validation error rejects the next read with its cause", async () => {
    const gpu = await planRunner();
    const x = gpu.backend.put(ZEROS);
    x.buffer.destroy();
    const [y] = increment(gpu).run([x]);
    await expect(y.read()).rejects.toMatchObject({
      code: "device-fault",
      message: expect.stringMatching(/destroyed[\s\S]*Call webgpu\(\)/),
    });
  });

  test("a lost device rejects every read, and a new one works", async () => {
    const gpu = await planRunner();
    const executable = increment(gpu);
    const [before] = executable.run([ZEROS]);
    gpu.device.destroy();
    const [after] = executable.run([before]);
    await expect(before.read()).rejects.toThrow("the device was lost (destroyed)");
    await expect(after.read()).rejects.toMatchObject({ code: "device-fault" });
    expect(await read(increment(await planRunner()).run([ZEROS])[0])).toEqual([1, 1, 1, 1]);
  });

  test("losing the device ends an endless loop", async () => {
    const gpu = await planRunner();
    const condition = buffer("bool", 1);
    const keepGoing = map([], [condition, scalar.constant(1, "bool")]);
    const steps = [keepGoing, { kind: "while", condition, body: [keepGoing] }];
    const reading = gpu.run([], [condition], steps);
    setTimeout(() => gpu.device.destroy(), 20);
    await expect(reading).rejects.toThrow("the device was lost");
  });

  // SwiftShader cannot allocate the largest buffer that it allows, which no GPU can be relied on for.
  test.runIf(adapter?.info.description.includes("SwiftShader"))("out of memory", async () => {
    const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
    const requiredLimits = { maxBufferSize, maxStorageBufferBindingSize };
    const backend = new GpuBackend(await adapter.requestDevice({ requiredLimits }));
    const [huge, y] = [buffer("float32", maxBufferSize / 4), buffer("float32", 1)];
    const steps = [map([], [huge, scalar.constant(1, "float32")]), map([], [y, load(huge)])];
    const types = [{ element: "float32", shape: [] }];
    const [result] = backend.load({ inputs: [], outputs: [y], steps }, types, 0).run([]);
    await expect(result.read()).rejects.toMatchObject({ code: "out-of-memory" });
  });
});
