import {
  cpu,
  grad,
  hessian,
  jacrev,
  jit,
  jvp,
  linearTranspose,
  makeProgram,
  np,
  setDefaultBackend,
  vmap,
} from "cotangent";
import { checkGrads, checkVmap } from "cotangent/testing";
import { describe, expect, test } from "vitest";
import { expectClose, noise, ofRank, separated, shuffled } from "./support.ts";

const { linalg } = np;

// The rules are the subject here, and the engines have their own tests.
setDefaultBackend(cpu({ engine: "interpreter" }));

const CASES = {
  cholesky: [linalg.cholesky, separated([2, 3, 3])],
  "cholesky of one triangle": [
    (a) => linalg.cholesky(a, { upper: true, symmetrizeInput: false }),
    separated([3, 3]),
  ],
  solveTriangular: [
    (a, b) => linalg.solveTriangular(a, b, { trans: true }),
    separated([3, 3]),
    noise([2, 3, 2]),
  ],
  "solveTriangular with a unit diagonal": [
    (a, b) => linalg.solveTriangular(a, b, { unitDiagonal: true }),
    noise([3, 3]),
    noise([3]),
  ],
  choSolve: [(c, b) => linalg.choSolve([c, false], b), separated([3, 3]), noise([3])],
  solve: [linalg.solve, shuffled([2, 1, 3, 3]), noise([2, 3, 1])],
  inv: [linalg.inv, shuffled([3, 3])],
  "square lu": [linalg.lu, noise([4, 4])],
  "tall lu": [linalg.lu, noise([4, 2])],
  "wide lu": [linalg.lu, noise([2, 4])],
  det: [linalg.det, noise([2, 5, 5])],
  slogdet: [linalg.slogdet, shuffled([3, 3])],
  "tall qr": [linalg.qr, noise([4, 2])],
  "wide qr": [linalg.qr, noise([2, 4])],
  "complete qr": [(a) => linalg.qr(a, { mode: "complete" }), noise([4, 2])],
  eigh: [linalg.eigh, separated([2, 3, 3])],
  "eigvalsh of one triangle": [
    (a) => linalg.eigvalsh(a, { symmetrizeInput: false }),
    separated([3, 3]),
  ],
  "square svd": [linalg.svd, separated([3, 3])],
  "tall svd": [linalg.svd, separated([4, 2])],
  "wide svd": [(a) => linalg.svd(a, { fullMatrices: false }), separated([2, 2, 3])],
  "pinv at low rank": [(x, y) => linalg.pinv(x.matmul(y)), separated([3, 2]), separated([2, 4])],
  "pinv with equal singular values": [linalg.pinv, np.eye(3, 2)],
  "truncated pinv": [(a) => linalg.pinv(a, { rtol: 0.5 }), separated([3, 3])],
  lstsq: [linalg.lstsq, separated([4, 2]), noise([4, 2])],
  "nuclear norm": [(a) => linalg.norm(a, null, { ord: "nuc" }), separated([3, 2])],
  cond: [linalg.cond, separated([3, 3])],
  matrixPower: [(a) => linalg.matrixPower(a, -3), separated([2, 2])],
};

describe.each(Object.entries(CASES))("%s", (_, [f, ...args]) => {
  test("matches finite differences, twice over", () => {
    const report = checkGrads(f, args, { order: 2, probes: 3 });
    expect(report.confirmed).toBeGreaterThan(0);
    expect(report.kinks).toBe(0);
  });

  test("batches by each operand", () => {
    for (const [mapped, arg] of args.entries()) {
      const batch = np.stack([arg, arg.mul(-0.5).add(arg.mul(2))], 1);
      checkVmap(f, args.with(mapped, batch), {
        inAxes: args.map((_, at) => (at === mapped ? 1 : null)),
        atol: 1e-12,
      });
    }
  });
});

test.each(["cholesky", "inv", "eigh", "qr"])("%s has a third derivative", (name) => {
  const report = checkGrads(linalg[name], [separated([2, 2])], {
    order: 3,
    modes: ["rev"],
    probes: 2,
  });
  expect(report.confirmed).toBeGreaterThan(0);
});

