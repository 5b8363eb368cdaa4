import { grad, jit, lax, makeProgram, np, slice, vmap } from "cotangent";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { counting, flat, int32, offsetOf, pointsOf, typeOf, uint32 } from "./support.ts";

const SHAPE = [3, 4, 2];

function positionsIn({ start, stop, step }, extent) {
  const all = Array.from({ length: extent }, (_, at) => at);
  const fromFront = (bound) => (bound < 0 ? bound + extent : bound);
  const isPast = (at, bound) => (at - fromFront(bound)) * step >= 0;
  return (step > 0 ? all : all.reverse())
    .filter((at) => (start === null || isPast(at, start)) && (stop === null || !isPast(at, stop)))
    .filter((_, at) => at % step === 0);
}

/** NumPy's rules, by loops: the result's shape, and the offset that each element comes from. */
function selectByLoops(index) {
  const isPick = (entry) => typeof entry === "number" || Array.isArray(entry);
  const picks = index.flatMap((entry, at) => (isPick(entry) ? [at] : []));
  const named = index.filter((entry) => entry !== null);
  const lines = index.flatMap((entry, at) => {
    const axis = index.slice(0, at).filter((each) => each !== null).length;
    if (entry === null) return [{ positions: [0] }];
    return isPick(entry) ? [] : [{ axis, positions: positionsIn(entry, SHAPE[axis]) }];
  });
  const list = named.find(Array.isArray);
  const place = picks.at(-1) - picks[0] === picks.length - 1 ? picks[0] : 0;
  if (list !== undefined) lines.splice(place, 0, { positions: list });
  const shape = lines.map(({ positions }) => positions.length);
  const offsets = pointsOf(shape).map((point) => {
    const source = named.map((entry, axis) => {
      if (isPick(entry)) return ((entry[point[place]] ?? entry) + SHAPE[axis]) % SHAPE[axis];
      const at = lines.findIndex((line) => line.axis === axis);
      return lines[at].positions[point[at]];
    });
    return offsetOf(SHAPE, source);
  });
  return { shape, offsets };
}

const bound = fc.option(fc.integer({ min: -5, max: 5 }), { freq: 2 });
const entryFor = (extent) => {
  const position = fc.integer({ min: -extent, max: extent - 1 });
  const slices = fc
    .tuple(bound, bound, fc.constantFrom(1, 2, -1, -3))
    .map((parts) => slice(...parts));
  return fc.oneof(position, slices, fc.array(position, { minLength: 3, maxLength: 3 }));
};
const indices = fc
  .tuple(fc.tuple(...SHAPE.map(entryFor)), fc.nat(6))
  .map(([entries, at]) => (at > 3 ? entries : entries.toSpliced(at, 0, null)));

describe.each([
  ["eager", (f) => f, 200],
  ["jitted", jit, 30],
])("%s indexing agrees with loops", (_, run, numRuns) => {
  test("get, set and add", () => {
    const property = fc.property(indices, (index) => {
      const { shape, offsets } = selectByLoops(index);
      const x = counting(...SHAPE);
      const [written, added] = [flat(x), flat(x)];
      for (const [at, offset] of offsets.entries()) {
        written[offset] = 100 + at;
        added[offset] += 100 + at;
      }
      const results = run((table, values) => [
        table.get(...index),
        table.at(...index).set(values),
        table.at(...index).add(values),
      ])(x, counting(...shape).add(100));
      expect(results[0].shape).toEqual(shape);
      expect(results.map(flat)).toEqual([offsets, written, added]);
    });
    fc.assert(property, { numRuns });
  });
});

describe("indices", () => {
  const x = counting(2, 3);

  test("ellipses, broadcast lists and masks", () => {
    expect(x.get("...", 1).toArray()).toEqual([1, 4]);
    expect(x.get([[1], [0]], [0, 2]).toArray()).toEqual([
      [3, 5],
      [0, 2],
    ]);
    expect(x.get(x.gt(3)).toArray()).toEqual([4, 5]);
    expect(flat(x.at(slice(), [true, false, true]).set(9))).toEqual([9, 1, 9, 9, 4, 9]);
    expect(x.get([]).shape).toEqual([0, 3]);
    expect(counting(3, 100).get(slice(1), slice(30)).get(1, 69).item()).toBe(299);
  });

  test("a static index needs no gather or scatter", () => {
    const f = (table) => table.at(0, slice(1)).set(table.get(-1, slice(null, null, -2)));
    expect(String(makeProgram(f)(x))).not.toMatch(/gather|scatter/);
  });

  test("an update promotes, and loses nothing", () => {
    expect([x.at(0).set(7), x.at(0).set(0.5)].map(typeOf)).toEqual(["int32", "weak"]);
    expect(np.array([false, false]).at([0, 0]).add(true).toArray()).toEqual([true, false]);
    expect(flat(np.array([NaN, 1]).at(0).set(2))).toEqual([2, 1]);
  });

  test("derivatives count repeats, and forget what is overwritten", () => {
    const weights = np.array([1, 2, 3]);
    expect(flat(grad((v) => v.get([0, 0, 2]).sum())(weights))).toEqual([2, 0, 1]);
    expect(flat(grad((v) => v.at(1).set(0).sum())(weights))).toEqual([1, 0, 1]);
    expect(flat(grad((v) => v.get(v.gt(1)).sum())(weights))).toEqual([0, 1, 1]);
  });

  test("a traced index wraps once, then clamps to read and drops to write", () => {
    const columns = int32([-9, -1, 3]);
    expect(flat(vmap((column) => x.get(0, column))(columns))).toEqual([0, 2, 2]);
    expect(flat(jit((row, list) => x.get(row, list))(0, columns))).toEqual([0, 2, 2]);
    expect(flat(jit((row, list) => x.at(row, list).set(9))(0, columns))).toEqual([
      0, 1, 9, 3, 4, 5,
    ]);
    expect(flat(jit((row) => x.at(row).set(9))(uint32(2 ** 32 - 1)))).toEqual(flat(x));
  });
});

