import { buffer, type Step, scalar } from "@cotangent/compiler";
import { range, stridesOf } from "@cotangent/core";
import { describe, expect, test } from "vitest";
import { at, int, load, map, planRunner, wholeNumbers } from "./plans.ts";

const gpu = await planRunner();
const total = (count, term) => range(count).reduce((sum, index) => sum + term(index), 0);

describe.runIf(gpu)("reductions", () => {
  test.each([
    [70, 5, "rows"],
    [3, 1000, "rows"],
    [37, 300, "columns"],
    [1, 100_003, "rows"],
    [33, 2500, "columns"],
  ])("%i sums and maxima of %i terms, laid out in %s", async (outputs, length, layout) => {
    const data = wholeNumbers(outputs * length);
    data[data.length - 1] = 9;
    const strides = layout === "rows" ? [length, 1] : [1, outputs];
    const x = buffer("float32", data.length);
    const results = (["float32", "int32", "bool"] as const).map((dtype) => buffer(dtype, outputs));
    const value = load(x, strides);
    const stores = [
      { access: at(results[0], [1, 0]), combiner: "add", value },
      {
        access: at(results[1], [1, 0]),
        combiner: "maximum",
        value: scalar.convert(value, "int32"),
      },
      { access: at(results[2], [1, 0]), combiner: "minimum", value: scalar.lt(value, 9) },
    ];
    const rows = range(outputs).map((row) =>
      range(length).map((term) => data[row * strides[0] + term * strides[1]]),
    );
    const kernel = { kind: "reduce", domain: [outputs, length], keptRank: 1, stores };
    expect(await gpu.run([[x, data]], results, [kernel])).toEqual([
      rows.map((row) => row.reduce((a, b) => a + b)),
      rows.map((row) => row.reduce((a, b) => Math.max(a, b))),
      rows.map((row) => Number(!row.includes(9))),
    ]);
  });

  test("one NaN among many reaches the maximum", async () => {
    const data = wholeNumbers(5000).fill(NaN, 4321, 4322);
    const [x, most] = [buffer("float32", 5000), buffer("float32", 1)];
    const stores = [{ access: at(most, [0]), combiner: "maximum", value: load(x, [1]) }];
    const kernel = { kind: "reduce", domain: [5000], keptRank: 0, stores };
    expect(await gpu.run([[x, data]], [most], [kernel])).toEqual([[NaN]]);
  });
});

function product(batch, rows, depth, columns, layout) {
  const left = buffer("float32", batch * rows * depth);
  const right = buffer("float32", batch * depth * columns);
  const kernel = {
    kind: "matmul",
    batch: [batch],
    rows,
    columns,
    depth,
    left: at(left, [rows * depth, ...(layout[0] === "T" ? [1, rows] : [depth, 1])]),
    right: at(right, [depth * columns, ...(layout[1] === "T" ? [1, depth] : [columns, 1])]),
    product: buffer("float32", batch * rows * columns),
  };
  const [a, b] = [wholeNumbers(left.size), wholeNumbers(right.size, 77)];
  const entry = (data, { strides }, ...point) => data[total(3, (k) => point[k] * strides[k])];
  const expected = range(kernel.product.size).map((position) => {
    const [n, i, j] = stridesOf([batch, rows, columns]).map(
      (stride, axis) => Math.floor(position / stride) % [batch, rows, columns][axis],
    );
    return total(depth, (k) => entry(a, kernel.left, n, i, k) * entry(b, kernel.right, n, k, j));
  });
  const inputs = [
    [left, a],
    [right, b],
  ];
  return { kernel, inputs, expected };
}

describe.runIf(gpu)("matrix products", () => {
  test.each([
    [2, 68, 20, 72, "NN", "array<vec4f>;"],
    [1, 68, 20, 12, "TT", "array<vec4f>;"],
    [3, 67, 19, 13, "TN", "Slab"],
    [1, 5, 35, 131, "NT", "Slab"],
    [2, 16, 1100, 12, "TN", "fn main(?:.|\n)*fn main"],
    [50, 3, 3, 3, "NT", "total0"],
    [1, 40, 200, 1, "NN", "total0"],
  ])("%i of %i×%i×%i, %s", async (batch, rows, depth, columns, layout, path) => {
    const { kernel, inputs, expected } = product(batch, rows, depth, columns, layout);
    expect(await gpu.run(inputs, [kernel.product], [kernel])).toEqual([expected]);
    const operands = inputs.map(([input]) => input);
    const { kernels } = gpu.compile(operands, [kernel.product], [kernel]).describe();
    expect(kernels.map(({ source }) => source).join("\n")).toMatch(new RegExp(path));
  });

  test("an infinity meets no padding", async () => {
    const { kernel, inputs } = product(1, 13, 9, 13, "NN");
    inputs[0][1].fill(Infinity);
    inputs[1][1].fill(1);
    expect(await gpu.run(inputs, [kernel.product], [kernel])).toEqual([Array(169).fill(Infinity)]);
  });
});

