import {
  checkpoint,
  grad,
  jit,
  jvp,
  laplacian,
  lax,
  makeProgram,
  np,
  partials,
  vmap,
} from "cotangent";
import { checkSame } from "cotangent/testing";
import { describe, expect, test } from "vitest";
import {
  countOf,
  expectRelative,
  nestedPartial,
  network,
  ones,
  refusal,
  scattered,
  weightsFor,
} from "./support.ts";

const partial = (f, order) => (x) => partials(f, [order])(x)[0];

/** Enough terms that the coefficients are stacked. */
const STACKED = [
  [2, 2, 1],
  [0, 2, 2],
  [3, 0, 1],
];

const FUNCTIONS = {
  network: network(weightsFor([3, 4, 4, 2])),
  quotient: (x) => np.sin(x).div(np.exp(x).matmul(np.cos(x))),
  solve: (x) => np.linalg.solve(np.outer(x, np.cos(x)).add(np.eye(3).mul(2)), x),
  scan: (x) => lax.scan((c, y) => [np.sin(c.mul(y)), c.mul(c)], x.sum(), np.exp(x))[1],
  while: (x) =>
    lax.whileLoop(
      (y) => y.sum().lt(8),
      (y) => y.mul(y.sum()),
      np.exp(x),
      { maxSteps: 4 },
    ),
  cond: (x) =>
    lax.cond(
      x.get(0).gt(0),
      (y) => y.mul(y.sum()),
      (y) => np.exp(y.mul(y.sum())),
      x,
    ),
  checkpoint: checkpoint((x) => np.exp(x.mul(x.sum()))),
};

describe.each(Object.entries(FUNCTIONS))("stacked coefficients through %s", (_, f) => {
  const x = np.array([-0.3, 0.2, 0.4]);
  const stacked = (x) => partials(f, STACKED)(x);

  test("equal nested jvp", () =>
    checkSame(stacked, (x) => STACKED.map((order) => nestedPartial(f, order)(x)), [x]));

  test("have the next order as their derivative, in both modes", () => {
    const total = (x) => stacked(x).reduce(np.add).sum();
    const next = (x) =>
      partials(
        f,
        STACKED.map((order) => order.with(1, order[1] + 1)),
      )(x)
        .reduce(np.add)
        .sum();
    checkSame(
      (x) => [grad(total)(x).get(1), jvp(total, [x], [np.array([0, 1, 0])])[1]],
      (x) => [next(x), next(x)],
      [x],
    );
  });

  test("batch", () =>
    checkSame(
      vmap(stacked),
      (xs) => {
        const rows = [0, 1].map((row) => stacked(xs.get(row)));
        return STACKED.map((_, at) => np.stack(rows.map((row) => row[at])));
      },
      [np.stack([x, x.neg()])],
    ));
});

test("the twelfth mixed partial of exp(exp(w·x)) is a Bell number times the weights' product", () => {
  const w = np.linspace(0.5, 1.5, 12);
  const value = jit(partial((x) => np.exp(np.expm1(x.matmul(w))), ones(12)))(np.zeros([12]));
  expectRelative(value.item(), 4213597 * np.prod(w).item());
});

test("the program grows with the number of variables, and not with the arithmetic", () => {
  const length = (n) =>
    makeProgram(partial(network(weightsFor([n, 4, 4, 1])), ones(n)))(scattered([n])).equations
      .length;
  expect(length(10)).toBeLessThan(3 * length(5));
});

test("low orders are plain elementwise work, and high orders use the table", () => {
  const f = network(weightsFor([3, 4, 4, 2]));
  const products = (orders) =>
    countOf(makeProgram(partials(f, orders))(scattered([3])), "seriesProduct");
  expect(
    products([
      [2, 0, 0],
      [1, 1, 0],
      [0, 2, 0],
    ]),
  ).toBe(0);
  expect(products(STACKED)).toBeGreaterThan(0);
});

test("the last layer works on the wanted coefficient alone", () => {
  const { equations } = makeProgram(partial(network(weightsFor([6, 4, 4, 3])), ones(6)))(
    scattered([6]),
  );
  const shapes = equations
    .filter(({ operation }) => operation.primitive === "dot")
    .map(({ outputs }) => outputs[0].type.shape);
  expect(shapes).toEqual([[4], [6, 4], [4], [63, 4], [3]]);
});

