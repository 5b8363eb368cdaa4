import { buffer, planProgram, scalar } from "@cotangent/compiler";
import {
  cpu,
  grad,
  jacfwd,
  jacrev,
  jit,
  lax,
  makeProgram,
  np,
  random,
  tree,
  vmap,
} from "cotangent";
import { describe, expect, test } from "vitest";
import { CPU_TARGET } from "../../packages/backend-cpu/src/executable.ts";
import { graceOf } from "../../packages/backend-cpu/src/threads/grace.ts";
import { arrange } from "../../packages/backend-cpu/src/tiling/arrange.ts";

const TOLERANCES = { float32: 2e-5, float64: 1e-13 };

const net = (layers) => (x) =>
  layers.reduce((h, [w, b], at) => (at ? np.tanh(h) : h).matmul(w).add(b), x);
const hessians = (layers, points) => vmap(jacfwd(jacrev(net(layers))))(points);
const LAYERS = [
  [[2, 13], [13]],
  [[13, 18], [18]],
  [[18, 3], [3]],
];
const convolve = (x, w, strides, padding) => np.tanh(lax.conv(x, w, strides, padding));

/** Large enough to be tiled, in sizes that no vector, strip or tile divides. */
const CASES = {
  hessians: [hessians, LAYERS, [1003, 2]],
  "their gradient": [
    grad((layers, points) => hessians(layers, points).pow(2).mean()),
    LAYERS,
    [503, 2],
  ],
  products: [(a, b) => [a.matmul(b), a.T.matmul(a), b.T.matmul(a.T)], [301, 277], [277, 35]],
  "thin products": [
    (a, b, c) => [a.matmul(b), c.T.matmul(a), a.matmul(b.get("...", 0)), c.get("...", 0).matmul(a)],
    [3001, 67],
    [67, 3],
    [3001, 2],
  ],
  "wide products": [
    (a, b) => [
      np.tanh(a.matmul(b)),
      a.matmul(np.exp(b.T).T),
      lax.scan((c, x) => [c, x.matmul(b)], 0, np.stack([a, a.neg()]))[1],
    ],
    [5, 35],
    [35, 30_011],
  ],
  "batches of products": [(a, b) => a.matmul(b), [37, 30, 27], [37, 27, 35]],
  "a few wide rows": [
    (q, k) => [
      np.tanh(q.matmul(k.transpose([0, 1, 3, 2]))).sum([1, 2]),
      q.max([1, 2, 3]),
      q.sum(0),
    ],
    [3, 2, 131, 67],
    [3, 2, 131, 67],
  ],
  transpositions: [
    (a, b) => [a.T, np.flip(a).T.add(b.get(1)), b.transpose([2, 0, 1]), b.transpose([0, 2, 1])],
    [272, 264],
    [3, 264, 272],
  ],
  reductions: [
    (a) => [a.sum(), np.exp(a).mean(0), a.max(0), a.min(1), np.argmax(a, 1), np.all(a.gt(-1.2), 0)],
    [3001, 67],
  ],
  lines: [
    (a) => [np.sort(a, 1), np.cumsum(a, 0), np.take(a, np.argsort(a.get("...", 0)), 0)],
    [3001, 21],
  ],
  convolutions: [
    grad(([v, w], x) => convolve(convolve(x, v, [1, 1], "SAME"), w, [2, 1], "VALID").sum()),
    [
      [6, 3, 3, 3],
      [5, 6, 3, 3],
    ],
    [21, 3, 12, 12],
  ],
  "a loop over a reversed view": [
    (xs) => lax.scan((c, x) => [c.add(x), c.mul(x)], xs.get(0), np.flip(xs))[1],
    [3, 50_001],
  ],
  recurrence: [
    grad((w, xs) =>
      lax
        .scan((h, x) => [np.tanh(h.matmul(w).add(x)), h.sum(1)], xs.get(0), xs)[1]
        .pow(2)
        .sum(),
    ),
    [40, 40],
    [5, 203, 40],
  ],
};

function noise(shapes, dtype, key = random.key(0)) {
  if (typeof shapes[0] === "number") return random.normal(key, shapes, { dtype }).mul(0.3);
  return shapes.map((shape, at) => noise(shape, dtype, random.foldIn(key, at)));
}

