import { grad, lax, linearTranspose, makeProgram, np } from "cotangent";
import fc from "fast-check";
import { expect, test } from "vitest";
import { counting, flat, offsetOf, pointsOf } from "../surface/support.ts";

/** Small whole numbers, so that every sum is exact. */
const scrambled = (...shape) =>
  np
    .remainder(counting(...shape).mul(7), 11)
    .sub(5)
    .astype("float64");
const between = (min, max) => fc.integer({ min, max });

const spatialAxis = fc
  .record({
    extent: between(1, 4),
    taps: between(1, 3),
    stride: between(1, 3),
    spread: between(1, 2),
    dilation: between(1, 2),
    before: between(-2, 2),
    after: between(-1, 2),
  })
  .filter((axis) => paddedExtent(axis) >= 0);

const paddedExtent = ({ extent, spread, before, after }) =>
  before + (extent - 1) * spread + 1 + after;

/** The definition, for the default layout. */
function convolveDirectly(input, kernel, axes, groups) {
  const [xs, ws] = [flat(input), flat(kernel)];
  const [outputs, ...window] = kernel.shape;
  const counts = axes.map((axis) =>
    Math.max(
      Math.floor((paddedExtent(axis) - (axis.taps - 1) * axis.dilation - 1) / axis.stride) + 1,
      0,
    ),
  );
  const shape = [input.shape[0], outputs, ...counts];
  const elements = pointsOf(shape).map(([example, output, ...place]) =>
    pointsOf(window).reduce((total, [feature, ...tap]) => {
      const source = axes.map(
        (axis, at) =>
          (place[at] * axis.stride + tap[at] * axis.dilation - axis.before) / axis.spread,
      );
      if (
        !source.every((each, at) => Number.isInteger(each) && each >= 0 && each < axes[at].extent)
      )
        return total;
      const first = Math.floor(output / (outputs / groups)) * window[0];
      const x = xs[offsetOf(input.shape, [example, first + feature, ...source])];
      return total + x * ws[offsetOf(kernel.shape, [output, feature, ...tap])];
    }, 0),
  );
  return np.array(elements, { shape });
}

test("a convolution follows its definition in any geometry and layout", () => {
  const geometry = fc.array(spatialAxis, { minLength: 1, maxLength: 3 }).chain((axes) => {
    const order = fc.shuffledSubarray([...Array(axes.length + 2).keys()], {
      minLength: axes.length + 2,
    });
    return fc.tuple(fc.constant(axes), between(1, 2), fc.tuple(order, order, order));
  });
  const property = fc.property(geometry, ([axes, groups, orders]) => {
    const input = scrambled(2, 2 * groups, ...axes.map(({ extent }) => extent));
    const kernel = scrambled(3 * groups, 2, ...axes.map(({ taps }) => taps));
    const listed = orders[1].filter((axis) => axis > 1).map((axis) => axes[axis - 2]);
    const result = lax.convGeneralDilated(
      input.transpose(orders[0]),
      kernel.transpose(orders[1]),
      listed.map(({ stride }) => stride),
      listed.map(({ before, after }) => [before, after]),
      {
        lhsDilation: listed.map(({ spread }) => spread),
        rhsDilation: listed.map(({ dilation }) => dilation),
        featureGroupCount: groups,
        dimensionNumbers: ["NCHWD", "OIHWD", "NCHWD"].map((letters, at) =>
          orders[at].map((axis) => letters[axis]).join(""),
        ),
      },
    );
    const expected = convolveDirectly(input, kernel, axes, groups).transpose(orders[2]);
    expect(np.arrayEqual(result, expected).item()).toBe(true);
  });
  fc.assert(property, { numRuns: 60 });
});

const dimensionNumbers = ["NHWC", "HWIO", "NHWC"];

test.each([
  ["SAME", 6],
  ["VALID", 7],
])("convTranspose with %s is the transpose of a convolution", (padding, side) => {
  const kernel = scrambled(3, 3, 2, 4);
  const forward = (x) => lax.convGeneralDilated(x, kernel, [2, 2], padding, { dimensionNumbers });
  const cotangent = scrambled(1, 3, 3, 4);
  const [expected] = linearTranspose(forward, [scrambled(1, side, side, 2)])(cotangent);
  const actual = lax.convTranspose(cotangent, kernel, [2, 2], padding, { transposeKernel: true });
  expect(np.arrayEqual(actual, expected).item()).toBe(true);
});

test("with the features last, the one product sums in the order of memory", () => {
  const f = (x, w) => lax.convGeneralDilated(x, w, [1, 1], "SAME", { dimensionNumbers });
  const { equations } = makeProgram(f)(np.ones([8, 10, 12, 5]), np.ones([3, 2, 5, 7]));
  const dots = equations.filter(({ operation }) => operation.primitive === "dot");
  expect(dots.map(({ inputs }) => inputs.map(({ type }) => type.shape))).toEqual([
    [
      [8, 10, 12, 3, 2, 5],
      [3, 2, 5, 7],
    ],
  ]);
});

test("padding never wins a maximum, whatever the dtype", () => {
  for (const dtype of ["float32", "int32"]) {
    const pooled = lax.maxPool(np.array([-5, -7, -6], { dtype }), [2], { padding: "SAME" });
    expect(pooled.toArray()).toEqual([-5, -6]);
  }
});

test("ties in a window share the derivative", () => {
  const slopes = grad((x) => lax.maxPool(x, [2]).sum())(np.array([3, 3, 1, 2, 9]));
  expect(slopes.toArray()).toEqual([0.5, 0.5, 0, 1, 0]);
});
