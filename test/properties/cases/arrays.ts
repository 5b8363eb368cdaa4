import { jacfwd, jit, np, partials, slice } from "cotangent";
import { type Case, indices } from "./case.ts";

const everything = (count: number) => Array.from({ length: count }, () => slice());

function alongAxis(f): Case {
  return {
    draw(choose) {
      const [shape, axis] = choose.shapeAndAxis();
      return { f: (x) => f(x, axis), operands: [{ shape }] };
    },
  };
}

function reduction(f, least = 0): Case {
  return {
    draw(choose) {
      const drawn = choose.shape();
      const axes = [...drawn.keys()].filter(() => choose.oneOf(true, false));
      const shape = drawn.map((extent, at) =>
        axes.includes(at) ? Math.max(extent, least) : extent,
      );
      const keepdims = choose.oneOf(false, true);
      return { f: (x) => f(x, axes, { keepdims }), operands: [{ shape }] };
    },
  };
}

/** Some indices repeat, and some are out of range, which only a traced one may be. */
function scatter(mode: "set" | "add"): Case {
  return {
    draw(choose) {
      const [shape, axis] = choose.shapeAndAxis();
      const count = choose.extent();
      return {
        f: jit((x, at, updates) => x.at(...everything(axis), at)[mode](updates)),
        operands: [
          { shape },
          indices([count], -shape[axis], shape[axis] + 1),
          { shape: choose.partOf(shape.with(axis, count)) },
        ],
      };
    },
  };
}

export const ARRAYS: Record<string, Case> = {
  broadcast: {
    draw(choose) {
      const shape = choose.shape();
      return { f: (x) => np.broadcastTo(x, shape), operands: [{ shape: choose.partOf(shape) }] };
    },
  },
  reshape: {
    draw(choose) {
      const shape = choose.shape();
      return { f: (x) => x.reshape([1, ...shape.toReversed()]), operands: [{ shape }] };
    },
  },
  transpose: {
    draw(choose) {
      const shape = choose.shape(2);
      const order = choose.permutation(shape.length);
      return { f: (x) => np.transpose(x, order), operands: [{ shape }] };
    },
  },
  slice: {
    draw(choose) {
      const shape = choose.shape(1);
      const bound = () => choose.oneOf(undefined, 1, -1, 3);
      const index = shape.map(() => slice(bound(), undefined, choose.oneOf(1, 2, -1, -2)));
      return { f: (x) => x.get(...index), operands: [{ shape }] };
    },
  },
  pad: {
    draw(choose) {
      const shape = choose.shape(1, 2);
      const widths = shape.map(() => [choose.between(0, 2), choose.between(0, 2)]);
      return { f: (x) => np.pad(x, widths), operands: [{ shape }] };
    },
  },
  concatenate: {
    draw(choose) {
      const [shape, axis] = choose.shapeAndAxis();
      return {
        f: (x, y) => np.concatenate([x, np.ones(shape), y, x], axis),
        operands: [{ shape }, { shape: shape.with(axis, choose.extent()) }],
      };
    },
  },

  sum: { ...reduction(np.sum), total: true },
  prod: reduction(np.prod),
  max: { ...reduction(np.max, 1), total: true },
  min: { ...reduction(np.min, 1), total: true },
  logsumexp: reduction(np.logsumexp, 1),
  "any and all": {
    ...reduction((x, ...rest) => [np.any(x.gt(1), ...rest), np.all(x.gt(-1), ...rest)]),
    derivatives: "none",
  },
  argmax: {
    ...alongAxis((x, axis) => [np.argmax(x, axis), np.argmin(x, axis)]),
    total: true,
    derivatives: "none",
  },
  cumsum: { ...alongAxis(np.cumsum), total: true },
  cumprod: alongAxis(np.cumprod),
  sort: { ...alongAxis(np.sort), total: true },
  argsort: { ...alongAxis(np.argsort), derivatives: "none", total: true },

  matmul: {
    draw(choose) {
      const [batch, rows, depth, columns] = [choose.shape(0, 1), ...choose.shape(3)];
      return {
        f: np.matmul,
        operands: [
          { shape: [...batch, rows, depth] },
          { shape: choose.oneOf([...choose.partOf(batch), depth, columns], [depth]) },
        ],
      };
    },
  },
  einsum: {
    draw(choose) {
      const extents = Object.fromEntries([..."ijkl"].map((label) => [label, choose.extent()]));
      const formula = choose.oneOf(
        "ij,jk->ki",
        "ijk,kji->j",
        "i,j->ji",
        "lij,jlk->ikl",
        "ii,ij->j",
      );
      const inputs = formula.split("->")[0].split(",");
      return {
        f: (x, y) => np.einsum(formula, x, y),
        operands: inputs.map((labels) => ({ shape: [...labels].map((label) => extents[label]) })),
      };
    },
  },
  "a Jacobian": {
    draw: (choose) => ({
      f: jacfwd((x) => np.sin(x).mul(x.sum())),
      operands: [{ shape: [choose.between(2, 5)] }],
    }),
  },
  "a high partial": {
    draw: () => ({
      f: partials((x) => np.sin(x.get(0).mul(x).sum()), [[2, 2, 2]]),
      operands: [{ shape: [3], domain: "unit" }],
    }),
  },

  gather: {
    draw(choose) {
      const [shape, axis] = choose.shapeAndAxis();
      return {
        f: jit((x, at) => x.get(...everything(axis), at)),
        operands: [{ shape }, indices(choose.shape(0, 2), -shape[axis] - 1, shape[axis] + 1)],
      };
    },
  },
  "gather by two indices": {
    draw(choose) {
      const [rows, columns, count] = [choose.between(1, 4), choose.between(1, 4), choose.extent()];
      return {
        f: (x, row, column) => x.get(row, slice(), column),
        operands: [
          { shape: [rows, choose.extent(), columns] },
          indices([count], 0, rows - 1),
          indices([2, 1], 0, columns - 1),
        ],
      };
    },
  },
  takeAlongAxis: {
    draw(choose) {
      const [shape, axis] = choose.shapeAndAxis();
      return {
        f: (x, at) => np.takeAlongAxis(x, at, axis),
        operands: [{ shape }, indices(shape.with(axis, choose.extent()), 0, shape[axis] - 1)],
      };
    },
  },
  "scatter by set": scatter("set"),
  "scatter by add": scatter("add"),
};
