import {
  checkpoint,
  customJvp,
  customVjp,
  grad,
  jacfwd,
  jit,
  laplacian,
  lax,
  makeProgram,
  np,
  partials,
  vmap,
} from "cotangent";
import { checkSame } from "cotangent/testing";
import { expect, test } from "vitest";
import { expectRelative, network, refusal, scattered, weightsFor } from "./support.ts";

const byHessian = (f) => (x) => np.einsum("...ii->...", jacfwd(jacfwd(f))(x));

const opaqueSine = customJvp(
  (x) => np.sin(lax.stopGradient(x)),
  ([x], [t]) => [opaqueSine(x), np.cos(x).mul(t)],
);

test.each(
  Object.entries({
    network: network(weightsFor([3, 5, 5, 2])),
    linear: (x) => x.mul(2),
    constant: () => np.ones([2]),
    products: (x) => np.outer(x, x).matmul(np.exp(x)).div(np.prod(x)),
    solve: (x) => np.linalg.solve(np.outer(x, np.cos(x)).add(np.eye(3).mul(2)), x),
    scan: (x) => lax.scan((c, y) => [np.sin(c.add(y)), c.mul(y)], np.array(1), x.mul(x))[1],
    while: (x) =>
      lax.whileLoop(
        (y) => y.sum().lt(8),
        (y) => y.mul(y.sum()),
        np.exp(x),
      ),
    cond: (x) =>
      lax.cond(
        x.sum().lt(9),
        (y) => y.pow(3),
        (y) => y,
        x,
      ),
    checkpoint: checkpoint((x) => np.exp(x.mul(x.sum()))),
    customJvp: (x) => opaqueSine(x.mul(x.sum())),
  }),
)("it is the trace of the Hessian for %s", (_, f) =>
  checkSame(laplacian(f), byHessian(f), [scattered([3])]),
);

test("1 / r is harmonic in three dimensions, and not in four", () => {
  const potential = laplacian((x) => np.sqrt(x.matmul(x)).pow(-1));
  expect(potential(np.array([1, 2, 2])).item()).toBeCloseTo(0, 15);
  expectRelative(potential(np.array([1, 1, 1, 1])).item(), -1 / 8);
});

test("twice, it is the biharmonic", () => {
  const f = network(weightsFor([2, 5, 5, 1]));
  const spelled = (x) => {
    const [xxxx, xxyy, yyyy] = partials(f, [
      [4, 0],
      [2, 2],
      [0, 4],
    ])(x);
    return xxxx.add(xxyy.mul(2)).add(yyyy);
  };
  checkSame(laplacian(laplacian(f)), spelled, [scattered([2])]);
});

test("a layer carries D + 2 vectors", () => {
  const { equations } = makeProgram(laplacian(network(weightsFor([7, 5, 6, 4, 1]))))(
    scattered([7]),
  );
  const sizes = equations
    .filter(
      ({ operation, outputs }) =>
        operation.primitive === "dot" && outputs[0].type.shape.at(-1) === 4,
    )
    .map(({ outputs }) => outputs[0].type.shape.reduce((total, extent) => total * extent));
  expect(sizes.reduce((total, size) => total + size)).toBe((7 + 2) * 4);
});

test("a loss on it has the right gradient by the weights", () => {
  const points = scattered([4, 3]);
  const slope = (operator) =>
    grad((weights) =>
      vmap(operator(network(weights)))(points)
        .pow(2)
        .mean(),
    );
  checkSame(jit(slope(laplacian)), slope(byHessian), [weightsFor([3, 5, 5, 1])]);
});

test("it sums over every entry of the chosen arguments", () => {
  const f = (t, { a, b }, c) => a.pow(2).sum().mul(t.pow(2)).add(b.pow(3)).add(c.pow(2).sum());
  const args = [3, { a: np.ones([2, 2]), b: 2 }, np.ones([0])];
  expect(laplacian(f, { argnums: [1, 2] })(...args).item()).toBe(4 * 2 * 9 + 12);
  expect(laplacian(f, { argnums: 2 })(...args).item()).toBe(0);
});

test("it refuses what forward mode does", () => {
  const f = customVjp(
    np.sin,
    (x) => [np.sin(x), x],
    (x, cotangent) => [cotangent.mul(np.cos(x))],
  );
  expect(() => laplacian(f)(1)).toThrow(refusal("not-differentiable", "laplacian: forward mode"));
  expectRelative(laplacian(grad(f))(1).item(), -Math.cos(1));
});
