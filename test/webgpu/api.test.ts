import { deviceGet, devicePut, grad, jacfwd, jacrev, jit, np, vmap } from "cotangent";
import { webgpu } from "cotangent/webgpu";
import { describe, expect, test } from "vitest";
import { failure } from "../support/errors.ts";
import { meter, testDevice, testGpu } from "../support/webgpu.ts";
import { expectClose, noise } from "./tensors.ts";

const device = await testDevice();
const counts = device && meter(device);
const backend = device && (await webgpu({ device }));

const onGpu = async (f, ...args) => deviceGet(jit(f, { backend })(...args));

describe.runIf(backend)("programs on WebGPU", () => {
  test("the Hessians of a 2→64⁶→3 network and their gradient match the CPU", async () => {
    const widths = [2, 64, 64, 64, 64, 64, 64, 3];
    const layers = widths.slice(1).map((width, at) => ({
      weights: noise([widths[at], width], Math.sqrt(2 / widths[at])),
      bias: noise([width], 0.1),
    }));
    const net = (parameters) => (point) =>
      parameters.reduce((x, { weights, bias }, at) => {
        const y = x.matmul(weights).add(bias);
        return at < 6 ? np.tanh(y) : y;
      }, point);
    const hessians = (parameters, points) => vmap(jacfwd(jacrev(net(parameters))))(points);
    const slope = grad((parameters, points) => hessians(parameters, points).pow(2).mean());
    const points = noise([1000, 2]);
    for (const f of [hessians, slope]) {
      const { submits } = counts;
      const result = jit(f, { backend })(layers, points);
      expect(counts.submits).toBe(submits + 1);
      expectClose(await deviceGet(result), jit(f)(layers, points), 1e-4);
    }
  });

  test("eager operations stay on the device, and a synchronous read names deviceGet", async () => {
    const x = devicePut(np.array([1, 2, 3]), backend);
    const { downloadedBytes } = counts;
    const y = grad((x) => x.mul(x).sum())(x).add(x);
    expect(counts.downloadedBytes).toBe(downloadedBytes);
    expect(y.dtype).toBe("float32");
    expect(() => y.toArray()).toThrow(failure("device-read", /deviceGet/));
    expect((await deviceGet(y)).toArray()).toEqual([3, 6, 9]);
  });

  test("explicit float64 is refused with the way out", () => {
    const refusal = failure("unsupported", /float64\[2\].*astype\("float32"\)/);
    expect(() => devicePut(np.array(new Float64Array(2)), backend)).toThrow(refusal);
    expect(() => jit((x) => x.add(1), { backend })(new Float64Array(2))).toThrow(refusal);
    expect(() => jit((x) => x.astype("float64"), { backend })(np.ones([2]))).toThrow(refusal);
  });

  test("tensors of two devices do not mix", async () => {
    const [x, y] = [backend, await testGpu()].map((each) => devicePut(np.ones([2]), each));
    expect(() => x.add(y)).toThrow(failure("backend-mismatch", /deviceGet/));
  });

  test("our own maths holds where WGSL's does not", async () => {
    const x = np.array(Float32Array.of(-3, 1e-8, 1, 100, 12345.678));
    const f = (x) => [
      np.tanh(x),
      np.sin(x),
      np.cos(x),
      np.arctan(x),
      np.power(-2, np.round(x.div(50))),
    ];
    const references = [Math.tanh, Math.sin, Math.cos, Math.atan];
    const results = (await onGpu(f, x)).map((result) => result.toArray());
    for (const [index, reference] of references.entries()) {
      for (const [at, value] of x.toArray().entries()) {
        expect(results[index][at] / reference(value)).toBeCloseTo(1, 5);
      }
    }
    expect(results[4]).toEqual([1, 1, 1, 4, -Infinity]);
  });
});

describe.runIf(backend)("the default limits", () => {
  test("30 inputs and 30 outputs", async () => {
    const xs = Array.from({ length: 30 }, (_, at) => np.array([at, 1]));
    const f = (xs) => {
      const sum = xs.reduce((total, x) => total.add(x));
      return xs.map((x) => x.add(sum));
    };
    const results = await onGpu(f, xs);
    expect(results.map((y) => y.toArray())).toEqual(xs.map((_, at) => [435 + at, 31]));
  });

  test("more than 65,535 workgroups", async () => {
    const length = 65_536 * 64 + 3;
    const data = (await onGpu(() => np.arange(length).add(1))).toTypedArray();
    expect(data.length).toBe(length);
    expect(data.findIndex((value, at) => value !== at + 1)).toBe(-1);
  });

  test("over 128 MiB is refused, unless the adapter allows more", async () => {
    const length = 2 ** 25 + 1;
    const f = () => np.arange(length);
    expect(() => jit(f, { backend })()).toThrow(failure("limit-exceeded", /134217728.*pieces/));
    const large = jit(f, { backend: await testGpu() })();
    expect((await deviceGet(large.get(-1))).item()).toBe(length - 1);
  });

  test("empty tensors", async () => {
    const f = (x) => [x.add(1), x.sum(0), x.T.matmul(x)];
    const results = await onGpu(f, np.zeros([0, 2]));
    expect(results[0].shape).toEqual([0, 2]);
    expect(results.map((y) => y.toArray().flat())).toEqual([[], [0, 0], [0, 0, 0, 0]]);
  });

  test("integer division by zero and of the least integer agrees with the CPU", async () => {
    const operands = [Int32Array.of(7, -7, 7, -(2 ** 31)), Int32Array.of(2, 2, 0, -1)];
    const f = (x, y) => [np.floorDivide(x, y), np.remainder(x, y), x.lt(y)];
    const arrays = (results) => results.map((result) => result.toArray());
    expect(arrays(await onGpu(f, ...operands))).toEqual(arrays(jit(f)(...operands)));
  });
});

test.each([
  [null, /expected options/],
  [{ adapter: 1 }, /no option "adapter"/],
  [{ gpu: {} }, /not a GPU\./],
  [{ device: null }, /not a GPUDevice/],
  [{ gpu: {}, device: {} }, /both/],
])("webgpu(%j) is refused", async (options, message) => {
  await expect(webgpu(options)).rejects.toEqual(failure("invalid-argument", message));
});

test.runIf(device)("a bare device is not mistaken for empty options", async () => {
  await expect(webgpu(await testDevice())).rejects.toThrow("{ device }");
});
