import { cpu, customVjp, np, optim, slice } from "cotangent";
import { describe, expect, test } from "vitest";
import { testGpu } from "../support/webgpu.ts";
import { expectClose, numbersOf } from "./close.ts";

function rosenbrock(x) {
  const [early, late] = [x.get(slice(0, -1)), x.get(slice(1))];
  return late.sub(early.pow(2)).pow(2).mul(100).add(early.sub(1).pow(2)).sum();
}

const valley = np.array([-1.2, 1]);

describe.each(["lbfgs", "newton"])("minimize by %s", (method) => {
  const minimize = (f, start, options) => optim.minimize(f, start, { method, ...options });

  test.each([
    ["Rosenbrock's valley", rosenbrock, valley, [1, 1]],
    ["the valley in 30 dimensions", rosenbrock, np.zeros([30]), np.ones([30])],
    ["a tiny function", (x) => rosenbrock(x).mul(1e-12), valley, [1, 1]],
    ["a huge one", (x) => rosenbrock(x).mul(1e12), valley, [1, 1]],
    ["one whose offset hides its progress", (x) => rosenbrock(x).add(1e9), valley, [1, 1]],
    ["one that is NaN a step away", (x) => x.mul(100).sub(np.log(x)), 0.5, 0.01],
    ["a start beside a maximum", (x) => x.pow(2).sub(1).pow(2), 1e-3, 1],
    ["a distant minimum", (x) => np.hypot(x.sub(1e6), 1), 0, 1e6],
  ])("solves %s", async (_, f, start, expected) => {
    const result = await minimize(f, start);
    expect(result).toMatchObject({ converged: true, status: "converged" });
    expectClose(result.x, expected, 1e-6);
    expectClose(result.value, f(result.x));
    expect(result.iterations).toBeLessThan(300);
    expect((await minimize(f, result.x)).converged).toBe(true);
  });

  test.each([
    ["float32", 1e8],
    ["float64", 1e24],
  ])("in %s, a stiff parameter's rounding hides no other's slope", async (dtype, stiffness) => {
    const f = ([x, y]) => x.pow(2).sub(2).pow(2).mul(stiffness).add(y.sub(5).pow(2));
    const { x, status } = await minimize(f, np.array([3, 0], { dtype }));
    expect(status).toBe("converged");
    expectClose(x, [Math.SQRT2, 5], 1e-6);
  });

  test("keeps the structure and types of the start", async () => {
    const start = { single: Float32Array.of(-1.2, 1), weak: 0, label: "kept" };
    const { x, converged } = await minimize(
      ({ single, weak }) => rosenbrock(single).add(weak.sub(2).pow(2)),
      start,
    );
    expect([converged, x.label, x.single.dtype, x.weak.add(x.single).dtype]).toEqual([
      true,
      "kept",
      "float32",
      "float32",
    ]);
    expectClose(x, [1, 1, 2], 1e-3);
  });

  test.each([
    ["max-iterations", rosenbrock, valley, { maxIterations: 3 }],
    ["not-finite", np.log, -1, {}],
    ["stalled", (x) => np.abs(x.pow(2).sub(2)).add(x.div(10)), 3, {}],
    ["stalled", (x) => np.abs(x.pow(2).sub(2)).add(np.exp(x.sub(2).mul(20))), 4, {}],
    ["stalled", (x) => np.cos(x), 3, { tolerance: 1e-30 }],
    ["stopped", rosenbrock, valley, { onIteration: async () => "stop" }],
  ])("admits to %s", async (status, f, start, options) => {
    expect(await minimize(f, start, options)).toMatchObject({ converged: false, status });
  });

  test("does not call a slope with no bottom converged", async () => {
    expect((await minimize((x) => x.neg(), 0, { maxIterations: 50 })).converged).toBe(false);
  });

  test("reports each iteration", async () => {
    const seen = [];
    const backend = cpu({ engine: "interpreter" });
    const result = await minimize(rosenbrock, valley, {
      maxIterations: 3,
      backend,
      onIteration: (each) => seen.push(each),
    });
    expect(seen.map(({ iterations }) => iterations)).toEqual([1, 2, 3]);
    expect(numbersOf([seen[2].x, seen[2].value])).toEqual(numbersOf([result.x, result.value]));
  });
});