describe.runIf(gpu)("epilogues", () => {
  async function dispatchesIn(work) {
    const before = gpu.counts.dispatches;
    await work();
    return gpu.counts.dispatches - before;
  }

  test.each([
    [9, 1],
    [600, 2],
  ])("a transposing map joins a product of depth %i", async (depth, dispatches) => {
    const { kernel, inputs, expected } = product(1, 12, depth, 20, "NN");
    const [bias, y] = [buffer("float32", 20), buffer("float32", 240)];
    const add = map([20, 12], [y, scalar.add(load(kernel.product, [1, 20]), load(bias, [1, 0]))]);
    const sums = range(20).flatMap((j) => range(12).map((i) => expected[i * 20 + j] + j));
    const run = (outputs) => gpu.run([...inputs, [bias, range(20)]], outputs, [kernel, add]);
    expect(await dispatchesIn(async () => expect(await run([y])).toEqual([sums]))).toBe(dispatches);
    expect(await run([y, kernel.product])).toEqual([sums, expected]);
  });

  const [x, scratch, sums, y] = [6, 6, 2, 2].map((size) => buffer("float32", size));
  const copy = map([6], [scratch, load(x, [1])]);
  const stores = [{ access: at(sums, [1, 0]), combiner: "add", value: load(scratch, [3, 1]) }];
  const reduce = { kind: "reduce", domain: [2, 3], keptRank: 1, stores };
  const double = map([2], [y, scalar.mul(load(sums, [1]), 2)]);
  const clear = map([6], [scratch, scalar.constant(0, "float32")]);

  test.each([
    ["joins its consumer", [double], [6, 24], 2],
    // The last two maps share a dispatch.
    ["stays above a write to its operand", [clear, double], [6, 24], 3],
    ["stays apart from a reversal", [map([2], [y, load(sums, [-1], 1)])], [12, 3], 3],
    ["stays apart from a gather", [map([2], [y, scalar.gather(sums, int(1))])], [12, 12], 3],
  ])("a reduction %s", async (_, steps, expected, dispatches) => {
    const work = async () =>
      expect(await gpu.run([[x, range(6)]], [y], [copy, reduce, ...steps])).toEqual([expected]);
    expect(await dispatchesIn(work)).toBe(dispatches);
  });
});

describe.runIf(gpu)("scatters and routines", () => {
  test.each([
    ["set", "float32", 3000],
    ["set", "int32", 1],
    ["add", "float32", 3000],
    ["add", "int32", 3000],
  ])("%s of %s with %i colliding points", async (mode, dtype, points) => {
    const positions = wholeNumbers(points, 3).map((position) => position + 1);
    const [indices, target] = [buffer("int32", points), buffer(dtype, 7)];
    const position = load(indices, [1]);
    const value = scalar.convert(scalar.index({ offset: -9, strides: [1] }), dtype);
    const condition = scalar.ge(position, 0);
    const steps = [
      map([7], [target, scalar.constant(5, dtype)]),
      { kind: "scatter", domain: [points], mode, target, condition, position, value },
    ];
    const expected = Array(7).fill(5);
    for (const [point, place] of positions.entries()) {
      if (place >= 0) expected[place] = point - 9 + (mode === "add" ? expected[place] : 0);
    }
    expect(await gpu.run([[indices, positions]], [target], steps)).toEqual([expected]);
  });

  test("a routine sees its own writes", async () => {
    const [x, sums] = [buffer("float32", 8), buffer("float32", 8)];
    const step = { kind: "local", id: 0, dtype: "int32" } as const;
    const position = scalar.add(scalar.index({ offset: 0, strides: [4] }), step);
    const write = (value) => ({ kind: "write", buffer: sums, position, value });
    const previous = scalar.gather(sums, scalar.sub(position, 1));
    const pass = [
      write(scalar.gather(x, position)),
      {
        kind: "if",
        condition: scalar.gt(step, 0),
        body: [write(scalar.add(previous, scalar.gather(sums, position)))],
      },
      { kind: "assign", local: 0, value: scalar.add(step, 1) },
    ];
    const body = [
      { kind: "assign", local: 0, value: int(0) },
      { kind: "while", condition: scalar.lt(step, 4), body: pass },
    ];
    const routine: Step = { kind: "routine", name: "cumsum", domain: [2], locals: ["int32"], body };
    expect(await gpu.run([[x, range(8)]], [sums], [routine])).toEqual([[0, 1, 3, 6, 4, 9, 15, 22]]);
  });
});
