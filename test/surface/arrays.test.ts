import { grad, jit, np } from "cotangent";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { counting, expectClose, flat, int32, offsetOf, pointsOf } from "./support.ts";

const total = (values) => values.reduce((sum, value) => sum + value, 0);
const mean = (values) => total(values) / values.length;
const variance = (values) => mean(values.map((value) => (value - mean(values)) ** 2));

describe("constructors", () => {
  test.each([
    [() => np.arange(5, 0, -2), [5, 3, 1]],
    [() => np.arange(3, 1), []],
    [() => np.arange(2, { dtype: "float32" }), [0, 1]],
    [() => np.linspace(0, 1, 4, { endpoint: false }), [0, 0.25, 0.5, 0.75]],
    [() => np.linspace(0.1, 0.7, 7).get(-1), 0.7],
    [() => np.linspace(2, 5, 1), [2]],
    [
      () => np.linspace([0, 2], 4, 2),
      [
        [0, 2],
        [4, 4],
      ],
    ],
    [
      () => np.eye(2, 3, { k: 1 }),
      [
        [0, 1, 0],
        [0, 0, 1],
      ],
    ],
    [() => np.identity(1, { dtype: "bool" }), [[true]]],
    [
      () => np.full([2, 2], [1, 2]),
      [
        [1, 2],
        [1, 2],
      ],
    ],
    [() => np.fullLike(int32([1]), 7), [7]],
    [() => np.onesLike([true], { shape: [2] }), [true, true]],
    [() => np.zerosLike([[5]]), [[0]]],
  ])("%s", (make, expected) => expect(make().toArray()).toEqual(expected));
});

describe("reductions", () => {
  const references = {
    sum: total,
    prod: (values) => values.reduce((product, value) => product * value),
    mean,
    max: (values) => Math.max(...values),
    min: (values) => Math.min(...values),
    var: variance,
    std: (values) => Math.sqrt(variance(values)),
    logsumexp: (values) => Math.log(total(values.map(Math.exp))),
    all: (values) => Number(values.every(Boolean)),
    any: (values) => Number(values.some(Boolean)),
    argmax: (values) => values.indexOf(Math.max(...values)),
    argmin: (values) => values.indexOf(Math.min(...values)),
  };
  const shape = [2, 3, 4];
  const data = pointsOf(shape).map((_, at) => (at * 7) % 5);

  test.each(Object.keys(references))("%s agrees with a loop", (name) => {
    for (const axis of [null, 0, -2, 2, ...(name.startsWith("arg") ? [] : [[2, 0]])]) {
      const axes = [axis ?? [0, 1, 2]].flat().map((each) => (each + 3) % 3);
      const kept = shape.map((extent, at) => (axes.includes(at) ? 1 : extent));
      const groups = pointsOf(kept).map((group) =>
        pointsOf(shape)
          .filter((point) => point.every((index, at) => axes.includes(at) || index === group[at]))
          .map((point) => data[offsetOf(shape, point)]),
      );
      const result = np[name](np.array(data, { shape }), axis, { keepdims: true });
      expect(result.shape).toEqual(kept);
      expectClose(result, groups.map(references[name]));
    }
  });

  test("over nothing", () => {
    const results = [np.sum, np.prod, np.mean, np.logsumexp, np.all, np.any].map((f) =>
      f([]).item(),
    );
    expect(results).toEqual([0, 1, NaN, -Infinity, true, false]);
    expect(np.max(np.zeros([0, 3]), 1).shape).toEqual([0]);
  });

  test("awkward values", () => {
    expect([np.argmax([1, NaN, 5, NaN]).item(), np.argmin([1, NaN, -5]).item()]).toEqual([1, 1]);
    expect(np.var([1e9 + 1, 1e9 + 3], null, { ddof: 1 }).item()).toBe(2);
    expect(np.mean(int32([2 ** 31 - 1, 2 ** 31 - 1])).item()).toBe(2 ** 31 - 1);
  });
});

