import { checkpoint, customVjp, grad, hessian, jacrev, jit, lax, np, vmap } from "cotangent";
import { expect, test } from "vitest";

const point = np.array([-1, 4]);
const root = customVjp(
  np.sqrt,
  (x) => [root(x), x],
  (x, g) => [g.div(root(x).mul(2))],
);

function expectSlopesOfRoot(guarded) {
  const f = (x) => guarded(x).sum();
  for (const slope of [grad(f), jit(grad(f))]) expect(slope(point).toArray()).toEqual([0, 0.25]);
  expect(vmap(grad(f))(point.reshape([1, 2])).toArray()).toEqual([[0, 0.25]]);
  for (const curvature of [hessian(f), jacrev(grad(f))]) {
    expect(curvature(point).toArray().flat()).toEqual(
      [0, 0, 0, -1 / 32].map((each) => expect.closeTo(each, 14)),
    );
  }
}

test.each([
  ["checkpoint", checkpoint(np.sqrt)],
  ["customVjp", root],
  ["cond", (x) => lax.cond(x.sum().gt(0), np.sqrt, np.sin, x)],
  ["map", (x) => lax.map(np.sqrt, x)],
  ["a carry", (x) => lax.scan((y) => [np.sqrt(y), null], x, null, { length: 1 })[0]],
  [
    "a loop's constant",
    (x) => {
      const factor = np.sqrt(np.sqrt(x));
      return lax.scan((y) => [y.mul(factor), null], np.ones([2]), null, { length: 2 })[0];
    },
  ],
  ["whileLoop", (x) => lax.whileLoop((y) => y.get(1).gt(3), np.sqrt, x, { maxSteps: 3 })],
])("where hides a NaN that is made inside %s", (_, f) => {
  expectSlopesOfRoot((x) => np.where(x.gt(0), f(x), 0));
});

const positive = (y) => np.where(y.gt(0), y, 0);

test.each([
  ["checkpoint", checkpoint(positive)],
  ["cond", (y) => lax.cond(y.get(1).gt(0), positive, np.sin, y)],
  ["map", (y) => lax.map(positive, y)],
])("where inside %s hides a NaN that is made outside", (_, f) => {
  expectSlopesOfRoot((x) => f(np.sqrt(x)));
});

test("a backward function that adds to its cotangent keeps the addition where it is not selected", () => {
  const nudged = customVjp(
    (x) => x,
    (x) => [x, null],
    (_, g) => [g.mul(2).add(10)],
  );
  expect(grad((x) => np.where(x.gt(0), nudged(x), 0).sum())(point).toArray()).toEqual([10, 12]);
});
