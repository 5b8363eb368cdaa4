import { deviceGet, grad, jit, lax, np } from "cotangent";
import { describe, expect, test } from "vitest";
import { testGpu } from "../support/webgpu.ts";
import { wholeNumbers } from "./plans.ts";

const backend = await testGpu();

async function expectAsOnCpu(f, x) {
  const actual = await deviceGet(jit(f, { backend })(x));
  const flat = (results) => results.map((result) => Array.from(result.toTypedArray()));
  expect(flat(actual)).toEqual(flat(jit(f)(x)));
}

const table = (...shape) => np.array(wholeNumbers(shape.reduce((a, b) => a * b)), { shape });

describe.runIf(backend)("long lines", () => {
  test("are shared among threads, and short ones are not", () => {
    for (const f of [(x) => np.cumsum(x), (x) => np.argsort(x)]) {
      const count = (length) => jit(f, { backend }).inspect(table(length)).kernels.length;
      expect(count(256)).toBe(1);
      expect(count(257)).toBeGreaterThan(1);
    }
  });

  test.each([
    [[257], 0],
    [[4097, 2], 0],
    [[2, 320, 3], 1],
  ])("running sums of %j along axis %i", async (shape, axis) => {
    // The gradient is a running sum from the other end.
    const backwards = (x) => grad((y) => np.cumsum(y, axis).mul(x).sum())(x);
    const f = (x) => [np.cumsum(x.astype("int32"), axis), backwards(x)];
    await expectAsOnCpu(f, table(...shape));
  });

  test("a long running sum does not drift", async () => {
    const total = jit((x) => np.cumsum(x).get(-1), { backend })(
      new Float32Array(2 ** 18).fill(0.1),
    );
    expect((await deviceGet(total)).item() / 26_214.4).toBeCloseTo(1, 5);
  });

  test("a sort is stable, and puts NaN last", async () => {
    const data = wholeNumbers(2 * 301);
    data.set([Number.NaN, Infinity, -0, Number.NaN, -Infinity, -0], 100);
    await expectAsOnCpu((x) => [np.argsort(x, 0)], np.array(data, { shape: [301, 2] }));
  });

  test("inside a scan, each pass finds its own line", async () => {
    const f = (x) => lax.map((row) => [np.cumsum(row), np.argsort(row)], x);
    await expectAsOnCpu(f, table(3, 512).astype("int32"));
  });
});
