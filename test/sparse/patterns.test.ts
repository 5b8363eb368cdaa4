import {
  checkpoint,
  customJvp,
  customVjp,
  grad,
  hessian,
  jacfwd,
  jit,
  lax,
  makeProgram,
  np,
  slice,
  sparseHessian,
  sparseJacobian,
  vmap,
} from "cotangent";
import { checkSame } from "cotangent/testing";
import { describe, expect, test } from "vitest";
import { refusal, scattered } from "../taylor/support.ts";
import { densify } from "./support.ts";

/** The pattern as a picture, one word for each row. */
function picture({ rows, cols, shape }) {
  const grid = Array.from({ length: shape[0] }, () => Array(shape[1]).fill("."));
  const columns = cols.toArray();
  for (const [at, row] of rows.toArray().entries()) grid[row][columns[at]] = "x";
  return grid.map((row) => row.join("")).join(" ");
}

const indices = (...values) => np.array(values, { dtype: "int32" });
const square = (x) => x.reshape([2, 2]);
const rosenbrock = (x) => {
  const [low, high] = [x.get(slice(0, -1)), x.get(slice(1))];
  return high.sub(low.pow(2)).pow(2).mul(100).add(low.sub(1).pow(2)).sum();
};

describe.each([
  ["elementwise", np.sin, "x... .x.. ..x. ...x"],
  ["differences", np.diff, "xx.. .xx. ..xx"],
  ["a constant", () => np.ones([2]), ".... ...."],
  ["stopGradient", (x) => lax.stopGradient(x.sum()).mul(x), "x... .x.. ..x. ...x"],
  ["padding", (x) => np.pad(x.get(slice(2)), 1), ".... ..x. ...x ...."],
  ["a sum along an axis", (x) => square(x).sum(0), "x.x. .x.x"],
  ["a running sum", (x) => np.cumsum(x), "x... xx.. xxx. xxxx"],
  ["a matrix product", (x) => square(x).matmul(square(x)), "xxx. xx.x x.xx .xxx"],
  [
    "a constant matrix's zeros",
    (x) =>
      np
        .array([
          [1, 0, 2, 0],
          [0, 0, 0, 3],
        ])
        .matmul(x),
    "x.x. ...x",
  ],
  ["a constant mask", (x) => np.tril(square(x)), "x... .... ..x. ...x"],
  ["a constant factor's zeros", (x) => x.mul(np.array([0, 1, 0, 1])), ".... .x.. .... ...x"],
  ["a choice by value", (x) => np.where(x.gt(0), x, np.flip(x)), "x..x .xx. .xx. x..x"],
  ["constant indices", (x) => x.get(indices(-1, 0, 0)), "...x x... x..."],
  ["indices by value", (x) => np.sort(square(x)), "xx.. xx.. ..xx ..xx"],
  [
    "adding at indices",
    (x) =>
      np
        .zeros([3])
        .at(indices(2, 0, 2, 0))
        .add(x),
    ".x.x .... x.x.",
  ],
  ["setting at indices", (x) => x.at(indices(1)).set(x.get(3)), "x... ...x ..x. ...x"],
  [
    "setting by value",
    (x) =>
      np
        .zeros([2])
        .at(np.argmax(x.get(slice(2))))
        .set(x.get(0)),
    "x... x...",
  ],
  ["convolution", (x) => np.convolve(x, np.array([1, 2]), { mode: "valid" }), "xx.. .xx. ..xx"],
  [
    "a scan's delay",
    (x) => lax.scan((last, y) => [y, last.mul(y)], np.array(1), x)[1],
    "x... xx.. .xx. ..xx",
  ],
  [
    "a reverse scan",
    (x) => lax.scan((c, y) => [c.add(y), c], np.array(0), x, { reverse: true })[1],
    ".xxx ..xx ...x ....",
  ],
  [
    "a loop's counter as an index",
    (x) =>
      lax.scan((i) => [i.add(1), x.get(i)], np.array(1, { dtype: "int32" }), null, {
        length: 2,
      })[1],
    ".x.. ..x.",
  ],
  [
    "a while loop",
    (x) =>
      lax.whileLoop(
        (y) => y.sum().lt(9),
        (y) => np.exp(y.T),
        square(x),
      ),
    "x... .xx. .xx. ...x",
  ],
  [
    "both branches",
    (x) =>
      lax.cond(
        x.sum().gt(0),
        (y) => y.get(0),
        (y) => y.get(2),
        x,
      ),
    "x.x.",
  ],
  [
    "a batch of solves",
    (x) =>
      np.linalg.solve(
        np.array([
          [2, 1],
          [1, 3],
        ]),
        square(x),
      ),
    "x.x. .x.x x.x. .x.x",
  ],
  ["checkpoint", checkpoint(np.diff), "xx.. .xx. ..xx"],
  [
    "a custom rule",
    customJvp(np.round, ([x], [t]) => [np.round(x), np.flip(t)]),
    "...x ..x. .x.. x...",
  ],
  [
    "an arrow",
    (x) => np.concatenate([x.mul(x.get(0)), x.sum().reshape([1])]),
    "x... xx.. x.x. x..x xxxx",
  ],
])("%s", (_, f, expected) => {
  const x = scattered([4]);
  test("has this pattern", () => {
    expect(picture(sparseJacobian(f)(x))).toBe(expected);
    expect(picture(jit(sparseJacobian(f))(x))).toBe(expected);
  });
  test("and jacfwd's values", () =>
    checkSame(
      (x) => densify(sparseJacobian(f)(x)),
      (x) => jacfwd(f)(x).reshape([-1, 4]),
      [x],
    ));
});

