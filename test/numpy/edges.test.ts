// Input at the edges of what a function takes, where a plausible but wrong number is the danger.

import { runInNewContext } from "node:vm";
import { debugNans, grad, jit, lax, nn, np, random, tree } from "cotangent";
import { afterEach, describe, expect, test } from "vitest";
import { failure } from "../support/errors.ts";
import { flat, float32, int32, typeOf } from "../surface/support.ts";

const MODES = [
  ["eagerly", (f) => f],
  ["under jit", jit],
];

describe.each(MODES)("%s", (_, run) => {
  test("an evenly spaced gradient does not read the middle sample", () => {
    const slopes = (samples, spacing) =>
      flat(run((y) => np.gradient(y, 0, { spacing }))(np.array(samples)));
    expect(slopes([1, NaN, 3, 4], 1)).toEqual([NaN, 1, NaN, 1]);
    expect(slopes([1, 1e20, 3], 0.5)).toEqual([2e20, 2, -2e20]);
    expect(slopes([1, 3], 2)).toEqual([1, 1]);
  });

  test.each(["lower", "higher", "linear"])(
    "a %s percentile on an element is that element",
    (method) => {
      const each = np.arange(101);
      const found = run((x, q) => np.percentile(x, q, null, { method }))(each, each);
      expect(flat(found)).toEqual(flat(each));
    },
  );
});

test("a percentile between elements keeps its slope in q", () => {
  expect(grad((q) => np.percentile([0, 100, 300], q))(75).item()).toBe(4);
});

test("a whole number takes the type of the integers that it is joined to", () => {
  for (const join of [np.hstack, np.vstack, np.dstack, np.columnStack]) {
    expect(typeOf(join([int32([1]), 2]))).toBe("int32");
    expect(flat(join([int32([1]), 0.5]))).toEqual([1, 0.5]);
  }
});

const key = random.key(0);
const samples = [1.5, 2.5];

test.each([
  [
    "invalid-argument",
    /np.mean: dtype must be one of "float32", "float64"/,
    () => np.mean(samples, null, { dtype: "int32" }),
  ],
  ["invalid-argument", /np.var: dtype/, () => np.var(samples, null, { dtype: "int32" })],
  ["invalid-argument", /np.std: dtype/, () => np.std(samples, null, { dtype: "uint32" })],
  ["invalid-argument", /np.sum: dtype/, () => np.sum(samples, null, { dtype: "bool" })],
  ["invalid-argument", /np.cumprod: dtype/, () => np.cumprod(samples, 0, { dtype: "bool" })],
  ["invalid-axis", /name the axis/, () => np.gradient(np.ones([2, 2]), null)],
  ["invalid-argument", /np.nanToNum: .* got null/, () => np.nanToNum([Infinity], { posinf: null })],
  [
    "invalid-argument",
    /np.unique: .* got null/,
    () => np.unique([3], { size: 2, fillValue: null }),
  ],
  ["invalid-argument", /np.unique: .* got null/, () => np.unique([], { size: 2, fillValue: null })],
  ["invalid-argument", /np.trapezoid: .* got null/, () => np.trapezoid(samples, 0, { x: null })],
  [
    "invalid-argument",
    /reverse must be true or false/,
    () => lax.scan((sum) => [sum, sum], 0, null, { length: 1, reverse: "false" }),
  ],
  ["invalid-argument", /lax.map: xs has no tensors\./, () => lax.map((x) => x, null)],
  ["invalid-argument", /no option "nmae"/, () => tree.register(class {}, { nmae: "Layer" })],
  ["invalid-argument", /name must be a string/, () => tree.register(class {}, { name: 1 })],
  [
    "invalid-argument",
    /as functions/,
    () => tree.register(class {}, { flatten: [], unflatten: [] }),
  ],
  [
    "invalid-argument",
    /0 entries of positive weight/,
    () => random.choice(key, 3, [4], { p: np.zeros([3]) }),
  ],
  [
    "invalid-argument",
    /lower must be below upper, but got 2 and 1/,
    () => random.truncatedNormal(key, [0, 2], 1),
  ],
  ["invalid-argument", /but got 2 and 1/, () => random.truncatedNormal(key, [[0], [2]], [3, 1])],
  [
    "invalid-index",
    /the index 7 is out of range/,
    () => np.searchsorted([3, 1, 2], 2.5, { sorter: [1, 2, 7] }),
  ],
  [
    "invalid-argument",
    /the knots must ascend, but 2 follows 3/,
    () => np.interp(1.5, [3, 2], samples),
  ],
  [
    "invalid-argument",
    /np.interp: the period must not be 0/,
    () => np.interp(1.5, [1, 2], samples, { period: 0 }),
  ],
  [
    "invalid-argument",
    /np.unwrap: the period must not be 0/,
    () => np.unwrap(samples, 0, { period: 0 }),
  ],
  [
    "invalid-argument",
    /must ascend or descend, but 2 follows 3/,
    () => np.digitize(1.5, [1, 3, 2, 4]),
  ],
  [
    "invalid-argument",
    /must ascend or descend, but 3 follows 2/,
    () => np.digitize(1.5, [4, 2, 3, 1]),
  ],
  ["invalid-argument", /finite elements, but got NaN/, () => np.histogram([1, NaN, 2])],
  [
    "invalid-argument",
    /finite \{ range \}.* got Infinity/,
    () => np.histogram(samples, { range: [0, Infinity] }),
  ],
  [
    "invalid-argument",
    /aweights must not be negative/,
    () => np.cov(samples, { aweights: [1, -1] }),
  ],
  ["invalid-argument", /labels must be whole, but got 0.5/, () => nn.oneHot(float32([0.5]), 2)],
  [
    "dtype-mismatch",
    /int32 cannot hold the number 0.5/,
    () => np.pad(int32([1]), 1, { constantValues: [0, 0.5] }),
  ],
])("refuses with %s: %s", (code, message, action) => {
  expect(action).toThrow(failure(code, message));
});

