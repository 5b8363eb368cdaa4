import { grad, jit, lax, nn, np, slice, Tensor } from "cotangent";
import { describe, expect, test } from "vitest";
import { errorOf, float32, int32, uint32 } from "./support.ts";

const x = np.ones([2, 3]);
const cyclic = [];
cyclic.push(cyclic);

const CASES = {
  "numeric-coercion": [
    [() => x * 2, "x.mul(y)"],
    [() => x + 1, "x.add(y)"],
    [() => np.array(1) < 1, "x.lt(y)"],
    [() => grad(Math.sin)(1), "np.sin(x)"],
  ],
  "ragged-array": [
    [() => np.array([[1, 2], [3]]), "the entry at [1] has length 1"],
    [() => np.sin([1, [2]]), "np.sin: the nested arrays are ragged"],
    [() => np.array([[1], 2]), "the entry at [1] is 2"],
    [() => np.array([x, 1]), "float64[2, 3] and float64[]"],
  ],
  "shape-mismatch": [
    [() => x.add([1, 2]), "add: float64[2, 3] and float64[2] do not broadcast"],
    [() => np.where([true, false], x, 0), "np.where: bool[2]"],
    [() => x.matmul(x), "3 columns and the second 2 rows"],
    [() => np.matmul(np.ones([2, 1]), np.ones([3, 2])), "1 columns"],
    [() => np.matmul(np.ones([2, 1, 1]), np.ones([3, 1, 1])), "must broadcast"],
    [() => np.matmul(x, 2), "np.multiply"],
    [() => x.reshape(4, -1), "6 elements of float64[2, 3] do not fill the shape [4, -1]"],
    [() => np.zeros([0]).reshape(0, -1), "[0, -1]"],
    [() => np.array([1, 2], { shape: [3] }), "np.array: the 2 elements"],
    [() => np.broadcastTo(x, [3]), "does not broadcast to [3]"],
    [() => np.broadcastShapes([2], [3]), "[[2], [3]]"],
    [() => np.concatenate([x, x.T]), "except along axis 0"],
    [() => np.stack([x, x.T]), "np.concatenate"],
    [() => x.squeeze(0), "has extent 2"],
    [() => np.max([]), "no maximum of no elements"],
    [() => np.argmin([]), "np.argmin"],
    [() => x.item(), "toArray()"],
    [() => np.einsum("ij,ij", x, x.T), '"i" stands for an extent of both 2 and 3'],
    [() => np.einsum("ii", np.ones([1, 3])), "both 1 and 3"],
    [() => np.einsum("i", x), "names 1 axes"],
    [() => np.einsum("ijk...", x), "names 3 axes"],
    [() => x.get([true]), "must have the shape [2]"],
    [() => x.get([0, 1], [0, 1, 2]), "do not broadcast"],
    [() => x.at(0).set([1, 2]), "at().set: float64[2] does not broadcast to [3]"],
    [() => np.takeAlongAxis(x, [0]), "same rank"],
    [() => np.pad([], 1, { mode: "edge" }), "nothing to repeat"],
    [() => lax.dynamicSlice(x, [0, 0], [3, 1]), "does not fit"],
    [() => nn.glu(x), "even extent"],
  ],
  "dtype-mismatch": [
    [() => int32(1).add(uint32(1)), "astype"],
    [() => int32(1).add(2 ** 31), "int32 cannot hold the number 2147483648"],
    [() => uint32(1).mul(-1), "uint32 cannot hold"],
    [() => int32([NaN]), "NaN"],
    [() => np.arange(2 ** 31, 2 ** 31 + 2), "cannot hold"],
    [() => int32(2).pow(-1), "not an integer"],
    [() => np.subtract(true, false), "np.logicalXor"],
    [() => np.bitwiseAnd(x, 1), "needs integers or booleans"],
    [() => x.get(float32(0)), 'astype("int32")'],
  ],
  "invalid-axis": [
    [() => x.sum(2), "2 is not an axis for float64[2, 3]. Use one from -2 to 1"],
    [() => x.sum(0.5), "0.5 is not an axis"],
    [() => np.sum(x, { axis: 0 }), "The axis is positional"],
    [() => x.mean([0, -2]), "twice"],
    [() => np.argmax(x, [0]), "[0] is not an axis"],
    [() => x.transpose([0]), "all 2 axes"],
    [() => np.moveaxis(x, [0, 1], 0), "as many destinations"],
    [() => [...np.array(1)], "no axis to iterate over"],
  ],
  "invalid-index": [
    [() => x.get(2), "the index 2 is out of range for axis 0 of float64[2, 3]"],
    [() => x.get(0, int32([0, -4])), "the index -4"],
    [() => jit((table) => table.at([5]).add(1))(x), "the index 5"],
    [() => jit((row) => np.zeros([0]).get(row))(0), "0 positions"],
    [() => x.get(0.5), "not a whole number"],
    [() => x.get(0, 0, 0), "for 3 axes"],
    [() => x.get("...", "..."), "only one"],
    [() => x.get(":"), '":" is not an index'],
    [() => x.get(undefined), "undefined is not an index"],
    [() => slice(0, 1, 0), "must not be 0"],
    [() => slice(np.array(1)), "lax.dynamicSlice"],
    [() => np.take(x, 6), "the index 6"],
    [() => np.take(x, 0.5, 0, { mode: "clip" }), "not a whole number"],
    [() => np.takeAlongAxis(x, [[3]]), "the index 3"],
    [() => lax.dynamicSlice(x, [0, 2], [1, 2]), "a slice of 2 from 2"],
    [() => lax.dynamicSlice(x, [0], [1, 1]), "one scalar start for each axis"],
  ],
  "invalid-argument": [
    [() => x.add(), "but got undefined"],
    [() => np.array([1, "2"]), 'got "2" at [1]'],
    [() => np.array(new Array(2)), "undefined at [0]"],
    [() => np.array(new BigInt64Array(1)), "64-bit"],
    [() => np.array(1, { dtype: "int64" }), '"int64" is not a dtype'],
    [() => x.astype("weak"), "not a dtype"],
    [() => x.sum(0, { keepDims: true }), 'no option "keepDims"'],
    [() => x.sum(0, { keepdims: "no" }), "true or false"],
    [() => np.zeros(2, 3), "expected the options { dtype }"],
    [() => np.eye(2, 2, 1), "expected the options { dtype, k }"],
    [() => np.zeros([2, -1]), "[2, -1]"],
    [() => np.arange(0, 1, 0), "must not be 0"],
    [() => np.arange(Infinity), "finite"],
    [() => np.linspace(0, 1, 2.5), "the count"],
    [() => np.stack([]), "empty"],
    [() => np.concatenate(x, x), "one array of tensors"],
    [() => np.einsum("i1", x), "must be letters"],
    [() => np.einsum("ij,jk", x), "2 operands"],
    [() => np.einsum("ij->k", x), "after ->"],
    [() => np.pad(x, -1), "at least 0"],
    [() => np.pad(x, [1, 2, 3]), "a pair for each axis"],
    [() => np.pad(x, 1, { mode: "mirror" }), '"reflect"'],
  ],
  "limit-exceeded": [
    [() => np.zeros([2 ** 20, 2 ** 20]), "np.zeros"],
    [() => np.arange(2 ** 40), "np.arange"],
    [() => np.ones([2 ** 20, 1]).add(np.ones([2 ** 20])), "add"],
    [() => np.array(cyclic), "contain itself"],
  ],
  "traced-read": [
    [() => jit((table) => table.toArray())(x), "toArray"],
    [() => jit((table) => table.get(table.gt(0)))(x), "np.where"],
  ],
};

describe.each(Object.entries(CASES))("%s", (code, cases) => {
  test.each(cases)("%s", (action, words) => {
    const error = errorOf(action);
    expect(error.code).toBe(code);
    expect(error.message).toContain(words);
    expect(error.message).toMatch(/in your code at .*test.surface.\w+(\.test)?\.ts:\d+/);
  });
});

test("Tensor's constructor points to np.array", () => {
  for (const make of [() => new Tensor(), () => new Tensor([1, 2])])
    expect(errorOf(make).message).toContain("np.array(data)");
});
