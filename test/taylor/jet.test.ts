import { customJvp, customVjp, grad, jet, jit, lax, makeProgram, nn, np, vmap } from "cotangent";
import { describe, expect, test } from "vitest";
import {
  countOf,
  expectRelative,
  factorial,
  line,
  network,
  refusal,
  scattered,
  weightsFor,
} from "./support.ts";

const derivatives = (f, x, order: number) =>
  jet(f, [x], [line(order)])[1].map((each) => each.item());

describe("order 20 against closed forms", () => {
  const falling = (power: number, k: number) => (k === 0 ? 1 : power * falling(power - 1, k - 1));
  test.each([
    ["exp(2x)", (x) => np.exp(x.mul(2)), (k) => 2 ** k * Math.E],
    ["sin", np.sin, (k) => Math.sin(0.5 + (k * Math.PI) / 2)],
    ["log", np.log, (k) => falling(-1, k - 1) * 2 ** k],
    ["sqrt", np.sqrt, (k) => falling(0.5, k) * 0.5 ** (0.5 - k)],
    ["x^2.5", (x) => x.pow(2.5), (k) => falling(2.5, k) * 0.5 ** (2.5 - k)],
    ["x / (1 − x)", (x) => x.div(x.neg().add(1)), (k) => factorial(k) * 2 ** (k + 1)],
    ["atanh", np.arctanh, (k) => (factorial(k - 1) * (2 ** k - (-1 / 1.5) ** k)) / 2],
  ])("%s", (_, f, exact) => {
    for (const [at, value] of derivatives(f, 0.5, 20).entries())
      expectRelative(value, exact(at + 1));
  });
});

test("a path's own higher derivatives count", () => {
  // The derivatives of exp(eᵗ − 1) at 0 are the Bell numbers.
  const [, bell] = jet(np.exp, [0], [Array(8).fill(1)]);
  expect(bell.map((each) => Math.round(each.item()))).toEqual([1, 2, 5, 15, 52, 203, 877, 4140]);
});

test("float32 holds an order whose factorial it cannot", () => {
  const x = np.array(4, { dtype: "float32" });
  const last = jet(np.reciprocal, [x], [line(40)])[1][39];
  expect(last.dtype).toBe("float32");
  expectRelative(last.item(), factorial(40) / 4 ** 41, 1e-6);
});

test("the program grows as the square of the order", () => {
  const f = (x) => np.tanh(np.sin(x).div(np.exp(x)));
  const length = (order) =>
    makeProgram((x, path) => jet(f, [x], [path]))(0.5, line(order)).equations.length;
  expect(length(20)).toBeLessThan(4 * length(10));
});

test("a layer's coefficients go through one matrix product, beside the primal's", () => {
  const f = network(weightsFor([3, 8, 8, 2]));
  const x = scattered([3]);
  expect(countOf(makeProgram((x) => jet(f, [x], [[x, x, x, x]]))(x), "dot")).toBe(6);
});

test("a zero coefficient is never multiplied", () => {
  expect(derivatives((x) => x.mul(Infinity), 1, 3)).toEqual([Infinity, 0, 0]);
});

test("in a tree, a list stands for each tensor", () => {
  const f = ({ x, y }, power) => ({
    product: x.mul(y),
    parts: [x.pow(power), x.lt(y)],
    label: "kept",
  });
  const [out, series] = jet((point) => f(point, 2), [{ x: 2, y: 3 }], [{ x: [1, 0], y: [1, 1] }]);
  const items = (list) => list.map((each) => each.item());
  expect([out.product.item(), out.label, series.label]).toEqual([6, "kept", "kept"]);
  expect(items(series.product)).toEqual([5, 4]);
  expect(series.parts.map(items)).toEqual([
    [4, 2],
    [false, false],
  ]);
});

test("an empty series gives the value alone", () => {
  const [out, series] = jet(np.exp, [0], [[]]);
  expect([out.item(), series]).toEqual([1, []]);
});

test("it nests with itself, and under grad, vmap and jit", () => {
  const fourth = (f) => (x) => jet(f, [x], [line(4)])[1][3];
  const values = jit(vmap(grad(fourth(fourth(np.log)))))(np.array([1, 2])).toArray();
  expectRelative(values[0], factorial(8));
  expectRelative(values[1], factorial(8) / 2 ** 9);
});

test("a program may be deeper than the call stack", () => {
  const f = (x) => Array.from({ length: 5000 }).reduce((y) => y.add(x), x.mul(x));
  expect(derivatives(f, 1, 2)).toEqual([5002, 2]);
});

describe("custom rules", () => {
  test("every order follows the rule, and not the body", () => {
    const f = customJvp(
      (x) => np.exp(lax.stopGradient(x)),
      ([x], [t]) => [f(x), f(x).mul(t)],
    );
    for (const value of derivatives(f, 1, 12)) expectRelative(value, Math.E);
  });

  test("a rule may call itself on its tangents, as an implicit solve does", () => {
    const over = customJvp(
      (a, b) => lax.stopGradient(b.div(a)),
      ([a, b], [da, db]) => {
        const x = over(a, b);
        return [x, over(a, db.sub(da.mul(x)))];
      },
    );
    const values = derivatives((x) => over(x, x.add(1)), 2, 5);
    for (const [at, value] of values.entries())
      expectRelative(value, -factorial(at + 1) * (-0.5) ** (at + 2));
  });

  test("a rule that calls itself twice does not double the program with each order", () => {
    const f = customJvp(nn.sigmoid, ([x], [t]) => [f(x), t.mul(f(x)).mul(f(x).neg().add(1))]);
    const length = (order) =>
      makeProgram((x, path) => jet(f, [x], [path]))(0.5, line(order)).equations.length;
    expect(length(12)).toBeLessThan(5 * length(6));
    expectRelative(derivatives(f, 0.5, 12)[11], derivatives(nn.sigmoid, 0.5, 12)[11]);
  });

  test("a rule may hold a loop", () => {
    const power = (x, length) =>
      lax.scan((y) => [y.mul(x), null], np.onesLike(x), null, { length })[0];
    const f = customJvp(
      (x) => lax.stopGradient(x).pow(4),
      ([x], [t]) => [f(x), power(x, 3).mul(t).mul(4)],
    );
    expect(derivatives(f, 2, 5)).toEqual([32, 48, 48, 24, 0]);
  });

  const cube = customVjp(
    (x) => x.pow(3),
    (x) => [cube(x), x],
    (x, cotangent) => [cotangent.mul(x.pow(2)).mul(3)],
  );

  test("a customVjp function is refused, but its gradient is not", () => {
    expect(() => derivatives(cube, 2, 2)).toThrow(
      refusal("not-differentiable", "jet: forward mode"),
    );
    expect(
      derivatives(
        grad((x) => cube(x).mul(x)),
        2,
        4,
      ),
    ).toEqual([48, 48, 24, 0]);
  });
});

test.each([
  ["invalid-argument", "the series must be an array", () => jet(np.sin, [0], 1)],
  ["invalid-argument", "the primals must be an array", () => jet(np.sin, 0, [[1]])],
  ["tree-mismatch", "structure of series", () => jet(np.sin, [0], [1, 0])],
  ["tree-mismatch", "structure of series", () => jet(np.add, [0, 0], [[1, 0], [1]])],
  ["shape-mismatch", "series[0][1] is float64[2]", () => jet(np.sin, [0], [[1, np.ones([2])]])],
  ["limit-exceeded", "order 65, and the limit is 64", () => jet(np.sin, [0], [line(65)])],
])("jet refuses with %s: %s", (code, text, call) => expect(call).toThrow(refusal(code, text)));
