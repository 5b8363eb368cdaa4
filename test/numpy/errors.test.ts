import { jit, lax, np } from "cotangent";
import { expect, test } from "vitest";
import { errorOf, float32, int32 } from "../surface/support.ts";

const vector = np.ones([3]);
const matrix = np.ones([2, 3]);
const image = np.ones([1, 2, 5, 5]);
const kernel = np.ones([4, 2, 3, 3]);
const general = (options, padding = "VALID") =>
  lax.convGeneralDilated(image, kernel, [1, 1], padding, options);

test.each([
  [
    "invalid-argument",
    'np.sort: there is no option "reverse"',
    () => np.sort(vector, 0, { reverse: true }),
  ],
  ["invalid-axis", "The axis is positional", () => np.sort(vector, { descending: true })],
  ["invalid-argument", "np.triu: expected the options { k }", () => np.triu(matrix, 1)],
  [
    "invalid-argument",
    'side must be one of "left", "right"',
    () => np.searchsorted(vector, 1, { side: "up" }),
  ],
  ["shape-mismatch", "the table must have 1 axis", () => np.searchsorted(matrix, 1)],
  ["invalid-argument", "lax.topK: k is 4", () => lax.topK(vector, 4)],
  ["invalid-argument", "the shifts must be whole numbers", () => np.roll(vector, 0.5)],
  ["dtype-mismatch", "the shifts must be integers", () => np.roll(vector, float32(1))],
  ["shape-mismatch", "3 shifts for the axes [0, 1]", () => np.roll(matrix, [1, 1, 1], [0, 1])],
  ["invalid-axis", "a turn needs two axes", () => np.rot90(matrix, { axes: [0] })],
  ["limit-exceeded", "np.tile", () => np.tile(matrix, [2 ** 20, 2 ** 20])],
  ["invalid-argument", "none negative, but got -1", () => np.repeat(vector, [1, -1, 1])],
  ["shape-mismatch", "a vector of length 3", () => np.repeat(vector, [1, 2])],
  [
    "traced-read",
    "{ totalRepeatLength }",
    () => jit((counts) => np.repeat(vector, counts))(int32([1, 2, 0])),
  ],
  ["traced-read", "{ length }", () => jit((x) => np.bincount(x))(int32([1]))],
  ["shape-mismatch", "np.arraySplit allows", () => np.split(vector, 2)],
  ["invalid-index", "must ascend from 0 to at most 3", () => np.split(vector, [2, 5])],
  ["invalid-argument", "expected one array of tensors", () => np.hstack(vector, vector)],
  ["invalid-index", "has no position 6", () => np.unravelIndex(6, [2, 3])],
  ["shape-mismatch", "must have 1 to 2 axes", () => np.diag(image)],
  ["shape-mismatch", "np.inner: cannot multiply", () => np.inner(vector, [1])],
  ["shape-mismatch", "cannot sum over 2 axes", () => np.tensordot(vector, matrix)],
  ["shape-mismatch", "2 or 3 components", () => np.cross(vector, [1, 2, 3, 4])],
  ["invalid-axis", "np.gradient: name the axis", () => np.gradient(matrix)],
  ["shape-mismatch", "the values must be a vector of length 2", () => np.interp(0, [0, 1], vector)],
  ["shape-mismatch", "neither vector may be empty", () => np.convolve(vector, [])],
  ["invalid-argument", "q must be from 0 to 1, but got 50", () => np.quantile(vector, 50)],
  ["shape-mismatch", "np.median: float64[0] is empty", () => np.median([])],
  [
    "shape-mismatch",
    "the weights must have the shape",
    () => np.average(matrix, 0, { weights: vector }),
  ],
  ["invalid-argument", "the range must ascend", () => np.histogram(vector, { range: [2, 1] })],
  ["invalid-argument", "one choice for each condition", () => np.select([true], [1, 2])],
  [
    "shape-mismatch",
    "The input has 2 features along axis 1",
    () => general({ featureGroupCount: 2 }),
  ],
  ["shape-mismatch", "each spatial dimension", () => lax.conv(image, matrix, [1, 1], "VALID")],
  [
    "invalid-argument",
    "the strides must be a list of 2",
    () => lax.conv(image, kernel, 1, "VALID"),
  ],
  [
    "invalid-argument",
    'the padding must be "VALID"',
    () => lax.conv(image, kernel, [1, 1], "same"),
  ],
  [
    "invalid-argument",
    "three strings of 4 letters",
    () => general({ dimensionNumbers: ["NCHW", "OIHH", "NCHW"] }),
  ],
  ["invalid-argument", "with lhsDilation", () => general({ lhsDilation: [2, 2] })],
  [
    "shape-mismatch",
    "crops more than axis 2 holds",
    () =>
      general({}, [
        [-3, -3],
        [0, 0],
      ]),
  ],
  ["invalid-argument", "extents must be a list of 4", () => lax.maxPool(image, [2, 2])],
  ["invalid-argument", "extents must be a list of 4", () => lax.avgPool(image)],
])("%s: %s", (code, message, action) => {
  expect(errorOf(action)).toMatchObject({ code, message: expect.stringContaining(message) });
});
