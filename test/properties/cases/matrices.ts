import { lax, np } from "cotangent";
import type { Case, Choices } from "./case.ts";

/** Small entries on a spread diagonal in shuffled rows: well conditioned, yet in need of pivots. */
function conditioned(choose: Choices, rows: number, columns: number, shuffle = true) {
  const diagonal = np.eye(rows, columns).mul(np.arange(columns).mul(3).add(3));
  const order = np.array(choose.permutation(rows), { dtype: "int32" });
  const offset = shuffle ? diagonal.get(order) : diagonal;
  return (x) => x.div(Math.max(rows, columns)).add(offset);
}

function ofMatrix(f, { square = true, shuffle = true } = {}): Case {
  return {
    draw(choose) {
      const [batch, rows] = [choose.shape(0, 1), choose.between(1, 6)];
      const columns = square ? rows : choose.between(1, 6);
      const condition = conditioned(choose, rows, columns, shuffle);
      return {
        f: (x) => f(condition(x)),
        operands: [{ shape: [...batch, rows, columns], domain: "unit" }],
      };
    },
  };
}

function ofSystem(draw: (choose: Choices) => (a, b) => unknown, shuffle = true): Case {
  return {
    draw(choose) {
      const [batch, size] = [choose.shape(0, 1), choose.between(1, 6)];
      const [solve, condition] = [draw(choose), conditioned(choose, size, size, shuffle)];
      return {
        f: (a, b) => solve(condition(a), b),
        operands: [
          { shape: [...batch, size, size], domain: "unit" },
          { shape: [...batch, size, choose.extent()] },
        ],
      };
    },
  };
}

function pooling(pool): Case {
  return {
    draw(choose) {
      const shape = Array.from({ length: choose.between(1, 3) }, () => choose.between(3, 6));
      const [sizes, strides] = [3, 2].map((most) => shape.map(() => choose.between(1, most)));
      const padding = choose.oneOf("VALID", "SAME");
      return {
        f: (x) => pool(x, sizes, { strides, padding }),
        operands: [{ shape: shape }],
      };
    },
  };
}

export const MATRICES: Record<string, Case> = {
  cholesky: ofMatrix((a) => np.linalg.cholesky(a), { shuffle: false }),
  inv: ofMatrix((a) => np.linalg.inv(a)),
  det: ofMatrix((a) => np.linalg.det(a)),
  slogdet: ofMatrix((a) => np.linalg.slogdet(a)),
  lu: ofMatrix((a) => np.linalg.lu(a), { square: false, shuffle: false }),
  qr: ofMatrix((a) => np.linalg.qr(a), { square: false, shuffle: false }),
  eigh: ofMatrix((a) => np.linalg.eigh(a), { shuffle: false }),
  eigvalsh: ofMatrix((a) => np.linalg.eigvalsh(a), { shuffle: false }),
  svd: ofMatrix((a) => np.linalg.svd(a, { fullMatrices: false }), {
    square: false,
    shuffle: false,
  }),
  solve: ofSystem(() => (a, b) => np.linalg.solve(a, b)),
  lstsq: ofSystem(() => (a, b) => np.linalg.lstsq(a, b)[0]),
  solveTriangular: ofSystem((choose) => {
    const [lower, trans, unitDiagonal] = [0, 1, 2].map(() => choose.oneOf(false, true));
    return (a, b) => np.linalg.solveTriangular(a, b, { lower, trans, unitDiagonal });
  }, false),

  convolution: {
    draw(choose) {
      const space = Array.from({ length: choose.oneOf(1, 2, 2, 3) }, () => choose.between(3, 4));
      const each = (min, max) => space.map(() => choose.between(min, max));
      const [groups, inputs, outputs] = [0, 1, 2].map(() => choose.between(1, 2));
      const [strides, padding] = [each(1, 2), each(0, 1).map((low) => [low, choose.between(0, 1)])];
      const options = {
        lhsDilation: each(1, 2),
        rhsDilation: each(1, 2),
        featureGroupCount: groups,
      };
      return {
        f: (x, kernel) => lax.convGeneralDilated(x, kernel, strides, padding, options),
        operands: [
          { shape: [choose.between(1, 2), groups * inputs, ...space] },
          { shape: [groups * outputs, inputs, ...each(1, 2)] },
        ],
      };
    },
  },
  maxPool: pooling(lax.maxPool),
  avgPool: pooling(lax.avgPool),
};
