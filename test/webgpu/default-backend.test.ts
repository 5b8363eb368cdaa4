import { inspect } from "node:util";
import { userLine } from "@cotangent/core";
import {
  cpu,
  deviceGet,
  devicePut,
  grad,
  jet,
  jit,
  lax,
  np,
  optim,
  random,
  setDefaultBackend,
  valueAndGrad,
  vmap,
} from "cotangent";
import { webgpu } from "cotangent/webgpu";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { failure } from "../support/errors.ts";
import { meter, testDevice } from "../support/webgpu.ts";
import { expectClose, noise } from "./tensors.ts";

const device = await testDevice();
const counts = device && meter(device);
const backend = device && (await webgpu({ device }));

const x = np.array([1, -2, 3, 0.5]);
const matrix = np.array([
  [4, 1, 0.5],
  [1, 3, 0.2],
  [0.5, 0.2, 2],
]);
/** A weak whole number that is the result of a computation. */
const two = () => np.array(1).add(1);
const double = (start, options?) =>
  lax.whileLoop(
    (y) => y.lt(100),
    (y) => y.mul(2),
    start,
    options,
  );

const PROGRAMS = {
  "a computed weak index": () => [x.get(two()), np.take(x, np.array([0, 1]).add(two()))],
  "a computed weak bound": () => lax.foriLoop(0, two(), (_, y) => y.mul(2), x),
  "a computed weak branch number": () => lax.switch(two(), [np.abs, np.sin, np.negative], x),
  ranges: () => [x.get(np.arange(3)), np.arange(0, 1, 0.25), np.linspace(0, 1, 3)],
  "repeated indices": () => [
    x.at([0, 0, 2]).add(x.get([1, 2, 3])),
    x.at([0, 0]).set([7, 8]),
    grad((x) => x.get([1, 1, 3]).sum())(x),
  ],
  cond: () =>
    lax.cond(
      x.sum().gt(0),
      (y) => y.add(1),
      (y) => y,
      x,
    ),
  "the gradient of a scan": () => grad((x) => lax.scan((y, term) => [y.mul(term), y], 1, x)[0])(x),
  "a batch of unbounded loops": () => vmap((start) => double(start))(np.array([1, 30, 200])),
  "the gradient of a bounded loop": () => grad((start) => double(start, { maxSteps: 10 }))(3),
  "linear algebra": () => [np.linalg.solve(matrix, [1, 2, 3]), np.linalg.cholesky(matrix)],
  "random numbers": () => [random.normal(random.key(1), [5]), random.permutation(random.key(2), 5)],
  "Taylor mode": () => jet(np.tanh, [0.3], [[1, 0, 0]]),
};

describe.runIf(backend)("with WebGPU as the default backend", () => {
  beforeEach(() => setDefaultBackend(backend));
  afterEach(() => setDefaultBackend(cpu()));

  test.each(Object.entries(PROGRAMS))("%s, eager and jitted, as on the CPU", async (_, f) => {
    const results = await deviceGet([f(), jit(f)()]);
    setDefaultBackend(cpu());
    for (const result of results) expectClose(result, f(), 1e-5);
  });

  test("a counter that one call returns can index in the next, with no second trace", async () => {
    let traces = 0;
    const step = jit(({ at, total }) => {
      traces++;
      return { at: at.add(1), total: total.add(x.get(at)) };
    });
    for (const start of [{ at: 0, total: 0 }, devicePut({ at: 0, total: 0 }, backend)]) {
      expect((await deviceGet(step(step(step(start))))).total.item()).toBe(2);
    }
    expect(traces).toBe(1);
  });

  test("weak results are float32 to look at, and once they are read", async () => {
    const y = x.add(1);
    expect([y.dtype, (await deviceGet(y)).dtype]).toEqual(["float32", "float32"]);
    expect(inspect(y)).toBe("Tensor(float32[4], on webgpu)");
    expect(() => y.toArray()).toThrow(failure("device-read", /float32\[4\].*deviceGet/));
  });

  test("data that is put on the device is float32 inside a trace too", async () => {
    const like = jit((y) => np.ones([1], { dtype: y.dtype }));
    expect((await deviceGet(like(devicePut(x, backend)))).toArray()).toEqual([1]);
  });

  test("a loop that exceeds maxSteps rejects its readers, and no others", async () => {
    const cut = double(1, { maxSteps: 3 }).add(1);
    await expect(deviceGet(cut)).rejects.toEqual(failure("limit-exceeded", /maxSteps = 3/));
    expect((await deviceGet(two())).item()).toBe(2);
  });

  test("that error names the line of the call, however much later it is read", async () => {
    const bounded = jit((start) => double(start, { maxSteps: 3 }));
    const [cut, here] = [bounded(1), userLine()];
    const line = `in your code at ${here.replace(/\d+$/, "")}`;
    await expect(deviceGet(cut.add(1))).rejects.toThrow(line);
  });

  test("5,000 steps of Adam converge in flat memory, at one submission each", async () => {
    const inputs = noise([16, 4]);
    const targets = inputs.matmul(x).add(1);
    const loss = ({ weights, bias }) => inputs.matmul(weights).add(bias).sub(targets).pow(2).mean();
    const adam = optim.adam(1e-2);
    const step = jit((parameters, state) => {
      const [value, gradient] = valueAndGrad(loss)(parameters);
      const [updates, next] = adam.update(gradient, state, parameters);
      return [optim.applyUpdates(parameters, updates), next, value];
    });
    let parameters = devicePut({ weights: np.zeros([4]), bias: np.zeros([]) }, backend);
    let state = adam.init(parameters);
    [parameters, state] = step(parameters, state);
    const { submits, buffers } = counts;
    const losses = [];
    for (let count = 1; count <= 5000; count++) {
      const results = step(parameters, state);
      [parameters, state] = results;
      if (count % 50 === 0) losses.push((await deviceGet(results[2])).item());
    }
    expect(losses.at(-1)).toBeLessThan(1e-4);
    expect(counts.submits - submits).toBe(5000 + losses.length);
    // The steps make 40,000 tensors between them.
    expect(counts.buffers - buffers).toBeLessThan(8000);
  });
});