test("stacked series nest in stacked series", () => {
  const f = (x) => np.tanh(np.sin(x).matmul(np.exp(x)));
  const twice = (x) => partials(partial(f, [2, 2, 1]), STACKED)(x);
  const once = partials(
    f,
    STACKED.map((order) => order.map((count, at) => count + [2, 2, 1][at])),
  );
  checkSame(twice, once, [scattered([3])]);
});

test("a whole Hessian in many variables", () => {
  const w = np.linspace(0.5, 1.5, 12);
  const pairs = [...ones(12).keys()].flatMap((i) => [...ones(i + 1).keys()].map((j) => [i, j]));
  const orders = pairs.map(([i, j]) =>
    ones(12).map((_, at) => Number(at === i) + Number(at === j)),
  );
  const values = partials(
    (x) => np.exp(x.matmul(w)).mul(np.exp(x.matmul(w))),
    orders,
  )(np.zeros([12]));
  for (const [at, [i, j]] of pairs.entries())
    expectRelative(values[at].item(), 4 * w.get(i).item() * w.get(j).item());
});

test("an entry that does not vary cannot spoil the others", () => {
  const f = (x) => np.sqrt(x.get(0)).add(x.get(1).pow(3));
  expect(
    partials(f, [
      [0, 2],
      [1, 1],
      [0, 0],
    ])(np.array([0, 2])).map((each) => each.item()),
  ).toEqual([12, 0, 8]);
});

test("the gradient of stacked coefficients keeps an unselected branch's NaN out", () => {
  const f = (a) => (x) => {
    const v = np
      .array([-1, 1])
      .mul(np.exp(np.sin(x).sum()))
      .mul(a);
    return np.where(v.gt(0), np.sqrt(v).mul(v), 0).sum();
  };
  const alone = (a) => (x) => np.exp(np.sin(x).sum()).mul(a).pow(1.5);
  const slope = (g) => grad((a) => partial(g(a), ones(6))(scattered([6])));
  checkSame(slope(f), slope(alone), [2]);
});

test("entries are counted across a tree, and across several arguments", () => {
  const f = (scale, { a, b }, t) => ({ u: a.pow(2).sum().mul(b).mul(t.pow(3)).mul(scale) });
  const [{ u }] = partials(f, [[0, 1, 1, 2]], { argnums: [1, 2] })(
    10,
    { a: np.array([1, 2]), b: 5 },
    3,
  );
  expect(u.item()).toBe(10 * 4 * 18);
});

test("no orders give no results", () => expect(partials(np.sin, [])(1)).toEqual([]));

test.each([
  ["invalid-argument", "orders[0] is 2, and not an array", () => partials(np.sin, [2])],
  ["invalid-argument", "orders[1][0] is -1", () => partials(np.sin, [[1], [-1]])],
  ["invalid-argument", "orders[0][1] is 0.5", () => partials(np.sin, [[1, 0.5]])],
  ["invalid-argument", "orders must be an array", () => partials(np.sin)],
  [
    "shape-mismatch",
    "length 2, but the argument has 6 entries",
    () => partials(np.sin, [[1, 1]])(np.ones([3, 2])),
  ],
  ["not-differentiable", "returned bool", () => partials((x) => x.gt(0), [[1]])(1)],
  [
    "limit-exceeded",
    "needs 1099511627776 Taylor coefficients, and the limit is 16384",
    () => partials(np.sum, [ones(40)]),
  ],
  [
    "limit-exceeded",
    "needs 24576 Taylor coefficients",
    () =>
      partials(np.sum, [
        [...ones(14), 0],
        [0, ...ones(14)],
      ]),
  ],
  ["limit-exceeded", "terms in each product", () => partials(np.sum, [[20, 20, 20]])],
])("partials refuses with %s: %s", (code, text, call) => expect(call).toThrow(refusal(code, text)));

test("a derivative has its argument's dtype", () => {
  const f = (x) => np.sin(x.astype("float32")).sum();
  const x = np.array([1, 2], { dtype: "float64" });
  expect([partial(f, [1, 1])(x).dtype, laplacian(f)(x).dtype]).toEqual(["float64", "float64"]);
});
