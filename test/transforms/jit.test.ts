import { cpu, debugNans, grad, jit, lax, np } from "cotangent";
import { afterEach, describe, expect, test } from "vitest";
import { failure } from "../support/errors.ts";

function counted(f, options?) {
  const counter = { traces: 0 };
  const jitted = jit((...args) => {
    counter.traces++;
    return f(...args);
  }, options);
  return Object.assign(counter, { jitted });
}

test("one trace for each structure, shape, dtype and static value", () => {
  const counter = counted(({ x, mode }) => (mode === "double" ? x.mul(2) : x));
  const calls = [
    [{ x: 1, mode: "double" }, 1, 2],
    [{ mode: "double", x: 2.5 }, 1, 5],
    [{ x: 1, mode: "same" }, 2, 1],
    [{ x: Float32Array.of(1), mode: "double" }, 3, [2]],
    [{ x: Float64Array.of(1), mode: "double" }, 4, [2]],
    [{ x: 3, mode: "double", extra: undefined }, 5, 6],
    [{ x: 3, mode: "double", other: undefined }, 6, 6],
    [{ x: 4, mode: "double" }, 6, 8],
  ];
  for (const [argument, traces, result] of calls) {
    expect([counter.jitted(argument).toArray(), counter.traces]).toEqual([result, traces]);
  }
});

test("static arguments compare by value, and functions by identity", () => {
  const counter = counted((x, shape, f) => f(x).reshape(shape), { staticArgnums: 1 });
  const x = np.zeros([4]);
  const shapes = [
    [2, 2],
    [2, 2],
    [4, 1],
  ].map((shape) => counter.jitted(x, shape, np.cos).shape);
  expect([shapes, counter.traces]).toEqual([
    [
      [2, 2],
      [2, 2],
      [4, 1],
    ],
    2,
  ]);
  expect(counter.jitted(x, [4], np.sin).toArray()).toEqual([0, 0, 0, 0]);
});

test("a typed array is copied at every call", () => {
  const data = Float64Array.of(1);
  const same = jit((x) => x);
  const before = same(data);
  data[0] = 2;
  expect([before.item(), same(data).item()]).toEqual([1, 2]);
});

test("closed-over values are frozen under jit, and fresh without it", () => {
  let scale = 2;
  const slope = grad((x) => x.mul(scale));
  const frozen = jit(slope);
  frozen(1);
  scale = 3;
  expect([frozen(1).item(), slope(1).item()]).toEqual([2, 3]);
});

test("a trace that captured an outer traced value is never reused", () => {
  let outer: unknown;
  const scaled = jit((x) => x.mul(outer));
  const slope = grad((w) => {
    outer = w.pow(2);
    return scaled(5);
  });
  expect([slope(1).item(), slope(2).item()]).toEqual([10, 20]);
});

test("the cache of signatures is bounded", () => {
  const counter = counted((x) => x, { backend: cpu({ engine: "interpreter" }) });
  for (let size = 0; size <= 200; size++) counter.jitted(np.zeros([size]));
  counter.jitted(np.zeros([200]));
  expect(counter.traces).toBe(201);
  counter.jitted(np.zeros([0]));
  expect(counter.traces).toBe(202);
});

describe.each(["wasm", "js"])("on %s", (engine) => {
  const backend = cpu({ engine });
  const layer = jit((x, w) => np.tanh(x.matmul(w).add(1)), { backend });
  const operands = [np.ones([300, 20]), np.ones([20, 30])];

  test("inspect gives the program, the kernels and the cost", () => {
    const { program, kernels, flops, peakBytes } = layer.inspect(...operands);
    expect(String(program)).toMatch(/dot.*add.*tanh/s);
    expect(kernels.filter(({ name }) => /^(map|matmul)/.test(name))).toHaveLength(2);
    expect(kernels.every(({ name, source }) => source.includes(name))).toBe(true);
    expect(flops).toBe(300 * 30 * (2 * 20 + 2));
    expect(peakBytes).toBeGreaterThanOrEqual(8 * (300 * 20 + 20 * 30));
  });

  test("profile counts each kernel's calls, arithmetic and bytes", async () => {
    const looped = jit((x, w) => lax.foriLoop(0, 5, (_, h) => np.tanh(h.matmul(w)), x), {
      backend,
    });
    const kernels = await looped.profile(np.ones([300, 24]), np.ones([24, 24]));
    const product = kernels.find(({ name }) => name.startsWith("matmul"));
    expect(product).toMatchObject({
      calls: 5,
      flops: 5 * 2 * 300 * 24 * 24,
      bytes: 5 * 8 * (2 * 300 * 24 + 24 * 24),
    });
    expect(product.milliseconds).toBeGreaterThan(0);
  });

  test("a loop compiles to the same kernels whatever its length", () => {
    const count = (length) =>
      jit(
        grad((x) => lax.foriLoop(0, length, (_, y) => np.sin(y), x)),
        { backend },
      ).inspect(1).kernels.length;
    expect(count(1_000_000)).toBe(count(10));
  });

  test("no key or name of the user's enters the code", () => {
    const named = { secretName: (tree) => np.sin(tree["secretKey*/"]) }.secretName;
    expect(
      JSON.stringify(jit(named, { backend }).inspect({ "secretKey*/": 1 }).kernels),
    ).not.toMatch(/secret/);
  });
});

