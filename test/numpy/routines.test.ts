import { grad, hessian, jacfwd, jit, lax, makeProgram, np, vmap } from "cotangent";
import { describe, expect, test } from "vitest";
import { flat, float32, int32, typeOf } from "../surface/support.ts";

const upTo = (length) => [...Array(length).keys()];
const equationsOf = (f, ...args) => makeProgram(f)(...args).equations.length;

describe("cumprod", () => {
  test("is right for every way in which a length can halve", () => {
    for (const length of upTo(19)) {
      const factors = upTo(length).map((at) => [2, -1, 3][at % 3]);
      const expected = factors.map((_, at) => factors.slice(0, at + 1).reduce((x, y) => x * y));
      expect(flat(np.cumprod(factors))).toEqual(expected);
    }
  });

  test("has second derivatives at zeros", () => {
    // x + xy + xyz
    const curvature = hessian((x) => np.cumprod(x).sum())(np.array([0, 0, 3]));
    expect(curvature.add(0).toArray()).toEqual([
      [0, 4, 0],
      [4, 0, 0],
      [0, 0, 0],
    ]);
  });
});

test("searchsorted counts the entries before a value, in tables of every length", () => {
  const values = upTo(13).map((at) => at / 2 - 0.5);
  for (const length of upTo(11)) {
    const table = upTo(length).map((at) => at >> 1);
    const count = (precedes) =>
      values.map((value) => table.filter((entry) => precedes(entry, value)).length);
    expect(flat(np.searchsorted(table, values))).toEqual(count((x, y) => x < y));
    expect(flat(np.searchsorted(table, values, { side: "right" }))).toEqual(
      count((x, y) => x <= y),
    );
  }
});

test.each([
  ["cumprod", (x) => np.cumprod(x)],
  ["searchsorted", (x) => np.searchsorted(x, x)],
  ["polyval", (x) => np.polyval(x, 0.5)],
])("the program of %s grows at most with the logarithm of the length", (_, f) => {
  const [short, long] = [2 ** 10, 2 ** 20].map((length) => equationsOf(f, np.zeros([length])));
  expect(long).toBeLessThanOrEqual(2.2 * short);
});

test("the derivative of a Vandermonde matrix is right at zero", () => {
  const slopes = jacfwd((x) => np.vander([x], { n: 4, increasing: true }))(0);
  expect(flat(slopes)).toEqual([0, 1, 0, 0]);
});

test("an element that is left out leaks no NaN into a gradient", () => {
  const x = np.array([
    [1, 0],
    [-1, 4],
  ]);
  expect(flat(grad((m) => np.sqrt(np.diag(m)).sum())(x))).toEqual([0.5, 0, 0, 0.25]);
  expect(flat(grad((m) => np.tril(np.sqrt(m.T)).get(1, 1))(x.add(np.eye(2, { k: 1 }))))).toEqual([
    0, 0, 0, 0.25,
  ]);
  expect(flat(grad((v) => np.nanvar(v))(np.array([1, NaN, 3])))).toEqual([-1, 0, 1]);
});

test("a quantile that falls on an infinity is that infinity", () => {
  expect(flat(np.quantile([1, 2, Infinity], [0.5, 0.75, 1]))).toEqual([2, Infinity, Infinity]);
  expect(np.median([Number.MAX_VALUE, Number.MAX_VALUE]).item()).toBe(Number.MAX_VALUE);
});

test("interp works at any scale", () => {
  expect(np.interp(2 ** -201, [0, 2 ** -200], [0, 8]).item()).toBe(4);
});

test("nanToNum gives the largest number of each dtype", () => {
  const largest = (2 - 2 ** -23) * 2 ** 127;
  expect(flat(np.nanToNum([Infinity, -Infinity]))).toEqual([Number.MAX_VALUE, -Number.MAX_VALUE]);
  expect(flat(np.nanToNum(float32([Infinity, -Infinity])))).toEqual([largest, -largest]);
});

test("counts and shifts may be traced", () => {
  const row = np.array([1, 2, 3]);
  expect(vmap((shift) => np.roll(row, shift))(int32([1, -4])).toArray()).toEqual([
    [3, 1, 2],
    [2, 3, 1],
  ]);
  expect(flat(jit((shift) => np.roll(row, shift))(5))).toEqual([2, 3, 1]);
  expect(
    flat(jit((counts) => np.repeat(row, counts, 0, { totalRepeatLength: 3 }))(int32([0, 2, 1]))),
  ).toEqual([2, 2, 3]);
  expect(flat(jit((x) => np.bincount(x, { length: 3 }))(int32([-1, 2, 2, 7])))).toEqual([1, 0, 2]);
  expect(jit((at) => np.unravelIndex(at, [2, 3]))(int32([4, 99])).map(flat)).toEqual([
    [1, 1],
    [1, 2],
  ]);
});

test.each([
  ["interp", (x) => np.interp(x, [0, 1], [2, 3], { left: 0.5, period: 4 })],
  ["trapezoid", (x) => np.trapezoid(x, 0, { dx: 0.5 })],
  ["gradient", (x) => np.gradient(x, 0, { spacing: [0, 1, 3] })],
  ["quantile", (x) => np.quantile(x, [0.3])],
  ["average", (x) => np.average(x, 0, { weights: [1, 2, 3] })],
  ["cov", (x) => np.cov(x, { aweights: [1, 2, 3] })],
  ["histogram", (x) => np.histogram(x, { bins: [0, 2, 4], density: true })[0]],
  ["polyval", (x) => np.polyval([1, 2], x)],
  ["avgPool", (x) => lax.avgPool(x, [2])],
])("%s keeps float32 beside plain numbers, and gives weak floats for plain numbers", (_, f) => {
  expect([float32([1, 2, 3]), np.array([1, 2, 3])].map((x) => typeOf(f(x)))).toEqual([
    "float32",
    "weak",
  ]);
});