describe.each(["float32", "float64"])("%s", (dtype) => {
  test.each(Object.entries(CASES))("%s", (_, [f, ...shapes]) => {
    const args = noise(shapes, dtype);
    const on = (options) => jit(f, { backend: cpu(options) });
    const expected = tree.leaves(on({ engine: "interpreter" })(...args));
    const alone = tree.leaves(on({ threads: 1 })(...args));
    for (const [at, leaf] of alone.entries()) {
      const [actual, wanted] = [leaf, expected[at]].map((each) => each.astype("float64"));
      expect(np.abs(actual.sub(wanted)).max().item()).toBeLessThanOrEqual(
        TOLERANCES[dtype] * np.abs(wanted).max().item(),
      );
    }
    const threaded = on({ threads: 3 });
    for (let round = 0; round < 5; round++) {
      const same = tree
        .leaves(threaded(...args))
        .map((leaf, at) => np.arrayEqual(leaf, alone[at]).item());
      expect(same).toEqual(alone.map(() => true));
    }
  });
});

test("temporaries do not grow with the batch", () => {
  const slope = jit(
    grad((layers, points) => hessians(layers, points).pow(2).mean()),
    { backend: cpu({ threads: 2 }) },
  );
  const beyondInput = (count) =>
    slope.inspect(noise(LAYERS, "float32"), np.zeros([count, 2], { dtype: "float32" })).peakBytes -
    8 * count;
  expect(beyondInput(1_000_000)).toBeLessThan(1.5 * beyondInput(10_000));
});

test("a long float32 sum does not drift", () => {
  const total = jit((x) => np.broadcastTo(x, [10 ** 8]).sum())(np.array(0.1, { dtype: "float32" }));
  expect(Math.abs(total.item() / (Math.fround(0.1) * 1e8) - 1)).toBeLessThan(1e-6);
});

test.each(["wasm", "js"])(
  "on %s, a large input that stays in the arena is never stale",
  (engine) => {
    const backend = cpu({ engine });
    const [total, doubled] = [np.sum, (x) => x.mul(2).get(-1)].map((f) => jit(f, { backend }));
    const [ones, twos, long] = [
      [1, 20_000],
      [2, 20_000],
      [3, 300_000],
    ].map(([value, length]) => np.arange(length).mul(0).add(value));
    const calls = [
      [total, ones],
      [total, ones],
      [total, twos],
      [doubled, twos],
      [total, twos],
      [doubled, long],
      [total, twos],
      [doubled, long],
      [total, ones],
    ];
    expect(calls.map(([f, x]) => f(x).item())).toEqual([
      20_000, 20_000, 40_000, 4, 40_000, 6, 40_000, 6, 20_000,
    ]);
  },
);

test("filling a table in a loop, and its gradient, cost each step only its own entries", async () => {
  const length = 1000;
  const fill = (x) =>
    lax.foriLoop(1, length, (i, c) => c.at(i).set(c.get(i.sub(1)).mul(0.5).add(c.get(i))), x);
  const x = np.linspace(0, 1, length);
  for (const f of [fill, grad((x) => fill(x).sum())]) {
    expect(
      np.allclose(jit(f)(x), jit(f, { backend: cpu({ engine: "interpreter" }) })(x)).item(),
    ).toBe(true);
    const flops = (await jit(f).profile(x)).reduce((total, kernel) => total + kernel.flops, 0);
    expect(flops).toBeLessThan(100 * length);
  }
});

test("a long sum into part of a buffer leaves the rest alone", () => {
  const [input, output] = [buffer("float64", 1_000_000), buffer("float64", 2)];
  const value = scalar.load({ buffer: input, offset: 0, strides: [1] });
  const store = { access: { buffer: output, offset: 1, strides: [0] }, value, combiner: "add" };
  const sum = { kind: "reduce", domain: [input.size], keptRank: 0, stores: [store] };
  const jobs = arrange({ inputs: [input], outputs: [output], steps: [sum] });
  expect(jobs.map(({ work }) => work)).toEqual([sum]);
});

test("a worker is given longer only where its matrix may be far harder than the caller's", () => {
  const size = 2000;
  const secondsFor = (f) => {
    const program = makeProgram((x) => f(np.broadcastTo(x, [2, size, size])))(np.zeros([size]));
    const tiled = arrange(planProgram(program, CPU_TARGET)).filter(({ kind }) => kind === "tiled");
    return Math.max(...tiled.map(graceOf)) / 1000;
  };
  for (const name of ["qr", "eigvalsh", "svdvals"])
    expect(secondsFor(np.linalg[name])).toBeGreaterThan(4e-9 * size ** 3);
  expect([np.sin, np.sort].map(secondsFor)).toEqual([0, 0]);
});