describe("det", () => {
  /** Leibniz's sum over permutations, as a polynomial in t for the matrix A + tE. */
  function coefficients(a, e) {
    if (a.length === 0) return [1];
    const total = new Array(a.length + 1).fill(0);
    for (const column of a.keys()) {
      const minor = (rows) => rows.slice(1).map((row) => row.toSpliced(column, 1));
      for (const [power, term] of coefficients(minor(a), minor(e)).entries()) {
        total[power] += (-1) ** column * a[0][column] * term;
        total[power + 1] += (-1) ** column * e[0][column] * term;
      }
    }
    return total;
  }

  const slope = (f) => (t) => jvp(f, [t], [1])[1];
  const derivatives = jit((a, e) => {
    const orders = [(t) => linalg.det(a.add(e.mul(t)))];
    for (let order = 1; order <= 4; order++)
      orders.push((order % 2 ? grad : slope)(orders[order - 1]));
    return np.stack(orders.map((f) => f(np.array(0))));
  });
  const exact = (a, e) =>
    [1, 1, 2, 6, 24].map((factorial, at) => factorial * coefficients(a.toArray(), e.toArray())[at]);
  const direction = noise([6, 6], 9);

  test.each([6, 5, 4, 3])("is right to fourth order at rank %i of 6", (rank) => {
    const diagonal = np.diag(np.arange(6).lt(rank).astype("float64"));
    for (const a of [ofRank(rank, 6, 6), diagonal])
      expectClose(derivatives(a, direction), exact(a, direction), 1e-11);
  });

  test("at lower rank is zero as far as it should be, and then is not finite", () => {
    const [two, none] = [2, 0].map((rank) =>
      derivatives(np.diag(np.arange(6).lt(rank).astype("float64")), direction).toArray(),
    );
    expect(none.map(Math.abs)).toEqual([0, 0, 0, 0, 0]);
    expect(two.slice(0, 4).map(Math.abs)).toEqual([0, 0, 0, 0]);
    expect(Number.isFinite(two[4])).toBe(false);
  });

  test.each([1, 2])("is right to third order at rank %i with rounding errors", (rank) => {
    const a = ofRank(rank, 6, 6).div(3);
    expectClose(derivatives(a, direction).get([0, 1, 2, 3]), [0, 0, 0, 0]);
  });
});

test("the gradient of Σ inv uses both triangles", () => {
  const found = grad((a) => linalg.inv(a).sum())(
    np.array([
      [2, 1],
      [1, 3],
    ]),
  );
  expectClose(found, [
    [-0.16, -0.08],
    [-0.08, -0.04],
  ]);
});

test("where values repeat, their sum has a gradient and the vectors have none", () => {
  expectClose(grad((a) => linalg.eigh(a)[0].sum())(np.eye(3)), np.eye(3));
  expectClose(grad((a) => linalg.svd(a)[1].sum())(np.eye(3, 2)), np.eye(3, 2));
  expect(np.all(np.isfinite(jacrev((a) => linalg.eigh(a)[1])(np.eye(2)))).item()).toBe(false);
});

test("one factorisation serves a Hessian, and a batch of right-hand sides", () => {
  const [a, b] = [shuffled([5, 5]), noise([5])];
  const factorisations = (f, ...args) =>
    makeProgram(f)(...args)
      .equations.filter(({ operation }) => operation.primitive === "lu")
      .map(({ inputs }) => inputs[0].type.shape);
  expect(
    factorisations(
      hessian((m) => linalg.solve(m, b).sum()),
      a,
    ),
  ).toEqual([[5, 5]]);
  expect(factorisations(vmap(linalg.solve, { inAxes: [null, 0] }), a, noise([7, 5]))).toEqual([
    [5, 5],
  ]);
});

test("a solve transposes in its right-hand side only", () => {
  const [a, b] = [shuffled([3, 3]), noise([3])];
  expectClose(linearTranspose((x) => linalg.solve(a, x), [b])(b), [linalg.solve(a.T, b)]);
  expect(() => linearTranspose((m) => linalg.solveTriangular(m, b), [a])(b)).toThrow(/not linear/);
});
