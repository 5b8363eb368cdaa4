import { interpreter } from "@cotangent/core";
import {
  type Backend,
  cpu,
  grad,
  jit,
  lax,
  np,
  random,
  setDefaultBackend,
  type Tensor,
  vmap,
} from "cotangent";
import { describe, expect, onTestFinished, test } from "vitest";

const key = random.key(7);
const int32 = (data) => np.array(data, { dtype: "int32" });

const DRAWS: Record<string, (key: Tensor) => Tensor> = {
  split: (each) => random.split(each, 3),
  foldIn: (each) => random.foldIn(each, -5),
  uniform: (each) => random.uniform(each, [2, 3], { dtype: "float64" }),
  bernoulli: (each) => random.bernoulli(each, 0.5, [9]),
  randint: (each) => random.randint(each, [5], -3, 1000),
  categorical: (each) => random.categorical(each, [0, 1, 0.5], 0, { shape: [6] }),
  permutation: (each) => random.permutation(each, 9),
  choice: (each) => random.choice(each, 3, [8], { p: [1, 2, 3] }),
};

describe("under transforms", () => {
  test.each(Object.entries(DRAWS))(
    "%s gives under vmap and scan what it gives key by key",
    (_, draw) => {
      const keys = random.split(key, 3);
      const expected = [...keys].map((each) => draw(each).toArray());
      expect(jit(vmap(draw))(keys).toArray()).toEqual(expected);
      expect(lax.map(draw, keys).toArray()).toEqual(expected);
    },
  );

  test("a key can be a loop's carry", () => {
    const step = (carried: Tensor): [Tensor, Tensor] => {
      const [next, own] = random.split(carried);
      return [next, random.bits(own)];
    };
    const [second, first] = step(key);
    const [, drawn] = lax.scan(step, key, null, { length: 2 });
    expect(drawn.toArray()).toEqual([first.item(), step(second)[1].item()]);
  });

  test("traced seeds and data give the keys of known ones", () => {
    const seeds = [0, 5, -1, -(2 ** 31)];
    expect(vmap(random.key)(int32(seeds)).toArray()).toEqual(
      seeds.map((seed) => random.key(seed).toArray()),
    );
    expect(vmap((data: Tensor) => random.foldIn(key, data))(int32(seeds)).toArray()).toEqual(
      seeds.map((data) => random.foldIn(key, data).toArray()),
    );
  });

  test("a large split begins as a small one does", () => {
    expect(random.split(key, 2000).get([0, 1, 2]).toArray()).toEqual(
      random.split(key, 3).toArray(),
    );
  });

  test("uniform is differentiable in its bounds", () => {
    const total = (minval: Tensor, maxval: Tensor) =>
      random.uniform(key, [4], { minval, maxval }).sum();
    const [byLower, byUpper] = grad(total, { argnums: [0, 1] })(-1, 3);
    const share = random.uniform(key, [4]).sum().item();
    expect(byUpper.item()).toBeCloseTo(share, 5);
    expect(byLower.item()).toBeCloseTo(4 - share, 5);
  });

  test("truncatedNormal is differentiable in its bounds", () => {
    const total = (upper) =>
      random.truncatedNormal(key, -1, upper, [4], { dtype: "float64" }).sum();
    const slope = (total(1.5 + 1e-6).item() - total(1.5 - 1e-6).item()) / 2e-6;
    expect(grad(total)(1.5).item()).toBeCloseTo(slope, 7);
  });
});

describe("compilation", () => {
  test("a new seed compiles nothing new", () => {
    let compilations = 0;
    const counting: Backend = {
      name: "counting",
      compile: (program) => {
        compilations++;
        return interpreter.compile(program);
      },
    };
    setDefaultBackend(counting);
    onTestFinished(() => setDefaultBackend(cpu()));
    const compiled = jit((each: Tensor) => random.uniform(each, [3]));
    const counts = [0, 1, 42, 2 ** 40].map((seed) => {
      compiled(random.key(seed));
      random.normal(random.foldIn(random.key(seed), seed % 9), [3]);
      return compilations;
    });
    expect(counts).toEqual([2, 2, 2, 2]);
  });

  test("a draw fuses with what uses it", () => {
    const noisy = (each: Tensor, x: Tensor) => x.add(random.normal(each, x.shape).mul(0.1));
    const x = np.zeros([100, 100], { dtype: "float32" });
    expect(jit(noisy).inspect(key, x).peakBytes).toBeLessThan(2.1 * 4 * x.size);
  });
});

