import { grad, hessian, jit, lax, makeProgram, np, vmap } from "cotangent";
import { describe, expect, test } from "vitest";
import { errorOf, expectClose, flat, float32, int32, typeOf } from "../surface/support.ts";

describe("results whose length depends on the data", () => {
  test("need no size under grad, where a comparison can be read", () => {
    expect(flat(grad((x) => np.unique(x).sum())(np.array([3, 1, 3])))).toEqual([1, 1, 0]);
    const positive = (x) => x.get(...np.nonzero(x.gt(0))).sum();
    expect(flat(grad(positive)(np.array([-1, 2])))).toEqual([0, 1]);
  });

  test("ask for a size under jit, and batch once they have one", () => {
    for (const f of [np.unique, np.nonzero, np.flatnonzero, np.argwhere]) {
      expect(errorOf(() => jit((x) => f(x))(np.ones([2]))).message).toContain("without { size }");
    }
    const rows = int32([
      [0, 5, 0],
      [1, 0, 1],
    ]);
    const found = vmap((row) => np.flatnonzero(row, { size: 2, fillValue: -1 }))(rows);
    expect(flat(found)).toEqual([1, -1, 0, 2]);
  });

  test("are where np.where with one operand points", () => {
    expect(errorOf(() => np.where([true])).message).toContain("np.nonzero");
  });
});

describe("associativeScan", () => {
  const compose = (f, g) => ({ a: g.a.mul(f.a), b: g.a.mul(f.b).add(g.b) });

  test("solves a linear recurrence as scan does, at every length", () => {
    for (let length = 0; length < 10; length++) {
      const steps = { a: np.cos(np.arange(length)), b: np.sin(np.arange(length)) };
      const step = (y, { a, b }) => [a.mul(y).add(b), a.mul(y).add(b)];
      expectClose(lax.associativeScan(compose, steps).b, flat(lax.scan(step, 0, steps)[1]), 1e-12);
    }
  });

  test("differentiates what the function closes over", () => {
    const total = (c) => lax.associativeScan((x, y) => x.add(y).add(c), np.ones([4])).sum();
    expect(jit(grad(total))(0.5).item()).toBe(6);
  });

  test("records a program of logarithmic length", () => {
    const { equations } = makeProgram((x) => lax.associativeScan(np.add, x))(np.ones([4096]));
    expect(equations.length).toBeLessThan(200);
  });

  test("refuses leaves of two lengths, and a function that changes shapes", () => {
    const uneven = () => lax.associativeScan(compose, { a: np.ones([2]), b: np.ones([3]) });
    expect(errorOf(uneven).code).toBe("shape-mismatch");
    expect(errorOf(() => lax.associativeScan(np.dot, np.ones([4]))).message).toContain("vmap");
  });
});

describe("updates that combine", () => {
  test("a product at a repeated position has its derivatives where a factor is zero", () => {
    const product = (x) => np.array([2, 7]).at([0, 0, 0]).mul(x).get(0);
    expect(flat(grad(product)(np.array([0, 3, 5])))).toEqual([30, 0, 0]);
    expect(flat(hessian(product)(np.array([0, 0, 5])))).toEqual([0, 10, 0, 10, 0, 0, 0, 0, 0]);
  });

  test("extremes keep infinities and NaN", () => {
    const peaks = np.full([4], -Infinity).at([0, 0, 1, 1, 2]).max([1, Infinity, NaN, 2, 3]);
    expect(flat(peaks)).toEqual([Infinity, NaN, 3, -Infinity]);
  });

  test("batch over their positions", () => {
    const positions = int32([
      [0, 0, 1],
      [1, 9, 1],
    ]);
    const least = vmap((at) => np.full([2], 8).at(at).min([5, 4, 6]))(positions);
    expect(flat(least)).toEqual([4, 6, 8, 5]);
  });
});

test("polyfit keeps its digits where the powers differ vastly in size", () => {
  const x = np.linspace(0, 1e6, 9);
  expectClose(
    np.polyfit(x, np.polyval([1e-18, 2e-12, 3e-6, 4], x), 3),
    [1e-18, 2e-12, 3e-6, 4],
    1e-11,
  );
  expect(typeOf(np.polyfit(int32([0, 1]), float32([1, 3]), 1))).toBe("float32");
});

test("nanargmax tells a NaN from a true −∞, and copysign −0 from 0", () => {
  expect(np.nanargmax([NaN, -Infinity]).item()).toBe(1);
  expect(flat(np.copysign([2, -2, 0], [-0, 0, -1]))).toEqual([-2, 2, -0]);
});

test("a size that was passed through jit points to staticArgnums", () => {
  const { message } = errorOf(() => jit((n) => np.zeros([n]))(2));
  expect(message).toMatch(/a tensor of shape \[\].*staticArgnums/);
  expect(errorOf(() => np.select([])).code).toBe("invalid-argument");
});

test("a fill value that the integers cannot hold is refused", () => {
  const pads = [
    (fillValue) => np.unique(int32([1, 1]), { size: 2, fillValue }),
    (fillValue) => np.unique(int32([]), { size: 2, fillValue }),
    (fillValue) => np.take(int32([1]), [0, 5], 0, { mode: "fill", fillValue }),
    (constantValues) => np.pad(int32([1]), [[0, 1]], { constantValues }),
  ];
  for (const pad of pads) {
    expect(errorOf(() => pad(0.5)).message).toContain("int32 cannot hold the number 0.5");
    expect(flat(pad(-3))[1]).toBe(-3);
  }
  expect(flat(np.unique([1, 1], { size: 2, fillValue: 0.5 }))).toEqual([1, 0.5]);
});
