import { customJvp, customVjp, lax, nn, np } from "cotangent";
import { checkGrads } from "cotangent/testing";
import { describe, expect, test } from "vitest";

/** `f`, claiming this slope. */
const withSlope = (f, slope) => customJvp(f, ([x], [t]) => [f(x), t.mul(slope(x))]);
const slightlyOff = withSlope(np.sin, (x) => np.cos(x).mul(1.001));
const vector = np.array([0.3, 1.1, -2]);

describe("it catches", () => {
  test.each(["fwd", "rev"])("a rule that is 0.1 percent off, in mode %s", (mode) => {
    expect(() => checkGrads(slightlyOff, [1], { modes: [mode] })).toThrow(
      expect.objectContaining({
        code: "check-failed",
        message: expect.stringMatching(
          RegExp(
            `in mode ${mode}, at order 1, .* came out as 0.5408426082, but .* give 0.540302305`,
          ),
        ),
      }),
    );
  });

  test("that rule in float32", () => {
    expect(() => checkGrads(slightlyOff, [vector.astype("float32")])).toThrow(/at order 1/);
  });

  test("a rule that is right at first order and wrong at second", () => {
    const f = withSlope(np.sin, (x) => lax.stopGradient(np.cos(x)));
    expect(checkGrads(f, [vector], { order: 1 }).confirmed).toBe(18);
    expect(() => checkGrads(f, [vector])).toThrow(/fwd over fwd, at order 2, .* came out as -?0,/);
  });

  test("a rule that is wrong only at third order", () => {
    const f = withSlope(
      np.sin,
      withSlope(np.cos, (x) => lax.stopGradient(np.sin(x).neg())),
    );
    checkGrads(f, [0.7], { order: 2 });
    expect(() => checkGrads(f, [0.7], { order: 3 })).toThrow(/at order 3/);
  });

  test("a wrong customVjp, though its function has no forward mode", () => {
    const f = customVjp(
      np.exp,
      (x) => [np.exp(x), x],
      (x, cotangent) => [cotangent.mul(x)],
    );
    expect(() => checkGrads(f, [vector], { modes: ["rev"] })).toThrow(/in mode rev, at order 1/);
  });

  test("a rule that gives the wrong value", () => {
    const f = customJvp(np.sin, ([x], [t]) => [x, t.mul(np.cos(x))]);
    expect(() => checkGrads(f, [0.5])).toThrow(/0.5 when differentiated, but 0.479\d+ when called/);
  });

  test("the one wrong entry among thousands, in a tree", () => {
    const f = ({ layers }) => {
      const { weights } = layers[0];
      return {
        loss: np
          .sin(weights)
          .sum()
          .add(slightlyOff(weights.get(17, 23))),
      };
    };
    const weights = np.linspace(-1, 1, 2000).reshape([40, 50]);
    expect(() => checkGrads(f, [{ layers: [{ weights, bias: 1 }] }])).toThrow(
      "the derivative of result.loss by args[0].layers[0].weights at [17, 23]",
    );
  });

  test.each([
    ["beside a result a trillion times larger", (x) => np.stack([x.mul(1e12), slightlyOff(x)]), 1],
    ["under a huge offset", (x) => slightlyOff(x).add(1e8), 1],
    ["in a tiny function", (x) => slightlyOff(x).mul(1e-200), 1],
    ["in a fast one", (x) => slightlyOff(x.mul(1e9)), 1e-9],
    ["in a slow one", (x) => slightlyOff(x.mul(1e-9)), 1e9],
    ["a hair's breadth from a kink", (x) => slightlyOff(np.abs(x)), 1e-7],
  ])("a wrong rule %s", (_, f, x) => {
    for (const mode of ["fwd", "rev"]) {
      expect(() => checkGrads(f, [x], { modes: [mode] })).toThrow(/at order 1/);
    }
  });

  test("a wrong rule beside an infinite wall", () => {
    const f = withSlope(
      (x) => np.where(x.gt(1), Infinity, x),
      () => 77,
    );
    expect(() => checkGrads(f, [1])).toThrow(/came out as 77/);
  });

  test("a wrong rule where float32 overflows", () => {
    const f = withSlope(np.exp, (x) => np.exp(x).mul(2));
    expect(() => checkGrads(f, [np.array(100, { dtype: "float32" })])).toThrow(/at order 1/);
  });

  test.each([0, 2, -1])(
    "%d times the slope of a wave that the steps only just follow",
    (factor) => {
      const f = withSlope(np.sin, (x) => np.cos(x).mul(factor));
      expect(() => checkGrads(f, [5e10])).toThrow(/at order 1/);
    },
  );

  test.each([
    ["a constant in disguise", (x) => np.sin(x).pow(2).add(np.cos(x).pow(2)).sub(1), 0.7],
    ["a cusp", (x) => np.abs(x).pow(1.5), 0],
  ])("a slope claimed for %s", (_, f, x) => {
    expect(() =>
      checkGrads(
        withSlope(f, () => 1),
        [x],
      ),
    ).toThrow(/came out as 1,/);
  });

  test("a lost gradient in a narrow peak", () => {
    const f = (x) => lax.stopGradient(np.exp(x.mul(1e9).pow(2).neg()));
    expect(() => checkGrads(f, [1e-9])).toThrow(/came out as -?0,/);
  });
});

