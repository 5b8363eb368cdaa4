// Infinities, NaN and numbers of very different sizes, where JAX is not always the one to follow.

import { debugNans, grad, jit, nn, np, random, vmap } from "cotangent";
import { afterEach, describe, expect, test } from "vitest";
import { failure } from "../support/errors.ts";
import { expectClose, flat, float32 } from "../surface/support.ts";

const MODES = [
  ["eagerly", (f) => f],
  ["under jit", jit],
  ["under vmap", (f) => (x) => vmap(f)(np.stack([x, x])).get(1)],
];

describe.each(MODES)("%s", (_, run) => {
  const at = (f, x) => flat(run(f)(np.asarray(x)));

  test("a tap that overhangs the signal counts for nothing", () => {
    const signal = [1, 2, 3, 4];
    const full = (taps) => np.convolve(signal, taps);
    expect(at(full, [Infinity, 1])).toEqual([Infinity, Infinity, Infinity, Infinity, 4]);
    expect(at(full, [2, 1, NaN])).toEqual([2, 5, NaN, NaN, NaN, NaN]);
    const same = (taps) => np.correlate(signal, taps, { mode: "same" });
    expect(at(same, [-Infinity, 1, 1])).toEqual([3, -Infinity, -Infinity, -Infinity]);
    expect(at((x) => np.polymul(x, signal), [1, Infinity])[0]).toBe(1);
  });

  test("interp gives a knot's value at that knot, whatever its neighbours are", () => {
    const atKnots = (values) => np.interp([0, 1, 2], [0, 1, 2], values);
    for (const values of [
      [3, 1e20, 1],
      [1, NaN, 2],
      [-Infinity, 1, Infinity],
      [1.5e308, -1.5e308, 1.5e308],
    ]) {
      expect(at(atKnots, values)).toEqual(values);
    }
  });

  test("interp is infinite on a segment with an infinite end", () => {
    const between = (values) => np.interp([0.25, 0.75, 1.5, 2.5], [0, 1, 2, 3], values);
    const values = [1, -Infinity, -Infinity, Infinity];
    expect(at(between, values)).toEqual([-Infinity, -Infinity, -Infinity, NaN]);
  });

  test("a quantile between equal elements is that element", () => {
    for (const value of [0.1, 1 / 3, 123.456]) {
      const found = at((x) => np.quantile(x, np.linspace(0, 1, 101)), [value, value]);
      expect(new Set(found)).toEqual(new Set([value]));
    }
  });

  test("even steps span bounds whose distance overflows", () => {
    const big = 2 ** 127;
    const steps = (end) => np.linspace(end.neg(), end, 5);
    expect(at(steps, float32([big]))).toEqual([-big, -big / 2, 0, big / 2, big]);
    const counts = (x) => np.histogram(x, { bins: 2 })[0];
    expect(at(counts, float32([-big, -1, 1, 2, big]))).toEqual([2, 3]);
    expect(at((end) => np.linspace(1, end, 3), Infinity)).toEqual([1, Infinity, Infinity]);
  });

  test("squareplus does not overflow with the square", () => {
    const [big, bigger] = [2 ** 70, 2 ** 1023];
    expect(at(nn.squareplus, float32([big, -big]))).toEqual([big, 1 / big]);
    expect(at(nn.squareplus, [bigger, -(2 ** 600)])).toEqual([bigger, 2 ** -600]);
    expect(at(grad(nn.squareplus), 1e200)).toEqual([1]);
  });

  test("cbrt keeps the sign of zero, and round has no slope at any size", () => {
    expect(at((x) => np.reciprocal(np.cbrt(x)), [0, -0])).toEqual([Infinity, -Infinity]);
    expect(
      at(
        grad((x) => np.round(x, { decimals: 2 })),
        1e308,
      ),
    ).toEqual([0]);
  });

  test("polyfit chooses as NumPy does among fits that are equally good", () => {
    // With columns of length 1, the shortest solution is D⁻² Aᵀ (A D⁻² Aᵀ)⁻¹ y.
    const design = np.vander([1, 2], { n: 4 });
    const scaled = design.div(design.pow(2).sum(0));
    const wanted = scaled.T.matmul(np.linalg.solve(design.matmul(scaled.T), [1, 5]));
    expectClose(run((y) => np.polyfit([1, 2], y, 3))(np.array([1, 5])), flat(wanted), 1e-12);
  });

  // The quantiles are mpmath's, at the uniform numbers that this key gives.
  test.each([
    ["float32", 4.0625, Infinity, 4.704830924861384, 2e-7],
    ["float32", 8, 8.25, 8.213285189768008, 2e-7],
    ["float64", 6.0625, Infinity, 6.149068268346874, 1e-13],
    ["float64", 1000, Infinity, 1000.0005420698662, 1e-13],
  ])(
    "truncatedNormal in %s from %d to %d is drawn from the tail",
    (dtype, near, far, wanted, tolerance) => {
      const draw = (lower, upper) =>
        random.truncatedNormal(random.key(0), lower, upper, [1], { dtype });
      expectClose(run((lower) => draw(lower, far))(np.asarray(near)), [wanted], tolerance);
      expectClose(run((upper) => draw(-far, upper))(np.asarray(-near)), [-wanted], tolerance);
      expectClose(draw(near, far), [wanted], tolerance);
    },
  );
});

test("a quantile between equal elements shares its slope between them", () => {
  expect(flat(grad((x) => np.quantile(x, 0.25))(np.array([2, 2])))).toEqual([0.75, 0.25]);
});

test("truncatedNormal with an open end never rounds up to the largest float", () => {
  const samples = random.truncatedNormal(random.key(0), 3.9, Infinity, [50_000]);
  expect(samples.max().item()).toBeLessThan(7);
});

test("truncatedNormal is differentiable in a bound in the tail", () => {
  const draw = (lower) =>
    random.truncatedNormal(random.key(0), lower, Infinity, [], { dtype: "float64" });
  const slope = (draw(8.0001).item() - draw(7.9999).item()) / 0.0002;
  expect(grad(draw)(8).item()).toBeCloseTo(slope, 8);
});

test("a whole number that is too large is refused as such", () => {
  expect(() => np.roll([1, 2], 2 ** 31)).toThrow(failure("invalid-argument", /int32 can hold/));
});

describe("debugNans does not stop on the way to a result without NaN", () => {
  afterEach(() => debugNans(false));
  const where = [[false], [true]];

  test.each([
    ["floorDivide", () => np.floorDivide([1, -Infinity], 0), [Infinity, -Infinity]],
    ["squareplus", () => nn.squareplus([Infinity, -Infinity]), [Infinity, 0]],
    ["squareplus with b = 0", () => nn.squareplus([0, -1], { b: 0 }), [0, 0]],
    ["interp", () => np.interp([-Infinity, Infinity], [0, 1], [2, 2]), [2, 2]],
    ["at().max", () => np.zeros([2]).at([0, 0]).max([Infinity, 1]), [Infinity, 0]],
    ["at().min", () => np.zeros([2]).at([0, 0]).min([-Infinity, 1]), [-Infinity, 0]],
    ["median", () => np.median([1, Infinity, Infinity]), [Infinity]],
    ["softmax", () => nn.softmax([[1], [2]], -1, { where }), [0, 1]],
    ["logSoftmax", () => nn.logSoftmax([[1], [2]], -1, { where }), [-Infinity, 0]],
  ])("in %s", (_, action, wanted) => {
    debugNans(true);
    expect(flat(action())).toEqual(wanted);
  });
});