describe("debugNans", () => {
  afterEach(() => debugNans(false));
  const here = () => /jit\.test\.ts:(\d+)/.exec(new Error().stack.split("\n")[2])[1];

  test("names the operation, its operands and the line, even after a compile without it", () => {
    const [f, line] = [jit((x) => np.log(x.sub(2)).sum()), here()];
    expect(f(np.array([3, 1])).item()).toBeNaN();
    debugNans(true);
    expect(() => f(np.array([3, 1]))).toThrow(
      failure("not-a-number", new RegExp(`log made a NaN from -1, at \\[1\\].*test.ts:${line}:`)),
    );
    expect(f(np.array([3, 3])).item()).toBe(0);
  });

  test("finds one that arises only in a derivative, inside a loop", () => {
    const [root, line] = [(x) => np.sqrt(x), here()];
    const f = (x) => lax.foriLoop(0, 1, (_, y) => root(y).pow(2), x);
    debugNans(true);
    expect(f(0).item()).toBe(0);
    expect(() => grad(f)(0)).toThrow(
      failure("not-a-number", new RegExp(`divide made a NaN from 0 and 0.*test.ts:${line}:`)),
    );
  });

  test("finds an index that is out of range", () => {
    const take = jit((x, index) => np.take(x, index));
    debugNans(true);
    expect(take(np.ones([2]), 1).item()).toBe(1);
    expect(() => take(np.ones([2]), 5)).toThrow(failure("not-a-number", /out of range/));
  });

  test("does not blame an eager operation on the line of an earlier failure", () => {
    debugNans(true);
    expect(() => jit((x) => np.log(x))(-1)).toThrow(/the code at/);
    expect(() => np.matmul([0, 1], [Infinity, 1])).toThrow(
      failure("not-a-number", /^(?!.*the code at)/s),
    );
  });

  test("watches eager operations, and lets a NaN that was given pass", () => {
    debugNans(true);
    expect(() => np.array([0, 1]).div(np.array([0, 1]))).toThrow(failure("not-a-number", /divide/));
    expect(() => np.array([Infinity, -Infinity]).sum()).toThrow(
      failure("not-a-number", /Infinity, -Infinity/),
    );
    expect(np.exp(np.array([NaN])).toArray()).toEqual([NaN]);
    expect(np.median([1, NaN]).item()).toBeNaN();
  });
});

test("a constant result takes no memory, keeps its place and type, and reads as a fresh copy", () => {
  const f = jit((x) => [np.zeros([100_000]), x.add(1), np.full([2], -0, { dtype: "float32" }), x]);
  const [zeros, sum, negative, same] = f(np.array([1, 2]));
  expect(f.inspect(np.array([1, 2])).peakBytes).toBeLessThan(100_000);
  expect([sum.toArray(), same.toArray()]).toEqual([
    [2, 3],
    [1, 2],
  ]);
  expect(negative.toTypedArray()).toEqual(Float32Array.of(-0, -0));
  zeros.toTypedArray().fill(1);
  expect([zeros.shape, zeros.toTypedArray().includes(1)]).toEqual([[100_000], false]);
  const two = jit((_) => 2)(0);
  expect(np.arange(2).add(two).dtype).toBe("float64");
});
