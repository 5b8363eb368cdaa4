import { grad, jacfwd, np, slice, sparseHessian, sparseJacobian } from "cotangent";
import { checkSame } from "cotangent/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CASES } from "../properties/cases/index.ts";
import { forInstances } from "../properties/for-instances.ts";
import { floatsOnly, modesOf } from "../properties/functions.ts";
import { densify } from "./support.ts";

describe("no entry of the dense matrix is lost", () => {
  test.each(CASES.filter(([, each]) => modesOf(each).includes("fwd")))("%s", (_, each) =>
    forInstances(each, { runs: 1 }, (f, args) => {
      const [flat, floats] = floatsOnly(f, args);
      const joined = (xs) =>
        np.concatenate([np.zeros([0]), ...xs.map((x) => np.ravel(x).astype("float64"))]);
      const g = (vector) => {
        let end = 0;
        const parts = floats.map((x) => {
          end += x.size;
          return vector
            .get(slice(end - x.size, end))
            .reshape(x.shape)
            .astype(x.dtype);
        });
        return joined(flat(...parts));
      };
      const point = [joined(floats)];
      checkSame((x) => densify(sparseJacobian(g)(x)), jacfwd(g), point);
      if (!modesOf(each).includes("rev")) return;
      const total = (x) => g(x).pow(2).sum();
      checkSame((x) => densify(sparseHessian(total)(x)), jacfwd(grad(total)), point);
    }),
  );
});

test("any constant matrix is recovered exactly, with no spare entry", () => {
  const entry = fc.oneof({ arbitrary: fc.constant(0), weight: 4 }, fc.integer({ min: 1, max: 99 }));
  const row = (length) =>
    fc.oneof(
      { arbitrary: fc.array(entry, { minLength: length, maxLength: length }), weight: 6 },
      fc.constant(Array(length).fill(7)),
    );
  const matrices = fc
    .integer({ min: 2, max: 14 })
    .chain((length) => fc.array(row(length), { minLength: 1, maxLength: 14 }));
  fc.assert(
    fc.property(matrices, (rows) => {
      const matrix = np.array(rows);
      const found = sparseJacobian((x) => matrix.matmul(x))(np.ones([rows[0].length]));
      expect(densify(found).toArray()).toEqual(rows);
      expect(found.values.toArray()).toEqual(rows.flat().filter(Boolean));
    }),
  );
});
