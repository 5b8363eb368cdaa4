import { scalar } from "@cotangent/compiler";
import { castNumber } from "@cotangent/core";
import { describe, expect, test } from "vitest";
import { planRunner } from "./plans.ts";

const gpu = await planRunner();
const { fround } = Math;
const pairs = (values: number[]) => [
  values.flatMap((x) => values.map(() => x)),
  values.flatMap(() => values),
];
const FLOATS = [NaN, -Infinity, -3e38, -2.5, -1, -0, 0, 0.5, 2, 2 ** 127, Infinity].map(fround);

async function check(dtype, columns, table) {
  const rows = Object.entries(table);
  const results = await gpu.evaluate(dtype, columns, (...x) =>
    rows.map(([name]) => scalar[name](...x)),
  );
  for (const [index, [name, reference]] of rows.entries()) {
    const expected = columns[0].map((_, point) =>
      Number(reference(...columns.map((x) => x[point]))),
    );
    expect(results[index], name).toEqual(expected);
  }
}

describe.runIf(gpu)("opcodes", () => {
  test("floats keep NaN, infinities and the sign of zero", async () => {
    await check("float32", pairs(FLOATS), {
      add: (x, y) => fround(x + y),
      min: Math.min,
      max: Math.max,
      eq: (x, y) => x === y,
      ne: (x, y) => x !== y,
      lt: (x, y) => x < y,
      le: (x, y) => x <= y,
    });
    await check("float32", [[NaN, -Infinity, -4, -0, 0, 4, Infinity]], { sqrt: Math.sqrt });
    await check("float32", [FLOATS], {
      neg: (x) => -x,
      abs: Math.abs,
      floor: Math.floor,
      ceil: Math.ceil,
      trunc: Math.trunc,
      isNan: Number.isNaN,
    });
    const [dividends, divisors] = [
      [1, -1, 0, 1, Infinity, 2 ** 127, 2 ** 100],
      [0, 0, 0, Infinity, Infinity, 2 ** 127, -(2 ** 127)],
    ];
    await check("float32", [dividends, divisors], { div: (x, y) => x / y });
  });

  test("the pieces of a float", async () => {
    const results = await gpu.evaluate("float32", [[0.5, 1.5, 2.5, 96]], (x) => [
      scalar.nearest(x),
      scalar.exponent(x),
      scalar.mantissa(x),
      scalar.powerOfTwo(scalar.neg(scalar.floor(x))),
      scalar.copySign(x, -0),
      scalar.rarely(scalar.lt(x, 2), scalar.mulAdd(x, x, 1), x),
    ]);
    expect(results).toEqual([
      [0, 2, 2, 96],
      [-1, 0, 1, 6],
      [1, 1.5, 1.25, 1.5],
      [1, 0.5, 0.25, 2 ** -96],
      [-0.5, -1.5, -2.5, -96],
      [1.25, 3.25, 2.5, 96],
    ]);
  });

  test("constants may be anything, and may overflow or divide by zero among themselves", async () => {
    const float = (value) => scalar.constant(value, "float32");
    const specials = [NaN, Infinity, -Infinity, -0, 3.4028234663852886e38, 2 ** 70, 2 ** -149];
    const results = await gpu.evaluate("float32", [[0]], () => [
      ...specials.map(float),
      scalar.mul(float(3e38), 10),
      scalar.div(float(-1), 0),
      scalar.sqrt(float(-1)),
      scalar.sub(scalar.constant(-(2 ** 31), "int32"), 1),
      scalar.add(scalar.constant(2 ** 32 - 1, "uint32"), 2),
    ]);
    expect(results.flat()).toEqual([...specials, Infinity, -Infinity, NaN, 2 ** 31 - 1, 1]);
  });

  test("conversions saturate from floats and wrap between integers", async () => {
    const floats = [...FLOATS, 2 ** 31, -(2 ** 31), 2 ** 31 - 128, 2 ** 32 - 256, 2 ** 32];
    const targets = ["int32", "uint32", "bool"] as const;
    expect(
      await gpu.evaluate("float32", [floats], (x) => targets.map((to) => scalar.convert(x, to))),
    ).toEqual(targets.map((to) => floats.map((x) => castNumber(x, to))));
    const words = [0, 7, 2 ** 31, 2 ** 32 - 1];
    expect(
      await gpu.evaluate("uint32", [words], (x) => [
        scalar.convert(x, "int32"),
        scalar.convert(x, "float32"),
      ]),
    ).toEqual([words.map((x) => x | 0), words.map(fround)]);
  });

  test("integers wrap around", async () => {
    await check("int32", pairs([-(2 ** 31), -7, 2, 2 ** 31 - 1]), {
      sub: (x, y) => (x - y) | 0,
      mul: Math.imul,
      div: (x, y) => (x / y) | 0,
      xor: (x, y) => x ^ y,
    });
    await check("uint32", [[0, 1, 2 ** 32 - 1]], { neg: (x) => -x >>> 0, not: (x) => ~x >>> 0 });
    const counts = [0, 1, 31];
    await check("int32", [[-5, -5, -5], counts], {
      shiftLeft: (x, count) => x << count,
      shiftRight: (x, count) => x >> count,
    });
  });

  test("booleans", async () => {
    await check("bool", pairs([0, 1]), {
      and: (x, y) => x & y,
      xor: (x, y) => x ^ y,
      max: Math.max,
      lt: (x, y) => x < y,
      le: (x, y) => x <= y,
    });
  });
});