describe("take", () => {
  const x = np.array([[1, 2, 3]]);
  test.each([
    [undefined, [NaN, 3, 1, NaN]],
    [{ mode: "fill", fillValue: 0 }, [0, 3, 1, 0]],
    [{ mode: "clip" }, [1, 1, 1, 3]],
    [{ mode: "wrap" }, [3, 3, 1, 2]],
  ])("with %j follows JAX out of range", (options, expected) => {
    expect(jit((list) => np.take(x, list, 1, options))(int32([-4, -1, 0, 4])).toArray()).toEqual([
      expected,
    ]);
  });

  test("takeAlongAxis broadcasts, and fills out of range", () => {
    expect(np.takeAlongAxis(x, [[-1], [0]], 1).toArray()).toEqual([[3], [1]]);
    expect(flat(jit((list) => np.takeAlongAxis(counting(2, 2), list))(int32([[1, 2]])))).toEqual([
      1,
      -(2 ** 31),
      3,
      -(2 ** 31),
    ]);
    expect(np.take(counting(2, 2), [[3]]).toArray()).toEqual([[3]]);
  });
});

describe("dynamic slices", () => {
  const x = counting(4, 3, 5);

  test("a traced start moves until the block fits", () => {
    const both = jit((first, last) => [
      lax.dynamicSlice(x, [first, 1, last], [2, 2, 3]),
      lax.dynamicUpdateSlice(x, counting(2, 2, 3), [first, 1, last]),
    ]);
    for (const [starts, [first, last]] of [
      [
        [1, 2],
        [1, 2],
      ],
      [
        [-3, 9],
        [1, 2],
      ],
      [
        [7, -9],
        [2, 0],
      ],
    ]) {
      const block = [slice(first, first + 2), slice(1), slice(last, last + 3)];
      const expected = [x.get(...block), x.at(...block).set(counting(2, 2, 3))];
      expect(both(...starts).map(flat)).toEqual(expected.map(flat));
    }
  });

  test("along one axis", () => {
    const m = counting(2, 3);
    expect(lax.dynamicSlice(m, int32([1, 1]), [1, 2]).toArray()).toEqual([[4, 5]]);
    expect(lax.dynamicSliceInDim(m, -2, 2, 1).toArray()).toEqual([
      [1, 2],
      [4, 5],
    ]);
    expect(lax.dynamicIndexInDim(m, 1).toArray()).toEqual([[3, 4, 5]]);
    expect(lax.dynamicIndexInDim(m, 1, -1, { keepdims: false }).toArray()).toEqual([1, 4]);
    expect(flat(lax.dynamicUpdateSliceInDim(m, [[8], [9]], 2, 1))).toEqual([0, 1, 8, 3, 4, 9]);
    expect(lax.dynamicUpdateIndexInDim(np.arange(2), 7, 1).toTypedArray()).toEqual(
      new Int32Array([0, 7]),
    );
  });
});

describe("a traced index beside a static cut", () => {
  const x = counting(3, 4);

  test("touches the tensor once, so that a loop can update it in place", () => {
    const uses = [
      (table, at) => table.at(at, 1).add(2),
      (table, at) => table.get(at, slice(1, 3)),
      (table, at) => lax.dynamicUpdateSlice(table, [[7]], [at, 1]),
    ];
    for (const use of uses) {
      const primitives = makeProgram(use)(x, 0).equations.map(
        ({ operation }) => operation.primitive,
      );
      expect(
        primitives.filter((name) => /slice|embed|transpose|gather|scatter/.test(name)),
      ).toEqual([expect.stringMatching(/gather|scatter/)]);
    }
  });

  test("never spills into a neighbouring row", () => {
    expect(flat(jit((at) => x.get(slice(1), at))(4))).toEqual([7, 11]);
    expect(flat(jit((at) => x.get(at, 1))(-9))).toEqual([1]);
    expect(flat(jit((at) => x.at(slice(1), at).set(99))(4))).toEqual(flat(x));
    expect(flat(jit((at) => x.at(1, at).set(99))(-5))).toEqual(flat(x));
  });
});
