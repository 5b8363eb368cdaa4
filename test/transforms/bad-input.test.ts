import {
  cpu,
  customJvp,
  customVjp,
  grad,
  jacfwd,
  jacobian,
  jacobianDiagonal,
  jet,
  jit,
  jvp,
  lax,
  linearize,
  linearTranspose,
  np,
  tree,
  vjp,
  vmap,
} from "cotangent";
import { expect, test } from "vitest";
import { failure } from "../support/errors.ts";

const vector = np.ones([3]);
const single = np.array(1, { dtype: "float32" });
const doubling = (x, options?) =>
  lax.whileLoop(
    (y) => y.lt(100),
    (y) => y.mul(2),
    x,
    options,
  );
const backwardOnly = customVjp(
  np.sin,
  (x) => [np.sin(x), x],
  (x, g) => [g.mul(np.cos(x))],
);

function cyclic() {
  const node = { x: 1, inner: [] };
  node.inner.push(node);
  return node;
}

function escaped() {
  let kept: unknown;
  jit((x) => {
    kept = x;
    return x;
  })(1);
  return kept;
}

test.each([
  ["shape-mismatch", /scalar.*float64\[3\].*jacobian.*elementwiseGrad/, () => grad(np.sin)(vector)],
  ["tree-mismatch", /scalar.*array of length 2.*hasAux/, () => grad((x) => [x, x])(1)],
  ["tree-mismatch", /\[result, aux\]/, () => grad((x) => x, { hasAux: true })(1)],
  [
    "not-differentiable",
    /grad: argument 0\.n is int32\[2\].*astype/,
    () => grad(({ n }) => n.sum())({ n: Int32Array.of(1, 2) }),
  ],
  ["not-differentiable", /returned int32/, () => grad((x) => np.argmax(x))(vector)],
  [
    "invalid-argument",
    /argnums names argument 1.*1 argument/,
    () => grad(np.sin, { argnums: 1 })(1),
  ],
  ["invalid-argument", /twice/, () => grad(np.add, { argnums: [0, -2] })(1, 2)],
  ["invalid-argument", /no option "argnum"/, () => grad(np.sin, { argnum: 0 })],
  ["invalid-argument", /expected a function/, () => jit(3)],
  ["async-function", /async/, () => grad(async (x) => x)],
  ["async-function", /Promise/, () => jit((x) => Promise.resolve(x))(1)],
  ["traced-read", /stopGradient/, () => grad((x) => x.mul(x.item()))(1)],
  [
    "traced-read",
    /inside jit.*lax\.cond/,
    () => jit(grad((x) => (x.gt(0).item() ? x : x.neg())))(1),
  ],
  ["traced-read", /inside vmap/, () => vmap((x) => x.gt(0).item())(vector)],
  ["escaped-tracer", /inside jit.*after/, () => np.sin(escaped())],
  [
    "shape-mismatch",
    /3 for arguments\[0\].*2 for arguments\[1\]/,
    () => vmap(np.add)(vector, np.ones([2])),
  ],
  ["invalid-axis", /no axis 1/, () => vmap(np.sin, { inAxes: 1 })(vector)],
  ["invalid-axis", /plain array is a tree/, () => vmap(np.sin)([1, 2])],
  ["invalid-axis", /outAxes is null/, () => vmap(np.sin, { outAxes: null })(vector)],
  [
    "tree-mismatch",
    /inAxes is an array of length 1.*length 2/,
    () => vmap(np.add, { inAxes: [0] })(vector, vector),
  ],
  ["invalid-argument", /no argument is mapped/, () => vmap(np.sin, { inAxes: null })(vector)],
  [
    "shape-mismatch",
    /tangents\[0\] is float64\[\], but must be float64\[3\]/,
    () => jvp(np.sin, [vector], [1]),
  ],
  [
    "dtype-mismatch",
    /cotangent is float64/,
    () => vjp(np.sin, [single])[1](np.array(1, { dtype: "float64" })),
  ],
  ["invalid-argument", /primals must be an array/, () => jvp(np.sin, vector, vector)],
  ["shape-mismatch", /square/, () => jacobianDiagonal(np.sum)(vector)],
  ["not-linear", /"sin"/, () => linearTranspose(np.sin, [1])],
  ["not-linear", /"add"/, () => linearTranspose((x) => x.add(1), [1])],
  [
    "not-linear",
    /"multiply"/,
    () => grad(customJvp(np.sin, ([x], [t]) => [np.sin(x), t.mul(t)]))(1),
  ],
  ["not-differentiable", /jacfwd.*customVjp/, () => jacfwd(backwardOnly)(1)],
  [
    "tree-mismatch",
    /one entry for each argument/,
    () =>
      grad(
        customVjp(
          np.sin,
          (x) => [np.sin(x), x],
          (_, g) => g,
        ),
      )(1),
  ],
  ["not-differentiable", /maxSteps/, () => grad(doubling)(1)],
  ["limit-exceeded", /maxSteps = 3/, () => jit((x) => doubling(x, { maxSteps: 3 }))(1)],
  ["limit-exceeded", /maxSteps = 3/, () => jit(grad((x) => doubling(x, { maxSteps: 3 })))(1)],
  [
    "shape-mismatch",
    /carry\.h is float64\[\] and float64\[3\]/,
    () => lax.scan(({ h }) => [{ h: h.add(vector) }, null], { h: 0 }, vector),
  ],
  [
    "dtype-mismatch",
    /carry\[0\] is int32\[\] and float64\[\]/,
    () => lax.scan(([n]) => [[n.add(0.5)], null], [np.arange(1).get(0)], vector),
  ],
  [
    "tree-mismatch",
    /new carry.*keys/,
    () =>
      lax.whileLoop(
        () => false,
        ({ a }) => ({ b: a }),
        { a: 1 },
      ),
  ],
  [
    "shape-mismatch",
    /xs\[1\] is float64\[2\]/,
    () => lax.scan((c) => [c, null], 0, [vector, np.ones([2])]),
  ],
  [
    "shape-mismatch",
    /branches give/,
    () =>
      lax.cond(
        true,
        () => vector,
        () => 1,
      ),
  ],
  [
    "shape-mismatch",
    /condition must be a scalar/,
    () =>
      lax.cond(
        vector.gt(0),
        () => 1,
        () => 2,
      ),
  ],
  ["invalid-argument", /whole int32, but is 2.5/, () => lax.foriLoop(0, 2.5, (_, c) => c, 0)],
  ["limit-exceeded", /cyclic.*\.inner\[0\]/, () => grad(({ x }) => x)(cyclic())],
  [
    "limit-exceeded",
    /500 levels/,
    () => tree.leaves(Array.from({ length: 100_000 }).reduce((inner) => [inner], 1)),
  ],
  ["invalid-argument", /instance of Date.*tree\.register/, () => jit((x) => x)(new Date())],
  ["tree-mismatch", /tree 2.*at \.a/, () => tree.map(np.add, { a: [1] }, { a: [1, 2] })],
  [
    "invalid-argument",
    /static, but holds a tensor/,
    () => jit((x) => x, { staticArgnums: 0 })(vector),
  ],
  ["invalid-argument", /engine must be/, () => cpu({ engine: "gpu" })],
  ["invalid-argument", /threads must be/, () => cpu({ threads: 0 })],
  ["invalid-argument", /expected a backend/, () => jit(np.sin, { backend: "wasm" })],
  ["out-of-memory", /8\.00 GiB/, () => jit((x) => np.broadcastTo(x, [2 ** 30]).add(x))(1)],
])("%s: %s", (code, message, action) => {
  expect(action).toThrow(failure(code, message));
  expect(action).toThrow(/in your code at .*bad-input\.test\.ts:\d+/);
  expect(jit(grad(np.square))(3).item()).toBe(6);
});

