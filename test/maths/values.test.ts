import { cpu } from "cotangent";
import { describe, expect, test } from "vitest";
import { BOUND, CASES } from "../../scripts/accuracy/cases.ts";
import { errorInUlps, evaluate } from "../../scripts/accuracy/measure.ts";

type Point = [name: string, operands: number[], value: number];

/** Where formulas tend to go wrong, with mpmath's values. */
const HARD_POINTS: Point[] = [
  ["exp", [709.78], 1.7928227943945155e308],
  ["exp", [-744.5], 5e-324],
  ["expm1", [1e-10], 1.00000000005e-10],
  ["sinh", [710.4], 1.6663642832806496e308],
  ["tanh", [1e-9], 1e-9],
  ["sechSquared", [-4.25092737386652], 0.0008120354768579978],
  ["sechSquared", [350], 3.943870617503908e-304],
  ["sigmoid", [-720], 2.0322308024e-313],
  ["log", [5e-324], -744.4400719213812],
  ["log1p", [-0.9999999999999999], -36.7368005696771],
  ["logaddexp", [-8.34481524972858, 4.702247773771961e-7], 0.0002380672428355946],
  ["power", [1.0000001814264186, -3213184492.5898576], 6.686642334255707e-254],
  ["sin", [1e22], -0.8522008497671888],
  ["cos", [5.319372648326541e255], -4.687165924254628e-19],
  ["tan", [1.5707963267948966], 1.633123935319537e16],
  ["acos", [0.9999999999999999], 1.4901161193847656e-8],
  ["erfc", [26.5], 2.2109076642637343e-307],
  ["erfInv", [0.9999999999999999], 5.8635847487551676],
  ["erfInv", [-0.3], -0.2724627147267543],
  ["lgamma", [-170.5], -707.9984331450788],
  ["lgamma", [1e-300], 690.7755278982137],
  ["lgamma", [7.5], 7.534364236758733],
  ["digamma", [-2.7476999737605237], -1.9146820229623331],
  ["polygamma 1", [2561188851.0861583], 3.9044368000084735e-10],
  ["sinc 1", [1.7976931348623157e308], 5.562684646268003e-309],
];

/** The values at −∞, −1, −0, 0, 1 and ∞ that C99 or a limit fixes. The rest are null. */
const PLACES = [-Infinity, -1, -0, 0, 1, Infinity];
const SPECIAL_VALUES: Record<string, (number | null)[]> = {
  exp: [0, null, 1, 1, null, Infinity],
  expm1: [-1, null, -0, 0, null, Infinity],
  sigmoid: [0, null, 0.5, 0.5, null, 1],
  softplus: [0, null, null, null, null, Infinity],
  sinh: [-Infinity, null, -0, 0, null, Infinity],
  cosh: [Infinity, null, 1, 1, null, Infinity],
  tanh: [-1, null, -0, 0, null, 1],
  sechSquared: [0, null, 1, 1, null, 0],
  log: [NaN, NaN, -Infinity, -Infinity, 0, Infinity],
  log1p: [NaN, -Infinity, -0, 0, null, Infinity],
  sin: [NaN, null, -0, 0, null, NaN],
  cos: [NaN, null, 1, 1, null, NaN],
  tan: [NaN, null, -0, 0, null, NaN],
  asin: [NaN, null, -0, 0, null, NaN],
  acos: [NaN, null, null, null, 0, NaN],
  asinh: [-Infinity, null, -0, 0, null, Infinity],
  acosh: [NaN, NaN, NaN, NaN, 0, Infinity],
  atanh: [NaN, -Infinity, -0, 0, Infinity, NaN],
  erf: [-1, null, -0, 0, null, 1],
  erfc: [2, null, 1, 1, null, 0],
  erfInv: [NaN, -Infinity, -0, 0, Infinity, NaN],
  lgamma: [Infinity, Infinity, Infinity, Infinity, 0, Infinity],
  digamma: [NaN, NaN, Infinity, -Infinity, null, Infinity],
  "polygamma 1": [null, Infinity, Infinity, Infinity, null, 0],
};

const SPECIAL_PAIRS: Point[] = [
  ["power", [NaN, 0], 1],
  ["power", [1, NaN], 1],
  ["power", [-1, Infinity], 1],
  ["power", [-0, -3], -Infinity],
  ["power", [-8, 0.5], NaN],
  ["power", [-Infinity, 0.5], Infinity],
  ["logaddexp", [-Infinity, -Infinity], -Infinity],
  ["logaddexp", [Infinity, -Infinity], Infinity],
  ["atan2", [-0, 0], -0],
  ["remainder", [-4, 2], -0],
  ["remainder", [3, Infinity], 3],
];

const caseOf = (name) => CASES[CASES.findIndex((each) => each.name === name)];

describe.each(["wasm", "js", "interpreter"] as const)("on %s", (engine) => {
  const backend = cpu({ engine });
  const valueAt = async (name, operands, dtype) =>
    (
      await evaluate(
        backend,
        caseOf(name),
        dtype,
        operands.map((x) => [x]),
      )
    )[0];

  test.each(HARD_POINTS)("%s of %j is right", async (name, operands, value) => {
    const actual = await valueAt(name, operands, "float64");
    expect(errorInUlps(actual, "float64", value)).toBeLessThanOrEqual(BOUND);
  });

  test.each(["float32", "float64"] as const)("special values are exact in %s", async (dtype) => {
    for (const [name, values] of Object.entries(SPECIAL_VALUES)) {
      const results = await evaluate(backend, caseOf(name), dtype, [[...PLACES, NaN]]);
      const fixed = Array.from(results, (x, at) => (values[at] === null ? null : x));
      expect(fixed, name).toEqual([...values, NaN]);
    }
    for (const [name, operands, value] of SPECIAL_PAIRS) {
      expect(await valueAt(name, operands, dtype), `${name}(${operands})`).toBe(value);
    }
  });
});
