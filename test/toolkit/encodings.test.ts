import { grad, jacfwd, jit, nn, np, random, vmap } from "cotangent";
import { checkGrads } from "cotangent/testing";
import { describe, expect, test } from "vitest";
import { expectClose, numbersOf } from "./close.ts";

const key = random.key(0);
const double = { dtype: "float64" };

test("an embedding picks rows, and a repeated token's gradient adds up", () => {
  const layer = nn.embedding(3, 2);
  const params = { table: np.arange(6, double).reshape(3, 2) };
  expect(layer.apply(params, [2, 0]).toArray()).toEqual([
    [4, 5],
    [0, 1],
  ]);
  expect(numbersOf(grad((each) => layer.apply(each, [2, 2, 0]).sum())(params))).toEqual([
    1, 1, 0, 0, 2, 2,
  ]);
  expect(() => layer.apply(params, [3])).toThrow(/range|bounds/);
  expect(numbersOf(jit(layer.apply)(params, Int32Array.of(3)))).toEqual([NaN, NaN]);
});

test("Fourier features count cycles, and train only if asked", () => {
  const params = { frequencies: np.array([[0.25, 0.5]]) };
  expectClose(nn.fourierFeatures(1, 4).apply(params, [1]), [1, 0, 0, -1]);
  const slope = (trainable) =>
    grad((each) => nn.fourierFeatures(1, 4, { trainable }).apply(each, [1]).sum())(params);
  expectClose([slope(false), slope(true)], [0, 0, -2 * Math.PI, -2 * Math.PI]);
});

test("the positional encoding is the point, its sines, then its cosines", () => {
  expectClose(nn.positionalEncoding([[0.5, 1]], 2), [0.5, 1, 1, 0, 0, 0, 0, -1, -1, 1]);
});

describe("the hash grid", () => {
  const options = { levels: 3, minResolution: 2, maxResolution: 8, tableSize: 128, ...double };
  const grid = nn.hashGrid(3, options);
  const params = { table: random.normal(key, [27 + 125 + 128, 2], double) };
  const points = random.uniform(key, [5, 3], double);

  /** One corner at a time, in plain numbers. The first two levels fit, and the third is hashed. */
  function byHand(point) {
    const table = params.table.toArray();
    return [
      [2, 0],
      [4, 27],
      [8, 152],
    ].flatMap(([cells, first]) =>
      [0, 1].map((feature) => {
        let total = 0;
        for (let corner = 0; corner < 8; corner++) {
          const vertex = point.map((x, axis) => Math.floor(x * cells) + ((corner >> axis) & 1));
          const weight = vertex.reduce(
            (all, at, axis) => all * (1 - Math.abs(point[axis] * cells - at)),
            1,
          );
          const [i, j, k] = vertex;
          const hashed = (i ^ Math.imul(j, 2654435761) ^ Math.imul(k, 805459861)) & 127;
          const row = cells === 8 ? hashed : i + (cells + 1) * (j + (cells + 1) * k);
          if (weight > 0) total += weight * table[first + row][feature];
        }
        return total;
      }),
    );
  }

  test("interpolates dense and hashed levels, up to the far faces", () => {
    expect(grid.init(key).table.shape).toEqual(params.table.shape);
    const all = [...points.toArray(), [1, 1, 1], [0, 0.3, 1]];
    expectClose(jit(grid.apply)(params, np.array(all)), all.map(byHand));
    expectClose(
      vmap(grid.apply, { inAxes: [null, 0] })(params, points),
      grid.apply(params, points),
    );
  });

  test("clamps points outside, keeps the slope on a face, and passes NaN on", () => {
    expectClose(grid.apply(params, [-3, 0.3, 7]), byHand([0, 0.3, 1]));
    const slope = jit(jacfwd((point) => grid.apply(params, point)));
    expectClose(slope(np.array([0, 0.3, 1])), slope(np.array([1e-12, 0.3, 1 - 1e-12])), 1e-8);
    expect(numbersOf(grid.apply(params, [NaN, 0.3, 1])).every(Number.isNaN)).toBe(true);
  });

  test("with smoothstep has the right derivatives, and no jump in them between cells", () => {
    const smooth = nn.hashGrid(3, { ...options, interpolation: "smoothstep" });
    checkGrads(smooth.apply, [params, points], { order: 1 });
    const slope = jit(jacfwd((x) => smooth.apply(params, [x, 0.3, 0.6])));
    expectClose(slope(0.5 - 1e-10), slope(0.5 + 1e-10), 1e-6);
  });
});
