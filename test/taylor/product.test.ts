import { buildProgram, hostValue, interpret, interpreter, typesOf } from "@cotangent/core";
import { cpu, deviceGet, grad, jit, np, partials, sparseHessian, tree, vmap } from "cotangent";
import { describe, expect, test } from "vitest";
import { spellSeriesProduct } from "../../packages/transforms/src/rules/series-spelling.ts";
import { Tables } from "../../packages/transforms/src/taylor/tables.ts";
import { testGpu } from "../support/webgpu.ts";
import { network, ones, scattered, weightsFor } from "./support.ts";

describe("the stacked product", () => {
  // Result row 1 and the first factor's row 2 have no terms.
  const tables = new Tables();
  const { listings } = tables.product(
    [
      [0, 2, 2, 0, 3],
      [0, 1, 0, 1, 1],
      [1, 0, 0, 1, 1],
    ],
    [4, 3, 2],
  );
  const filled = (shape, values) => {
    const value = hostValue({ shape, element: "float64" });
    value.data.set(values);
    return value;
  };
  const inputs = [
    filled([2, 3], [2, 3, NaN, 1, 1, 1]),
    filled([2, 2], [5, 7, 1, 1]),
    tables.values[0],
  ];
  const operation = { primitive: "seriesProduct", axis: 1, listings };
  const primitive = buildProgram(typesOf(inputs), (builder, atoms) =>
    builder.emit(operation, atoms),
  );
  const spelled = buildProgram(typesOf(inputs), (builder, atoms) => [
    spellSeriesProduct(builder, operation, atoms),
  ]);

  test.each([
    ["interpreted", () => interpret(primitive, inputs)],
    ["compiled", () => cpu().compile(primitive).run(inputs)],
    ["spelled with ordinary operations", () => interpret(spelled, inputs)],
  ])("%s", (_, run) => expect([...run()[0].data]).toEqual([35, 0, 25, 21, 2, 0, 2, 1]));
});

const gpu = await testGpu();
const backends = [
  ["Wasm", cpu()],
  ["JavaScript", cpu({ engine: "js" })],
  ...(gpu ? [["WebGPU", gpu]] : []),
];

describe.each(backends)("on %s", (_, backend) => {
  async function expectAsInterpreted(f, ...args) {
    const actual = tree.leaves(await deviceGet(jit(f, { backend })(...args)));
    const expected = tree.leaves(jit(f, { backend: interpreter })(...args));
    for (const [at, leaf] of expected.entries()) {
      expect(np.abs(actual[at].sub(leaf)).max().item()).toBeLessThanOrEqual(
        2e-5 * np.abs(leaf).max().item(),
      );
    }
  }

  test("a batch of stacked partials, and its gradient", async () => {
    const points = scattered([3, 5], "float32");
    const mixed = (weights) => vmap(partials(network(weights), [ones(5)]))(points)[0];
    const both = (weights) => [mixed(weights), grad((w) => mixed(w).sum())(weights)];
    await expectAsInterpreted(both, weightsFor([5, 6, 6, 1], "float32"));
  });

  test("a sparse Hessian", () =>
    expectAsInterpreted(
      sparseHessian((x) => np.sin(np.diff(x).mul(x.get(0))).sum()),
      scattered([12], "float32"),
    ));
});
