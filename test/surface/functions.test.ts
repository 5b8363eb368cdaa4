import { grad, hessian, makeProgram, nn, np } from "cotangent";
import { describe, expect, test } from "vitest";
import { expectClose, flat, float32, int32, uint32 } from "./support.ts";

const POINTS = [-30, -3.5, -1, -0.25, 0.125, 0.5, 1, 2.75, 7, 30];
const sigmoid = (x) => 1 / (1 + Math.exp(-x));
const softplus = (x) => Math.log1p(Math.exp(x));
const relu6 = (x) => Math.min(Math.max(x, 0), 6);

describe("elementwise functions", () => {
  const shared =
    "abs sign floor ceil trunc sqrt cbrt exp expm1 log log1p log2 log10 sin cos tan sinh cosh tanh";
  const inverses = ["sin", "cos", "tan", "sinh", "cosh", "tanh"];
  test.each([
    ...shared.split(" ").map((name) => [name, Math[name]]),
    ...inverses.map((name) => [`arc${name}`, Math[`a${name}`]]),
    ["exp2", (x) => 2 ** x],
    ["square", (x) => x * x],
    ["reciprocal", (x) => 1 / x],
  ])("np.%s", (name, reference) => expectClose(np[name](POINTS), POINTS.map(reference)));

  test.each([
    ["erf", 0.5204998778130465],
    ["erfc", 0.4795001221869535],
    ["erfinv", 0.4769362762044699],
    ["lgamma", Math.log(Math.PI) / 2],
    ["digamma", -1.9635100260214235],
    ["sinc", 2 / Math.PI],
  ])("np.%s(0.5)", (name, value) => expectClose(np[name](0.5), value));

  test("polygamma", () => expectClose(np.polygamma(1, 1), Math.PI ** 2 / 6));

  test("logarithms and roots are exact at exact powers", () => {
    expect(flat(np.log10([1000, 1e15, 0, Infinity]))).toEqual([3, 15, -Infinity, Infinity]);
    expect(flat(np.log2([8, 2 ** 29, 2 ** -1000]))).toEqual([3, 29, -1000]);
    expect(flat(np.cbrt([-27, 1000, 0, -Infinity]))).toEqual([-3, 10, 0, -Infinity]);
    expectClose(np.log10(1e-323), Math.log10(1e-323));
    expectClose(grad(np.log10)(1000), 1 / (1000 * Math.LN10));
    expectClose(grad(grad(np.cbrt))(-8), 2 / 9 / 32);
  });

  test("hypot neither overflows nor underflows", () => {
    expectClose(np.hypot([3e200, 3e-200, 0, NaN], [4e200, 4e-200, 0, Infinity]), [
      5e200,
      5e-200,
      0,
      Infinity,
    ]);
    const length = (x) => np.hypot(x.get(0), x.get(1));
    expect(flat(grad(length)(np.zeros([2])))).toEqual([0, 0]);
    expectClose(hessian(length)(np.array([3, 3])).mul(6 * Math.SQRT2), [1, -1, -1, 1]);
  });

  test.each([[np.array], [int32]])("division rounds down (%#)", (make) => {
    const [x, y] = [make([7, -7, 7, -7]), make([2, 2, -2, -2])];
    expect(flat(np.floorDivide(x, y))).toEqual([3, -4, -4, 3]);
    expect(flat(np.remainder(x, y))).toEqual([1, 1, -1, -1]);
    expect(flat(np.fmod(x, y))).toEqual([1, -1, 1, -1]);
  });

  test("division at its edges", () => {
    expect(flat(np.floorDivide([1, 1], [0.1, 0]))).toEqual([9, Infinity]);
    expect([np.floorDivide, np.remainder, np.fmod].map((f) => f(int32(5), 0).item())).toEqual([
      0, 0, 0,
    ]);
  });

  test("powers", () => {
    expect(flat(np.power(int32([3, 2, -1, 2, 3]), int32([4, 30, -3, -1, 70])))).toEqual([
      81,
      2 ** 30,
      -1,
      0,
      Number(BigInt.asIntN(32, 3n ** 70n)),
    ]);
    expectClose(np.power([0, 1, -4], [0, Infinity, 1.5]), [1, 1, NaN]);
    expect(String(makeProgram((x) => x.pow(3))(1))).toContain("integerPower");
    expect(grad(grad(grad((x) => x.pow(3))))(0).item()).toBe(6);
  });

  test("rounding and clipping", () => {
    expect(flat(np.round([0.5, 1.5, 2.5]))).toEqual([0, 2, 2]);
    expect(flat(np.round([1.256, 1e308], { decimals: 2 }))).toEqual([1.26, 1e308]);
    expect(np.round(int32([1250, 1351]), { decimals: -2 }).toTypedArray()).toEqual(
      new Int32Array([1200, 1400]),
    );
    expect(flat(np.clip([-2, 0.5, 2, NaN], 0, 1))).toEqual([0, 0.5, 1, NaN]);
    expect(flat(np.clip([-2, 2], null, 1))).toEqual([-2, 1]);
  });

  test("logic and bits", () => {
    const x = [0, NaN, Infinity, 2];
    expect(
      [np.isnan, np.isinf, np.isfinite, np.logicalNot].map((f) => flat(f(x)).join("")),
    ).toEqual(["0100", "0010", "1001", "1000"]);
    expect(
      [np.logicalAnd, np.logicalOr, np.logicalXor].map((f) =>
        flat(f([0, 0, 2, 2], [0, 1, 0, 1])).join(""),
      ),
    ).toEqual(["0001", "0111", "0110"]);
    expect(
      [np.bitwiseAnd, np.bitwiseOr, np.bitwiseXor].map((f) => f(int32(12), 10).item()),
    ).toEqual([8, 14, 6]);
    expect(flat(np.leftShift(1, int32([3, 31, 32])))).toEqual([8, -(2 ** 31), 0]);
    expect([
      np.rightShift(int32(-8), 1).item(),
      np.rightShift(np.invert(uint32(0)), 31).item(),
    ]).toEqual([-4, 1]);
    expect(np.greaterEqual(1, NaN).item()).toBe(false);
  });
});

