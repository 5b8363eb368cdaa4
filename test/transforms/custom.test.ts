import {
  checkpoint,
  customJvp,
  customVjp,
  grad,
  hessian,
  jacfwd,
  jacrev,
  jit,
  jvp,
  laplacian,
  lax,
  linearTranspose,
  makeProgram,
  nn,
  np,
  vjp,
  vmap,
} from "cotangent";
import { expect, test } from "vitest";
import { failure } from "../support/errors.ts";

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

test("backward functions that differ only in their own rules are kept apart", () => {
  const square = (curvature) => {
    const slope = customJvp(
      (x) => x.mul(2),
      ([x], [t]) => [x.mul(2), t.mul(curvature)],
    );
    return customVjp(
      np.square,
      (x) => [np.square(x), x],
      (x, g) => [slope(x).mul(g)],
    );
  };
  const [first, second] = [square(10), square(100)];
  expect(nested((x) => first(x).add(second(x)), 2)(1).item()).toBe(110);
});

test("jacfwd gives one aux, though a rule finds its value together with its tangent", () => {
  const both = (x, t) => [x.mul(x), x.mul(t).mul(2)];
  const joint = customJvp(both, (primals, tangents) => jvp(both, primals, tangents));
  const square = customJvp(np.square, ([x], [t]) => joint(x, t));
  const [matrix, aux] = jacfwd((x) => [square(x), square(x)], { hasAux: true })(np.array([1, 3]));
  expect(matrix.toArray()).toEqual([
    [2, 0],
    [0, 6],
  ]);
  expect(aux.toArray()).toEqual([1, 9]);
});

test.each([
  ["a slope", np.cos],
  ["a constant", () => 1],
])("a rule that gives %s, and forgets the tangent, is refused", (_, slope) => {
  const f = customJvp(np.sin, ([x]) => [np.sin(x), slope(x)]);
  const refusal = failure("not-linear", /does not depend on the tangents/);
  expect(() => grad(f)(1)).toThrow(refusal);
  expect(() => jvp(f, [1], [2])).toThrow(refusal);
  expect(() => jacfwd(vmap(f))(np.ones([2]))).toThrow(refusal);
});

test.each([np.zerosLike, (x) => x.mul(0), () => np.array([0, 0])])(
  "a rule may give zeros without the tangent: %#",
  (zeros) => {
    const f = customJvp(np.sin, ([x]) => [np.sin(x), zeros(x)]);
    expect(grad((x) => f(x).add(x).sum())(np.ones([2])).toArray()).toEqual([1, 1]);
  },
);

const pair = np.array([1, 2]);
const curvature = (f) => laplacian((x) => f(x).pow(2));

test.each([
  ["a sum", (t, b) => t.add(b)],
  ["a choice", (t, b) => np.where(pair.gt(1), t, b)],
  ["an update", (t, b) => t.at(0).set(b.get(0))],
  ["a join", (t, b) => np.stack([t.get(0), b.get(1)])],
  [
    "a branch",
    (t, b) =>
      lax.cond(
        b.sum().ge(0),
        () => t.sub(b),
        () => t,
      ),
  ],
  ["a constant", (_, b) => b],
])("an offset in %s is refused in every mode, unless it is zero", (_, affine) => {
  const withOffset = (b) => customJvp(np.sin, ([x], [t]) => [np.sin(x), affine(t, b)]);
  const refusal = failure("not-linear", /not zero/);
  for (const mode of [jacfwd, jacrev, (f) => jit(jacrev(f)), curvature])
    expect(() => mode(withOffset(pair))(pair)).toThrow(refusal);
  expect(() => linearTranspose((t) => affine(t, pair), [pair])(pair)).toThrow(refusal);

  const zeros = np.array([0, 0]);
  const matrix = jacfwd((t) => affine(t, zeros))(pair);
  for (const mode of [jacfwd, jacrev])
    expect(mode(withOffset(zeros))(pair).toArray()).toEqual(matrix.toArray());
});

test("offsets that cancel leave a linear function", () => {
  const [pulled] = linearTranspose((x) => x.mul(3).add(pair).sub(pair), [pair])(pair);
  expect(pulled.toArray()).toEqual([3, 6]);
});

const sine = customVjp(
  np.sin,
  (x) => [np.sin(x), x],
  (x, g) => [g.mul(np.cos(x))],
);

test.each([
  ["plainly", (f) => f],
  ["under checkpoint", checkpoint],
  ["in a loop", (f) => (x) => lax.foriLoop(0, 2, (_, y) => f(y), x)],
])("a customVjp may be fed a tangent of x times zero, %s", (_, wrap) => {
  const flat = customJvp(np.sin, ([x]) => [np.sin(x), x.mul(0)]);
  const f = wrap((x) => sine(flat(x)).add(x));
  expect(vjp(f, [1])[1](1)[0].item()).toBe(1);
});

test("a jitted customVjp serves inside a rule, though it was first called directly", () => {
  const jitted = jit(sine);
  expect(grad(jitted)(1).item()).toBeCloseTo(Math.cos(1), 14);
  const outer = customVjp(
    jitted,
    (x) => [jitted(x), x],
    (x, g) => [g.mul(np.cos(x))],
  );
  expect(hessian((x) => outer(x).pow(2))(1).item()).toBeCloseTo(2 * Math.cos(2), 14);
  expect(() => jvp(jitted, [1], [1])).toThrow(failure("not-differentiable", /customVjp/));
});

test.each([
  ["clips", (g) => np.clip(g, -1, 1)],
  ["adds a tensor", (g) => g.add(pair)],
])("hessian refuses to transpose a backward function that %s", (_, change) => {
  const f = customVjp(
    (x) => x,
    (x) => [f(x), null],
    (_, g) => [change(g)],
  );
  expect(() => hessian((x) => f(x).pow(2).sum())(pair)).toThrow(/use reverse mode at every order/i);
});

test("a rule that only another rule leads to may close over a traced value of its own", () => {
  const wave = jit((x, rate) => {
    const minus = rate.neg();
    const cos = customJvp(np.cos, ([y], [t]) => [cos(y), sin(y).mul(minus).mul(t)]);
    const sin = customJvp(np.sin, ([y], [t]) => [sin(y), cos(y).mul(t)]);
    return sin(x);
  });
  expect(nested(wave, 3)(0, 5).item()).toBe(-5);
});

test("higher orders see a closed-over variable as it was at the call", () => {
  let rate = 0;
  const f = customJvp(np.exp, ([x], [t]) => [f(x), f(x).mul(rate).mul(t)]);
  const at = (x, value) => {
    rate = value;
    return f(x);
  };
  expect(nested((x) => at(x, 2).add(at(x, 3)), 3)(0).item()).toBe(8 + 27);
});

test("a rule that no derivative needs may fail", () => {
  const slope = customJvp(np.cos, () => {
    throw new Error("no second derivative");
  });
  const f = customJvp(np.sin, ([x], [t]) => [f(x), slope(x).mul(t)]);
  expect(grad(f)(0).item()).toBe(1);
  expect(() => nested(f, 2)(0)).toThrow("no second derivative");
});
