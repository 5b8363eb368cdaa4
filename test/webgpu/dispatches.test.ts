import { deviceGet, grad, jit, lax, nn, np } from "cotangent";
import { describe, expect, test } from "vitest";
import { failure } from "../support/errors.ts";
import { testDevice, testGpu } from "../support/webgpu.ts";
import { planRunner } from "./plans.ts";
import { expectClose, noise } from "./tensors.ts";

/** It has the kernels of a real GPU, and no timestamps. */
const plain = (await planRunner())?.backend;
const fitted = await testGpu();

const namesOf = (f, ...args) => f.inspect(...args).kernels.map(({ name }) => name);

test.runIf(plain)(
  "only SwiftShader, which compiles it slowly, gets less workgroup memory",
  async () => {
    const wordsOn = (backend) => {
      const x = noise([64, 64]);
      const [{ source }] = jit((a, b) => a.matmul(b), { backend }).inspect(x, x).kernels;
      const arrays = [...source.matchAll(/var<workgroup> \w+: array<vec4f, (\d+)>/g)];
      return arrays.reduce((total, [, length]) => total + 4 * Number(length), 0);
    };
    const { architecture } = (await testDevice()).adapterInfo;
    expect(wordsOn(plain)).toBe(2048);
    expect(wordsOn(fitted)).toBe(architecture === "swiftshader" ? 512 : 2048);
  },
);

describe.runIf(plain)("sharing a dispatch", () => {
  test("independent kernels of unlike kinds and sizes share one", async () => {
    const f = (a, b, c) => [a.matmul(a.T), b.max(), c.add(1)];
    const args = [noise([64, 20]), noise([2000]), noise([70])];
    const shared = jit(f, { backend: plain });
    expect(namesOf(shared, ...args).map((name) => name.split("+").sort())).toEqual([
      ["map", "matmul", "reduce"],
    ]);
    expectClose(await deviceGet(shared(...args)), f(...args), 1e-5);
  });

  test("a kernel waits for what it reads, and a large one runs alone", () => {
    const dependent = jit((x) => x.sub(x.sum()), { backend: plain });
    expect(namesOf(dependent, noise([100]))).toEqual(["reduce", "map"]);
    const large = jit((x, y) => [x.add(1), y.add(1)], { backend: plain });
    expect(namesOf(large, noise([2 ** 18]), noise([3]))).toEqual(["map", "map"]);
  });

  test("no more share than the device has bindings for", async () => {
    const xs = [1, 2, 3, 4, 5, 6].map((length) => noise([length]));
    const f = jit((xs) => xs.map((x) => x.neg()), { backend: plain });
    expect(namesOf(f, xs)).toEqual(["map+map+map+map", "map+map"]);
    expectClose(
      await deviceGet(f(xs)),
      xs.map((x) => x.neg()),
      0,
    );
  });

  test.each([
    ["a real GPU", plain],
    ["this adapter", fitted],
  ])("the gradient of a convolutional network, with the kernels for %s", async (_, backend) => {
    const slope = grad(([filters, bias, weights], images) => {
      const maps = np.tanh(lax.conv(images, filters, [1, 1], "VALID").add(bias));
      return nn
        .logSoftmax(maps.reshape([16, -1]).matmul(weights), -1)
        .get("...", 0)
        .mean();
    });
    const args = [
      [noise([6, 2, 3, 3], 0.3), noise([6, 1, 1]), noise([216, 10], 0.1)],
      noise([16, 2, 8, 8]),
    ];
    expectClose(await deviceGet(jit(slope, { backend })(...args)), jit(slope)(...args), 1e-4);
  });
});

describe.runIf(plain).each([
  ["the clock", plain],
  ["timestamps, if there are any", fitted],
])("profile, by %s", (_, backend) => {
  test("gives a product's extents, arithmetic, traffic and time", async () => {
    const f = jit((a, b) => a.matmul(b), { backend });
    const [row, ...rest] = await f.profile(noise([256, 128]), noise([128, 192]));
    expect(rest).toEqual([]);
    expect(row).toMatchObject({
      name: "matmul",
      domain: "[256, 192, 128]",
      calls: 1,
      flops: 2 * 256 * 192 * 128,
      bytes: 4 * (256 * 128 + 128 * 192 + 256 * 192),
    });
    expect(row.milliseconds).toBeGreaterThanOrEqual(0);
  });

  test.each([[undefined], [{ maxSteps: 40 }]])(
    "counts the passes that run, given %j",
    async (options) => {
      const body = ([count, x]) => [
        count.add(1),
        lax.cond(
          count.lt(0),
          (x) => np.cumsum(x),
          (x) => np.sort(x),
          x,
        ),
      ];
      const f = jit((x) => lax.whileLoop(([count]) => count.lt(13), body, [0, x], options), {
        backend,
      });
      const rows = await f.profile(noise([9]));
      const rowOf = (kernel) => rows.find(({ name }) => name.includes(kernel));
      expect(rowOf("argsort").calls).toBe(13);
      expect(rowOf("cumsum")).toMatchObject({ calls: 0, milliseconds: 0, flops: 0 });
    },
  );

  test("rejects if the call fails", async () => {
    const f = jit(
      (x) =>
        lax.whileLoop(
          (y) => y.lt(9),
          (y) => y.add(1),
          x,
          { maxSteps: 2 },
        ),
      { backend },
    );
    await expect(f.profile(0)).rejects.toEqual(failure("limit-exceeded", /maxSteps/));
  });
});
