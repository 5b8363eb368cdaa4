import {
  type Backend,
  cpu,
  deviceGet,
  jacfwd,
  jacrev,
  jet,
  jit,
  jvp,
  lax,
  np,
  partials,
  setDefaultBackend,
  vjp,
  vmap,
} from "cotangent";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ROWS, type Row } from "./rows.ts";

function repeat(transform, f, times: number, entry: number[] = []) {
  const whole = Array.from({ length: times }).reduce((inner) => transform(inner), f);
  return (x) => whole(x).get(...entry);
}

/** For each entry of a derivative, in row-major order, how often it takes each variable. */
function multiIndices(size: number, order: number): number[][] {
  if (order === 0) return [Array(size).fill(0)];
  return multiIndices(size, order - 1).flatMap((counts) =>
    counts.map((count, at) => counts.with(at, count + 1)),
  );
}

function byTaylor(f, order: number, entry?: number[]) {
  return (x) => {
    if (order === 0) return jet(f, [x], [[np.onesLike(x)]])[0];
    if (x.ndim === 0) {
      const series = Array.from({ length: order }, (_, at) => np.fullLike(x, Number(at === 0)));
      return jet(f, [x], [series])[1].at(-1);
    }
    if (entry) {
      const counts = Array.from(
        { length: x.size },
        (_, at) => entry.filter((each) => each === at).length,
      );
      return partials(f, [counts])(x)[0];
    }
    const flat = (vector) => f(vector.reshape(x.shape));
    const entries = partials(flat, multiIndices(x.size, order))(np.ravel(x));
    const axes = Array(order).fill(x.shape).flat();
    return np.stack(entries, -1).reshape([...entries[0].shape, ...axes]);
  };
}

const MODES = {
  forward: (f, order, entry) =>
    order > 0 ? repeat(jacfwd, f, order, entry) : (x) => jvp(f, [x], [np.onesLike(x)])[0],
  reverse: (f, order, entry) =>
    order > 0 ? repeat(jacrev, f, order, entry) : (x) => vjp(f, [x])[0],
  Taylor: byTaylor,
};

const SETTINGS = {
  eager: (derivative, x) => derivative(x),
  jitted: (derivative, x) => jit(derivative)(x),
  /** Among ordinary neighbours, once in a full vector and once in the remainder. */
  batched(derivative, x) {
    const other = np.fullLike(x, 1.5).add(np.arange(x.size).reshape(x.shape).pow(2));
    return jit(vmap(derivative))(np.stack([other, x, other, other, x]));
  },
};

function expectRight(actual, { right, orNaN }: Row, label: string): void {
  expect(actual.shape, label).toEqual(np.array(right).shape);
  const [relative, nearZero] = actual.dtype === "float32" ? [1e-5, 1e-6] : [1e-11, 1e-15];
  const rights = [right].flat(Infinity);
  const snapped = Array.from(actual.toTypedArray(), (value, at) => {
    const allowed = rights[at] === 0 ? nearZero : relative * Math.abs(rights[at]);
    const isClose = allowed < Infinity && Math.abs(value - rights[at]) <= allowed;
    return isClose || (orNaN && Number.isNaN(value)) ? rights[at] : value;
  });
  expect(snapped, label).toEqual(rights);
}

/** Every row, in every mode and setting, on this backend. */
export function judgeHardCases(backend: Backend): void {
  beforeAll(() => setDefaultBackend(backend));
  afterAll(() => setDefaultBackend(cpu()));

  describe.each(Object.entries(ROWS))("%s", (_, rows) => {
    describe.each(Object.entries(MODES))("in %s mode", (_, differentiate) => {
      test.each(rows.map((row) => [row.name, row]))("%s", async (_, row) => {
        const x = np.array(row.at, { dtype: row.dtype });
        for (const [setting, run] of Object.entries(SETTINGS)) {
          const result = await deviceGet(run(differentiate(row.f, row.order, row.entry), x));
          const copies = setting === "batched" ? [1, 4].map((at) => result.get(at)) : [result];
          for (const copy of await deviceGet(copies)) expectRight(copy, row, setting);
        }
      });
    });
  });

  test("the mean of an int32 argument is not rounded, and 1 ≥ NaN is false", async () => {
    const f = (counts, x) => [counts.mean(), np.greaterEqual(1, x)];
    for (const each of [f, jit(f)]) {
      const results = await deviceGet(
        each(np.array([1, 2, 3, 4], { dtype: "int32" }), np.array(Number.NaN)),
      );
      expect(results.map((result) => result.item())).toEqual([2.5, false]);
    }
  });

  test("vmap of a cond ends, though the branch not taken would loop for ever", async () => {
    const double = (y) =>
      lax.whileLoop(
        (z) => z.lt(10),
        (z) => z.mul(2),
        y,
      );
    const f = vmap((x) => lax.cond(x.gt(0), double, np.negative, x));
    const x = np.array([3, -1, -2]);
    for (const each of [f, jit(f)]) {
      const results = await deviceGet([each(x), jvp(each, [x], [np.ones([3])])[1]]);
      expect(results.map((result) => result.toArray())).toEqual([
        [12, 1, 2],
        [4, -1, -1],
      ]);
    }
  });
}