/** The most elements that any value in the program has. */
const largestValue = (program) =>
  Math.max(
    ...program.equations.flatMap(({ outputs }) =>
      outputs.map(({ type }) => type.shape.reduce((a, b) => a * b, 1)),
    ),
  );

test("the Hessian of Rosenbrock's function in 100,000 variables comes from three products", () => {
  const n = 100_000;
  const compiled = jit(sparseHessian(rosenbrock));
  const { rows, cols, values, shape } = compiled(np.full([n], 2));
  const exact = np.where(
    rows.eq(cols),
    np.where(rows.eq(0), 4002, np.where(rows.eq(n - 1), 200, 4202)),
    -800,
  );
  expect([shape, values.shape]).toEqual([[n, n], [3 * n - 2]]);
  expect(np.abs(rows.sub(cols)).max().item()).toBe(1);
  expect(np.abs(values.sub(exact)).max().item()).toBe(0);
  expect(largestValue(compiled.inspect(np.full([n], 2)).program)).toBe(3 * n);
});

test("a full row and a full column cost a few products, and not one for each variable", () => {
  const f = (x) => np.sin(x.mul(x.get(0))).sum();
  checkSame((x) => densify(sparseHessian(f)(x)), hessian(f), [scattered([9])]);
  expect(largestValue(makeProgram(sparseHessian(f))(scattered([500])))).toBeLessThanOrEqual(
    3 * 500,
  );
});

test("a function that allows only one mode uses that one", () => {
  const x = scattered([6]);
  const backward = customVjp(
    np.diff,
    (x) => [np.diff(x), null],
    (_, c) => [np.diff(np.pad(c, 1)).neg()],
  );
  checkSame((x) => sparseJacobian(backward)(x), sparseJacobian(np.diff), [x]);
  const forward = (x) => lax.whileLoop((y) => y.lt(9), np.exp, x.sum());
  checkSame((x) => sparseJacobian(forward)(x).values, jacfwd(forward), [x]);
});

test("under jit the function is traced once, and an argument's zeros or indices do not shape the pattern", () => {
  let traces = 0;
  const f = jit(
    sparseJacobian((x, scale, at) => {
      traces++;
      return x.get(at).mul(scale);
    }),
  );
  const x = np.ones([3]);
  expect(f(x, 0, indices(0)).values.toArray()).toEqual([0, 0, 0]);
  expect(f(x, 2, indices(1)).values.toArray()).toEqual([0, 2, 0]);
  expect(traces).toBe(1);
});

test("the values can be batched and differentiated", () => {
  const cubes = sparseHessian((x) => x.pow(3).sum());
  const batch = vmap(cubes)(
    np.array([
      [1, 2],
      [3, 4],
    ]),
  );
  expect([batch.values.toArray(), batch.shape]).toEqual([
    [
      [6, 12],
      [18, 24],
    ],
    [2, 2],
  ]);
  expect(grad((x) => cubes(x).values.sum())(np.array([1, 2])).toArray()).toEqual([6, 6]);
});

test("trees are flattened in order, on both sides", () => {
  const f = (_, { a, b }) => [b.mul(a.get(1)), a];
  const matrix = sparseJacobian(f, { argnums: 1 })(0, {
    a: np.array([2, 3], { dtype: "float32" }),
    b: 5,
  });
  expect(densify(matrix).toArray()).toEqual([
    [0, 5, 3],
    [1, 0, 0],
    [0, 1, 0],
  ]);
  expect([matrix.values.dtype, matrix.rows.dtype]).toEqual(["float32", "int32"]);
});

test("an empty argument gives an empty matrix", () => {
  const { values, shape } = sparseJacobian(np.sum)(np.zeros([0]));
  expect([values.shape, shape]).toEqual([[0], [1, 0]]);
});

test.each([
  [
    "shape-mismatch",
    "sparseHessian: the function must return a scalar",
    () => sparseHessian(np.sin)(np.ones([2])),
  ],
  ["not-differentiable", "only floats", () => sparseJacobian(np.argmax)(np.ones([2]))],
  [
    "limit-exceeded",
    "at least 400000000 entries",
    () => sparseJacobian((x) => x.mul(x.sum()))(np.ones([20_000])),
  ],
])("it refuses with %s: %s", (code, text, call) => expect(call).toThrow(refusal(code, text)));