test("a function that throws mid-trace leaves the library usable", () => {
  const broken = () => {
    throw new RangeError("mine");
  };
  expect(() => jit(vmap(grad((x) => lax.cond(x.gt(0), broken, broken))))(vector)).toThrow(
    RangeError,
  );
  expect(grad((x) => (x.gt(0).item() ? x.mul(2) : x))(1).item()).toBe(2);
});

test("jacobian picks the mode that works", () => {
  expect(jacobian((x) => backwardOnly(x).mul(vector))(0).toArray()).toEqual([1, 1, 1]);
  expect(jacobian((x) => doubling(x.sum()))(vector).toArray()).toEqual([64, 64, 64]);
});

test("a runaway loop under a transform is refused", () => {
  const forever = (start) => {
    for (let x = start; ; ) x = x.neg();
  };
  expect(() => jit(forever)(1)).toThrow(failure("limit-exceeded", /2000000 operations/));
});

test.each([
  ["a function", (odd) => grad(odd)],
  ["a backend", (odd) => jit(np.sin, { backend: odd })],
  ["a class", (odd) => tree.register(odd, {})],
  ["a size", (odd) => vmap(np.sin, { axisSize: odd })(vector)],
  ["a count", (odd) => doubling(1, { maxSteps: odd })],
  ["a key", (odd) => tree.leaves(new Map([[odd, 1]]))],
])("an object in place of %s is described, even one with no prototype", (_, action) => {
  for (const odd of [{ rate: 1 }, Object.assign(Object.create(null), { rate: 1 })])
    expect(() => action(odd)).toThrow(failure("invalid-argument", /an object \{ rate \}/));
});

test.each([
  ["jvp", (x) => jvp(np.sin, [x], [vector])],
  ["jvp of a fraction", (x) => jvp(np.sin, [x], [np.array([0, 0.5, 0])])],
  ["jvp under jit", jit((x, t = vector) => jvp(np.sin, [x], [t.mul(x)]))],
  ["linearize", (x) => linearize(np.sin, [x])[1](vector)],
  ["jet", (x) => jet(np.sin, [x], [[vector]])],
  ["vjp", (x) => vjp(np.sin, [x])],
])("%s by integers is refused, and gives no zeros", (_, action) => {
  expect(() => action(np.arange(3))).toThrow(failure("not-differentiable", /int32\[3\].*astype/));
});

test("integers beside floats may be held still", () => {
  const primals = [vector, np.arange(3)];
  for (const still of [np.zerosLike(primals[1]), np.array([0, 0, 0])])
    expect(jvp(np.multiply, primals, [vector, still])[1].toArray()).toEqual([0, 1, 2]);
  expect(vjp(np.multiply, primals)[1](vector)[0].toArray()).toEqual([0, 1, 2]);
});

test("a conversion between floats and integers has no transpose", () => {
  const refusal = failure("not-linear", /convert/);
  expect(() => linearTranspose((x) => x.astype("int32").mul(0.5), [vector])).toThrow(refusal);
  expect(() => linearTranspose((x) => x.mul(0.5), [np.arange(3)])).toThrow(refusal);
});
