import {
  customJvp,
  customVjp,
  grad,
  hessian,
  jacfwd,
  jit,
  lax,
  makeProgram,
  nn,
  np,
  vmap,
} from "cotangent";
import { expect, test } from "vitest";

const nested = (f, order) => Array.from({ length: order }).reduce((g) => grad(g), f);

/** Its own "derivative" at every order, which no differentiation of its body would give. */
const echo = customJvp(np.sin, ([x], [t]) => [echo(x), echo(x).mul(t)]);

test.each([
  ["plain", echo],
  ["jit", jit(echo)],
  ["vmap", (x) => vmap(echo)(x.reshape([1])).sum()],
  ["a loop", (x) => lax.foriLoop(0, 1, (_, y) => echo(y), x)],
  ["a branch", (x) => lax.cond(x.gt(0), echo, np.cos, x)],
])("a rule holds at every order inside %s", (_, f) => {
  for (const derivative of [nested(f, 3), jacfwd(jacfwd(f)), jit(hessian(f))]) {
    expect(derivative(1).item()).toBeCloseTo(Math.sin(1), 14);
  }
});

test("a rule that calls its function twice does not double with each order", () => {
  const logistic = customJvp(nn.sigmoid, ([x], [t]) => [
    logistic(x),
    t.mul(logistic(x)).mul(logistic(x.neg())),
  ]);
  const size = (f) => makeProgram(nested(f, 8))(0.3).equations.length;
  expect(size(logistic)).toBeLessThan(3 * size(nn.sigmoid));
  expect(nested(logistic, 6)(0.3).item()).toBeCloseTo(nested(nn.sigmoid, 6)(0.3).item(), 12);
});

test("a rule may close over what an outer jit traces, at second order too", () => {
  const scaled = jit((x, rate) => {
    const f = customJvp(np.exp, ([y], [t]) => [f(y), f(y).mul(rate).mul(t)]);
    return f(x);
  });
  expect(nested(scaled, 3)(0, 5).item()).toBe(125);
});

test("what the function closes over is differentiated as written", () => {
  const f = (x, scale) =>
    customJvp(
      (y) => y.mul(scale),
      ([y], [t]) => [y.mul(scale), t.mul(100)],
    )(x);
  expect(grad(f, { argnums: [0, 1] })(2, 3).map((slope) => slope.item())).toEqual([100, 2]);
});

test("a solver with a host loop, differentiated twice by the implicit function theorem", () => {
  const root = customVjp(
    (a) => {
      let x = a;
      while (np.abs(x.pow(2).sub(a)).gt(1e-14).item()) x = x.add(a.div(x)).div(2);
      return x;
    },
    (a) => [root(a), root(a)],
    (x, g) => [g.div(x.mul(2))],
  );
  expect([grad(root)(4).item(), hessian(root)(4).item()]).toEqual([
    expect.closeTo(0.25, 14),
    expect.closeTo(-1 / 32, 14),
  ]);
});

test("a backward pass need not be linear, and null stands for zero", () => {
  const clipped = customVjp(
    (x) => x,
    (x, limit) => [x, limit],
    (limit, g) => [np.clip(g, limit.neg(), limit), null],
  );
  const slopes = vmap(grad((x, limit) => clipped(x, limit).mul(10), { argnums: [0, 1] }))(
    np.ones([2]),
    np.array([3, 30]),
  );
  expect(slopes.map((slope) => slope.toArray())).toEqual([
    [3, 10],
    [0, 0],
  ]);
});