describe("edges", () => {
  test.each(["float32", "float64"] as const)(
    "truncatedNormal stays strictly inside, in %s",
    (dtype) => {
      const gap = dtype === "float32" ? 2 ** -23 : 2 ** -52;
      const squeezed = random.truncatedNormal(key, 1, 1 + 2 * gap, [20], { dtype });
      expect(new Set(squeezed.toTypedArray())).toEqual(new Set([1 + gap]));
      const half = random.truncatedNormal(key, 0, Infinity, [200], { dtype });
      expect(half.min().item()).toBeGreaterThan(0);
      expect(half.max().item()).toBeLessThan(5);
    },
  );

  test("randint covers a whole dtype", () => {
    const words = random.bits(random.split(key).get(1), [6]);
    expect(random.randint(key, [6], 0, 2 ** 32, { dtype: "uint32" }).toArray()).toEqual(
      words.toArray(),
    );
    const signed = jit((upper: Tensor) => random.randint(key, [6], -(2 ** 31), upper))(2 ** 31);
    expect(signed.toArray()).toEqual([...words.toTypedArray()].map((word) => word - 2 ** 31));
  });

  test("what has no probability is never drawn", () => {
    const drawn = random.categorical(key, [-Infinity, 0, -Infinity], 0, { shape: [50] });
    expect(new Set(drawn.toTypedArray())).toEqual(new Set([1]));
  });

  test("no draws from no entries is empty", () => {
    expect(random.choice(key, 0, [0]).shape).toEqual([0]);
    expect(random.permutation(key, np.zeros([0, 2])).shape).toEqual([0, 2]);
  });
});

test.each<[() => unknown, RegExp]>([
  [() => random.normal(42, [3]), /expected a key.*got 42.*random\.key/],
  [() => random.normal(random.split(key), [3]), /uint32\[2, 2\].*vmap/],
  [() => random.key(1.5), /seed must be a whole number/],
  [() => random.key(2 ** 53), /seed must be a whole number/],
  [() => random.key([1, 2]), /must be a scalar/],
  [() => jit(random.key)(3), /seed must be an integer/],
  [() => random.foldIn(key, 2 ** 32), /does not fit 32 bits/],
  [() => random.uniform(key, [2], { minval: [0, 0, 0] }), /does not broadcast to \[2\]/],
  [() => random.normal(key, [2], { dtype: "int32" as never }), /dtype must be one of/],
  [() => random.normal(key, [2], { mean: 1 } as never), /no option "mean"/],
  [() => random.randint(key, [2], 0, 2.5), /maxval must be whole/],
  [() => random.bernoulli(key, 1.5), /p must be from 0 to 1, but got 1.5/],
  [() => random.choice(key, 2, [1], { p: [1, -1] }), /p must be from 0/],
  [() => random.choice(key, 2, [1], { p: [0, 0] }), /cannot draw 1 from 0/],
  [() => random.choice(key, 3, [2], { p: [0, 1, 0], replace: false }), /cannot draw 2 from 1/],
  [() => random.truncatedNormal(key, 2, -2), /lower must be below upper/],
  [() => random.categorical(key, np.zeros([2, 3]), -1, { shape: [3] }), /must end with \[2\]/],
  [() => random.choice(key, 3, [4], { replace: false }), /cannot draw 4 from 3/],
  [() => random.choice(key, 3, [1], { p: [1, 1] }), /one weight for each of 3/],
  [() => jit((count: Tensor) => random.permutation(key, count))(3), /staticArgnums/],
])("bad input is refused with $1", (call, message) => {
  expect(call).toThrow(message);
});