describe("it raises no false alarm", () => {
  test.each([
    ["a huge offset", (x) => np.sin(x).add(1e12), 1],
    ["an offset that swallows the function", (x) => np.sin(x).add(1e20), 1],
    ["cancellation", (x) => x.add(1e8).sub(1e8), 0.3],
    ["a constant in disguise", (x) => np.sin(x).pow(2).add(np.cos(x).pow(2)), 0.7],
    ["fast oscillation", (x) => np.sin(x.mul(1e6)), 0.3],
    ["a far argument", np.sin, 1e6],
    ["a nearby pole", (x) => np.divide(1, x), 1e-30],
    ["the edge of the domain", (x) => np.log(np.subtract(1, x)), 1 - 1e-7],
    ["huge values", np.exp, 700],
    ["a flat tail", np.tanh, 25],
    ["a stationary point", (x) => x.pow(5), 0],
    ["a fine staircase", (x) => np.floor(x.mul(1024)), 0.3],
    ["entries of all sizes", (x) => np.log(x).sum(), np.array([1e-12, 1, 1e12])],
    ["float32 throughout", (x) => np.erf(x).mul(x), vector.astype("float32")],
    ["float32 inside", (x) => np.tanh(x.astype("float32")), vector],
    ["a loop on the host", (x) => (x.lt(1).item() ? x.pow(3) : x), 0.5],
  ])("at %s", (_, f, x) => {
    expect(checkGrads(f, [x], { order: 2 }).kinks).toBe(0);
  });

  test("where the function turns within the smallest step", () => {
    const chaos = (length) => (x) =>
      lax.scan((y) => [y.mul(4).mul(np.subtract(1, y)), null], x, null, { length })[0];
    const waves = [1e13, 1.07e13, 1e15, 1e18].map((x) => [np.sin, x]);
    const orbits = [41, 44, 47, 50].flatMap((steps) => [0.1, 0.3123].map((x) => [chaos(steps), x]));
    for (const [f, x] of [...waves, ...orbits])
      expect(checkGrads(f, [x], { order: 1 })).toEqual({ confirmed: 0, kinks: 0, unresolved: 2 });
  });

  test("but confirms no rule that only its own rounding excuses", () => {
    const wave = (x) => np.sin(x.add(1e7));
    const report = checkGrads(withSlope(wave, wave), [np.array(1, { dtype: "float32" })], {
      order: 1,
    });
    expect(report).toEqual({ confirmed: 0, kinks: 0, unresolved: 2 });
  });

  test("but says when rounding left it nothing to measure", () => {
    const report = checkGrads((x) => np.sin(x).add(1e20), [1], { order: 1 });
    expect(report).toEqual({ confirmed: 0, kinks: 0, unresolved: 2 });
  });
});