describe("activations", () => {
  test.each([
    ["relu", (x) => Math.max(x, 0)],
    ["relu6", relu6],
    ["sigmoid", sigmoid],
    ["softplus", softplus],
    ["logSigmoid", (x) => -softplus(-x)],
    ["softSign", (x) => x / (1 + Math.abs(x))],
    ["silu", (x) => x * sigmoid(x)],
    ["mish", (x) => x * Math.tanh(softplus(x))],
    ["hardSigmoid", (x) => relu6(x + 3) / 6],
    ["hardSilu", (x) => (x * relu6(x + 3)) / 6],
    ["hardTanh", (x) => Math.min(Math.max(x, -1), 1)],
    ["leakyRelu", (x) => Math.max(x, 0.01 * x)],
    ["elu", (x) => (x > 0 ? x : Math.expm1(x))],
    ["selu", (x) => 1.0507009873554805 * (x > 0 ? x : 1.6732632423543772 * Math.expm1(x))],
    ["squareplus", (x) => Math.exp(Math.asinh(x / 2))],
  ])("nn.%s", (name, reference) => {
    expectClose(nn[name]([...POINTS, NaN]), [...POINTS.map(reference), NaN]);
    expect(nn[name](float32([1])).dtype).toBe("float32");
  });

  test("their options", () => {
    expectClose(nn.gelu(1), 0.5 * (1 + Math.tanh(Math.sqrt(2 / Math.PI) * 1.044715)));
    expectClose(nn.gelu(1, { approximate: false }), 0.8413447460685429);
    expectClose(nn.celu(-1, { alpha: 2 }), 2 * Math.expm1(-0.5));
    expect(grad((negativeSlope) => nn.leakyRelu(-3, { negativeSlope }))(0.1).item()).toBe(-3);
  });

  test("their slopes at corners and in tails", () => {
    expectClose(np.stack([grad(nn.relu)(0), grad(nn.relu6)(6), grad(nn.elu)(1000)]), [0, 0, 1]);
    expectClose(grad(grad(nn.softplus))(0), 0.25);
  });

  test("softmax is stable, and right at −∞", () => {
    const logits = np.array([1000, 1000, -Infinity]);
    expectClose(nn.softmax(logits), [0.5, 0.5, 0]);
    expectClose(nn.logSoftmax(logits), [-Math.LN2, -Math.LN2, -Infinity]);
    expectClose(hessian((x) => np.logsumexp(x))(logits), [0.25, -0.25, 0, -0.25, 0.25, 0, 0, 0, 0]);
    expectClose(
      np.logsumexp(
        [
          [-Infinity, -Infinity],
          [Infinity, 0],
          [NaN, 0],
        ],
        1,
      ),
      [-Infinity, Infinity, NaN],
    );
  });

  test("softmax leaves out what a mask excludes", () => {
    const where = [
      [true, false, true],
      [false, false, false],
    ];
    const logits = np.array([
      [1, NaN, 1],
      [1, 2, 3],
    ]);
    expectClose(nn.softmax(logits, -1, { where }), [0.5, 0, 0.5, 0, 0, 0]);
    expectClose(
      grad((x) => nn.softmax(x, -1, { where }).get("...", 0).sum())(logits),
      [0.25, 0, -0.25, 0, 0, 0],
    );
  });

  test("oneHot, glu and standardize", () => {
    expect(nn.oneHot([2, -1], 3).toArray()).toEqual([
      [0, 0, 1],
      [0, 0, 0],
    ]);
    expect(nn.oneHot(uint32([1]), 2, 0, { dtype: "bool" }).toArray()).toEqual([[false], [true]]);
    expectClose(nn.glu([3, 4, 0, 1]), [1.5, 4 * sigmoid(1)]);
    expectClose(nn.standardize([[1, 5]], 1, { epsilon: 12 }), [-0.5, 0.5]);
  });
});