describe("leastSquares", () => {
  // BoxBOD, of NIST's Statistical Reference Datasets. The first start lies beside a plateau.
  const days = np.array([1, 2, 3, 5, 7, 10]);
  const demand = ([limit, rate]) =>
    np.expm1(days.mul(rate).neg()).mul(limit).add([109, 149, 149, 191, 213, 224]);

  test.each([
    [1, 1],
    [100, 0.75],
  ])("reaches certified values from (%d, %d)", async (...start) => {
    const { x, cost, covariance, converged } = await optim.leastSquares(demand, start);
    expect(converged).toBe(true);
    const errors = np.sqrt(np.diagonal(covariance).mul(cost / 2));
    expectClose(
      [x, errors, 2 * cost],
      [213.80940889, 0.54723748542, 12.354515176, 0.10455993237, 1168.0088766],
      1e-9,
    );
  });

  test("gives a line's covariance, for residuals in a tree", async () => {
    const result = await optim.leastSquares(
      ({ a, b }) => [a.sub(1), { rest: b.mul([1, 2]).add(a).sub([2, 4]) }],
      { a: 0, b: 0 },
    );
    expectClose(
      [result.x, result.cost, result.covariance],
      [5 / 6, 1.5, 1 / 12, 5 / 6, -0.5, -0.5, 0.5],
      1e-9,
    );
  });

  test.each([
    ["no residual", ([x, y]) => [y.sub(x.pow(2)).mul(10), x.sub(1)], [-1.2, 1], [1, 1]],
    ["a solution at zero", (x) => np.sin(x), 0.5, 0],
    ["a singular solution", (x) => x.pow(2), 1, 0],
    [
      "scales far apart",
      ([x, y]) => [x.mul(1e12).sub(1), y.div(1e12).sub(1)],
      [0, 0],
      [1e-12, 1e12],
    ],
    ["one residual far heavier", ([x, y]) => [x.sub(1).mul(1e17), y.sub(5)], [1, 0], [1, 5]],
    [
      "a singular zero beside a one",
      ([x, y]) => [x.sub(1), y.add(x).sub(1).pow(2)],
      [0, 0],
      [1, 0],
    ],
    ["a hollow with no slope", ([x, y]) => [x.sub(1), y.pow(2).add(1)], [0, 0], [1, 0]],
    ["NaN a step away", (x) => np.log(x).add(5), 1, Math.exp(-5)],
    [
      "a rule for reverse mode only",
      customVjp(
        (x) => x.sub(2),
        (x) => [x.sub(2), null],
        (_, g) => [g],
      ),
      0,
      2,
    ],
  ])("solves a problem with %s", async (_, f, start, expected) => {
    const { x, status } = await optim.leastSquares(f, start);
    expect(status).toBe("converged");
    expectClose(x, expected, 1e-9);
  });

  test.each([
    ["that only appear as a sum", ([a, b]) => a.add(b).mul([1, 2, 3]).sub([1, 2, 4])],
    ["that outnumber the residuals", ([a, b]) => a.mul(b).sub(4)],
    ["with no effect", ([a]) => a.sub([1, 2])],
  ])("parameters %s have an infinite covariance", async (_, f) => {
    const { covariance, converged } = await optim.leastSquares(f, [1, 2]);
    expect([converged, ...numbersOf(covariance)]).toEqual([true, ...Array(4).fill(Infinity)]);
  });

  test.each([
    ["max-iterations", demand, [1, 1], { maxIterations: 2 }],
    ["not-finite", np.sqrt, 0, {}],
    ["stalled", (x) => np.abs(x.sub(Math.SQRT2)).add(1), 3, {}],
    ["stalled", demand, [1, 100], {}],
    ["stalled", (x) => np.exp(x.neg()).sub(0.5), 1000, {}],
    ["stalled", ([a, b]) => a.mul(b).sub(1), [0, 0], {}],
    ["stalled", ([limit, rate, offset]) => demand([limit, rate]).sub(offset), [0, 0, 0], {}],
    ["stalled", ([a, b]) => [a.sub(1), b.pow(2).sub(1)], [0, 0], {}],
    ["stalled", ([a, b, c, d]) => [a.sub(1), b.mul(c).mul(d).sub(1)], [0, 0, 0, 0], {}],
    ["stopped", demand, [1, 1], { onIteration: () => "stop" }],
  ])("admits to %s", async (status, f, start, options) => {
    expect(await optim.leastSquares(f, start, options)).toMatchObject({ converged: false, status });
  });

  test.each([
    ["a square that cannot reach zero", (x) => x.pow(2).add(1), 3, 0],
    ["large residuals", (x) => np.exp(x.mul([1, 2, 3])).sub([2, 4, -8]), 1, -0.791486337],
  ])(
    "recognises the minimum of %s, which Gauss–Newton overshoots",
    async (_, f, start, expected) => {
      const { x, status } = await optim.leastSquares(f, start);
      expect(status).toBe("converged");
      expectClose(x, expected, 1e-6);
    },
  );

  test("both solvers run on WebGPU, to its precision", async (context) => {
    const backend = await testGpu();
    context.skip(backend === undefined, "there is no WebGPU adapter");
    const fitted = await optim.leastSquares(demand, [100, 0.75], { backend });
    const lowest = await optim.minimize(rosenbrock, valley, { backend });
    expect([fitted.status, lowest.status]).toEqual(["converged", "converged"]);
    expectClose([fitted.x, lowest.x], [213.80940889, 0.54723748542, 1, 1], 1e-3);
  });
});

test.each([
  [() => optim.minimize((x) => x, valley), /must return a scalar/],
  [() => optim.minimize(rosenbrock, valley, { method: "bfgs" }), /method must be one of/],
  [() => optim.minimize(rosenbrock, valley, { maxiter: 3 }), /no option "maxiter"/],
  [() => optim.minimize(rosenbrock, valley, { method: "newton", history: 5 }), /"lbfgs" alone/],
  [() => optim.minimize(rosenbrock, np.arange(2)), /only floats can vary/],
  [() => optim.leastSquares(rosenbrock, {}), /must hold some numbers/],
  [() => optim.leastSquares(() => {}, 1), /must return some residuals/],
  [() => optim.leastSquares(async (x) => x, 1), /Promise|async/],
])("bad input is named: case %#", async (call, message) => {
  await expect(call()).rejects.toMatchObject({
    name: "CotangentError",
    message: expect.stringMatching(message),
  });
});

test("leastSquares accepts a start with no slope that is a minimum", async () => {
  expect((await optim.leastSquares((x) => x.pow(2).add(1), 0)).status).toBe("converged");
});