describe("it tells a kink from a wrong rule", () => {
  test.each([
    ["abs", np.abs],
    ["relu", nn.relu],
    ["maximum", (x) => np.maximum(x, 0)],
    ["sign", np.sign],
  ])("%s at 0 is a kink", (_, f) => {
    expect(checkGrads(f, [0], { order: 1 })).toEqual({ confirmed: 0, kinks: 2, unresolved: 0 });
    expect(checkGrads(f, [0], { order: 2 }).kinks).toBeGreaterThanOrEqual(2);
  });

  test("a slope outside those of the two sides is wrong", () => {
    expect(() =>
      checkGrads(
        withSlope(np.abs, () => 2),
        [0],
      ),
    ).toThrow(/came out as 2, but the function has a kink there, and its slopes only span -1 to 1/);
  });

  test("a kink in one entry hides no fault in another", () => {
    const f = (x) => np.abs(x.get(0)).add(slightlyOff(x.get(1)));
    expect(() => checkGrads(f, [np.array([0, 1])])).toThrow(/by args\[0\] at \[1\]/);
  });
});

describe("it never passes on NaN", () => {
  test("in the function", () => {
    expect(() => checkGrads(np.sqrt, [np.array([1, -1])])).toThrow(/result at \[1\] is NaN/);
  });

  test("in the derivative", () => {
    const f = withSlope(np.sin, () => Number.NaN);
    expect(() => checkGrads(f, [1])).toThrow(/came out as NaN/);
  });

  test("in both the derivative and the differences", () => {
    expect(() => checkGrads((x) => np.sqrt(x.pow(2).neg()), [0])).toThrow(/NaN, but .* no slope/);
  });

  test("in the differences alone", () => {
    const f = withSlope(
      (x) => np.sqrt(x.pow(2).neg()),
      () => 1,
    );
    expect(() => checkGrads(f, [0])).toThrow(/came out as 1, but .* no slope/);
  });
});

describe("arguments", () => {
  test("integers, static data and arguments outside argnums are left alone", () => {
    const f = (x, at, name, y) => ({ [name]: x.get(at).mul(slightlyOff(y)), at });
    const args = [vector, np.array(1, { dtype: "int32" }), "picked", 2];
    expect(checkGrads(f, args, { order: 1, argnums: 0 }).confirmed).toBe(6);
    expect(() => checkGrads(f, args, { argnums: -1 })).toThrow("result.picked by args[3]");
  });

  test.each([
    [() => checkGrads(np.sin, vector), /arguments in a list/],
    [() => checkGrads(3, [vector]), /expected a function/],
    [() => checkGrads(np.sin, [1], { order: 0 }), /order must be a whole number/],
    [() => checkGrads(np.sin, [1], { modes: [] }), /modes must list/],
    [() => checkGrads(np.sin, [1], { modes: ["forward"] }), /modes must list/],
    [() => checkGrads(np.sin, [1], { rtol: Number.NaN }), /rtol and atol/],
    [() => checkGrads(np.sin, [1], { orders: 3 }), /orders/],
    [() => checkGrads(np.sin, [1], { argnums: 1 }), /argnums names argument 1/],
    [() => checkGrads(np.sin, [np.arange(3)]), /no float tensor in the arguments/],
    [() => checkGrads((x) => x.gt(0), [1]), /no float tensor in the result/],
    [() => checkGrads(np.sum, [np.zeros([0])]), /no elements/],
    [() => checkGrads((x) => x.mul(np.zeros([0])), [1]), /no elements/],
  ])("a check that would check nothing is refused: %#", (check, message) => {
    expect(check).toThrow(message);
  });
});

test.each([1e9, 1e12, 1e15, 1e20])("an offset of %d never confirms a lost slope", (offset) => {
  const lost = withSlope((x) => np.sin(x).add(offset), np.zerosLike);
  const check = () => checkGrads(lost, [1], { order: 1 });
  if (offset < 1e12) expect(check).toThrow(/came out as -?0,/);
  else expect(check()).toEqual({ confirmed: 0, kinks: 0, unresolved: 2 });
});