describe("layout", () => {
  const x = counting(2, 1, 3);
  test.each([
    [() => np.squeeze(x), [2, 3], "012345"],
    [() => np.expandDims(x, [0, -1]), [1, 2, 1, 3, 1], "012345"],
    [() => np.swapaxes(x, 0, -1), [3, 1, 2], "031425"],
    [() => np.moveaxis(x, [0, 1], [-1, 0]), [1, 3, 2], "031425"],
    [() => np.broadcastTo(x, [1, 2, 2, 3]), [1, 2, 2, 3], "012012345345"],
    [() => np.broadcastArrays(x, [[7], [8]])[1], [2, 2, 3], "777888777888"],
    [
      () =>
        np.stack(
          [
            [1, 2],
            [3, 4],
          ],
          -1,
        ),
      [2, 2],
      "1324",
    ],
    [() => np.concatenate([x, np.zeros([2, 1, 1])], 2), [2, 1, 4], "01203450"],
    [
      () =>
        np.pad([[5]], 1, {
          constantValues: [
            [1, 2],
            [3, 4],
          ],
        }),
      [3, 3],
      "314354324",
    ],
    [
      () =>
        np.pad(
          [[5]],
          [
            [1, 0],
            [0, 2],
          ],
        ),
      [2, 3],
      "000500",
    ],
  ])("%s", (make, shape, digits) => {
    expect([make().shape, flat(make()).join("")]).toEqual([shape, digits]);
  });

  test.each([
    ["edge", "11111111233333333"],
    ["reflect", "23212321232123212"],
    ["symmetric", "11233211233211233"],
    ["wrap", "31231231231231231"],
  ])("padding by %s, at every width", (mode, widest) => {
    for (const [before, after] of pointsOf([8, 8])) {
      const padded = np.pad([1, 2, 3], [before, after], { mode });
      expect(flat(padded).join("")).toBe(widest.slice(7 - before, 10 + after));
    }
  });
});

describe("products", () => {
  function einsumByLoops(terms, result, operands, extents) {
    const letters = [...new Set(terms.join(""))];
    const shapeOf = (term) => [...term].map((letter) => extents[letter]);
    const sums = pointsOf(shapeOf(result)).map(() => 0);
    const data = operands.map(flat);
    for (const point of pointsOf(shapeOf(letters))) {
      const offset = (term) =>
        offsetOf(
          shapeOf(term),
          [...term].map((letter) => point[letters.indexOf(letter)]),
        );
      sums[offset(result)] += terms.reduce(
        (product, term, at) => product * data[at][offset(term)],
        1,
      );
    }
    return sums;
  }

  test("einsum agrees with loops", () => {
    const extents = { a: 2, b: 3, c: 1, d: 2 };
    const term = fc
      .array(fc.constantFrom(..."abcd"), { maxLength: 3 })
      .map((each) => each.join(""));
    const lists = fc.array(term, { minLength: 1, maxLength: 7 });
    fc.assert(
      fc.property(lists, fc.shuffledSubarray([..."abcd"]), (terms, wanted) => {
        const result = wanted.filter((letter) => terms.join("").includes(letter)).join("");
        const operands = terms.map((each) =>
          np.remainder(counting(...[...each].map((letter) => extents[letter])), 5).add(1),
        );
        const product = np.einsum(`${terms}->${result}`, ...operands);
        expect(flat(product)).toEqual(einsumByLoops(terms, result, operands, extents));
      }),
    );
  });

  test.each([
    ["matmul", [3], [3], "j,j->"],
    ["matmul", [3], [4, 3, 2], "j,bjk->bk"],
    ["matmul", [4, 2, 3], [3], "bij,j->bi"],
    ["matmul", [5, 1, 2, 3], [4, 3, 2], "...ij,...jk"],
    ["matmul", [2, 0], [0, 3], "ij,jk"],
    ["dot", [2, 3], [4, 3, 2], "ij,bjk->ibk"],
    ["dot", [], [2], ",i"],
  ])("%s of %j and %j is %s", (name, left, right, subscripts) => {
    const operands = [counting(...left), counting(...right)];
    expect(np[name](...operands).toArray()).toEqual(np.einsum(subscripts, ...operands).toArray());
  });

  test("batch axes broadcast", () => {
    const [left, right] = [counting(2, 1, 2, 3), counting(4, 3, 2)];
    const expected = left.get(1, 0).matmul(right.get(2));
    expect(left.matmul(right).get(1, 2).toArray()).toEqual(expected.toArray());
  });

  test("a diagonal ignores the rest of the matrix", () => {
    const x = np.array([
      [1, NaN],
      [Infinity, 2],
    ]);
    expect(np.einsum("ii", x).item()).toBe(3);
    expect(flat(grad((matrix) => np.einsum("ii", matrix))(x))).toEqual([1, 0, 0, 1]);
  });

  test.each([3, 7])("a chain of %i operands never multiplies two matrices", (count) => {
    const letters = "abcdefgh";
    const terms = Array.from({ length: count - 1 }, (_, at) => letters.slice(at, at + 2));
    const chain = (matrix, vector) =>
      np.einsum(`${terms},${letters[count - 1]}`, ...terms.map(() => matrix), vector);
    expect(jit(chain).inspect(np.ones([50, 50]), np.ones([50])).flops).toBeLessThan(
      2 * 50 * 50 * count,
    );
  });
});