test("what lies just inside those checks is accepted", () => {
  expect(flat(np.histogram([1, NaN, 2], { bins: 2, range: [1, 2] })[0])).toEqual([1, 1]);
  expect(flat(np.histogram(samples, { bins: [-Infinity, 2, Infinity] })[0])).toEqual([1, 1]);
  expect(np.interp(0.5, [0, 1, 1, 2], [0, 2, 5, 6]).item()).toBe(1);
  expect(random.truncatedNormal(key, [0, 2], [1, 3]).shape).toEqual([2]);
  expect(random.truncatedNormal(key, [], 1).shape).toEqual([0]);
  expect(flat(np.pad(int32([1]), 1, { constantValues: [7, 8] }))).toEqual([7, 1, 8]);
});

describe("debugNans", () => {
  afterEach(() => debugNans(false));

  test.each(MODES)("finds a mean of nothing and a variance with no freedom, %s", (_, run) => {
    const actions = [
      () => run((x) => x.mean())(np.array([])),
      () => run((x) => x.mean(0))(np.zeros([0, 2])),
      () => run((x) => x.var(null, { ddof: 1 }))(np.array([1])),
      () => run((x) => x.std(null, { ddof: 3 }))(np.array([1, 2])),
    ];
    for (const action of actions) expect(flat(action()).every(Number.isNaN)).toBe(true);
    debugNans(true);
    for (const action of actions) {
      expect(action).toThrow(failure("not-a-number", /divide made a NaN from 0 and 0/));
    }
  });

  test("does not stop in a function whose result is a number", () => {
    debugNans(true);
    for (const logarithm of [np.log2, np.log10]) {
      expect(flat(logarithm([0, 1, Infinity]))).toEqual([-Infinity, 0, Infinity]);
    }
    expect(flat(np.cbrt([0, -8, -Infinity]))).toEqual([0, -2, -Infinity]);
    expect(flat(np.hypot([Infinity, 0], [1, 0]))).toEqual([Infinity, 0]);
    expect(flat(np.isclose([Infinity, 0], Infinity, { rtol: 0 }))).toEqual([1, 0]);
  });
});

test("a subclass of Map or Array is no tree until it is registered, even after a compile", () => {
  for (const [plain, Base] of [
    [new Map([["a", 1]]), Map],
    [[1], Array],
  ]) {
    class Scaled extends Base {
      scale = 2;
    }
    const instance = Base === Map ? new Scaled(plain) : Scaled.from(plain);
    const scaleOf = jit((holder) => np.array(holder.scale ?? 0));
    expect(scaleOf(plain).item()).toBe(0);
    expect(() => scaleOf(instance)).toThrow(failure("invalid-argument", /tree.register\(Scaled\)/));
    tree.register(Scaled);
    expect(scaleOf(instance).item()).toBe(2);
  }
  expect(tree.leaves(runInNewContext("[1, [2]]"))).toHaveLength(2);
});

describe.each(MODES)("topK of a long line, %s, equals a full sort", (_, run) => {
  const scores = np.round(random.normal(random.key(3), [3, 1013], { dtype: "float64" }).mul(2));
  const lines = {
    "ties and NaN": scores.at(1, [5, 1012]).set(NaN).at(2).set(-Infinity),
    integers: scores
      .astype("int32")
      .at(2)
      .set(-(2 ** 31)),
    booleans: scores.gt(5),
  };
  test.each(Object.entries(lines))("%s", (_, x) => {
    for (const k of [2, 7, 60]) {
      const [, positions] = run((columns) => lax.topK(columns, k, 0))(x.T);
      const order = np.argsort(x, 1, { descending: true }).toArray();
      expect(positions.T.toArray()).toEqual(order.map((line) => line.slice(0, k)));
    }
  });
});
