import { valueOnly } from "../case.ts";
import { library } from "../expression.ts";
import { bool, floats, int, ints, positive, real, single, uint, uints, unit } from "../inputs.ts";

const { np, nn, lax } = library;
const special = floats([0, 1, -1, 0.5, -2.5, 1.5, 30, -30, Infinity, -Infinity, NaN]);
const corners = floats([-6, -3, -1, 0, 1, 3, 6]);
const few = floats([0, 1, -1, 2.5, -3, Infinity, -Infinity, NaN]);
const named = (module, names: string) => names.split(/\s+/).map((name) => module[name]);

const unary = (names: string, domain) =>
  named(np, names).flatMap((f) => [f(domain), valueOnly(f(special)), f(ints([1, 2, 5]))]);

export const unaryFunctions = [
  ...unary("abs negative sign square reciprocal floor ceil trunc round cbrt", real(2, 3)),
  ...unary("exp exp2 expm1 sin cos tan sinc arctan sinh cosh tanh arcsinh erf erfc", real(2, 3)),
  ...unary("isnan isinf isfinite logicalNot", real(2)),
  ...unary("sqrt log log2 log10 log1p lgamma", positive(6)),
  ...unary("arcsin arccos arctanh erfinv", unit(6).mul(2).sub(1)),
  ...unary("arccosh", positive(6).add(1)),
  np.rint(real(4)),
  np.square(bool(3)),
  valueOnly(np.rint(special)),
  np.lgamma(floats([-0.5, -3.25])),
  np.digamma(positive(6)),
  np.digamma(floats([-0.5, -3.25])),
  valueOnly(np.digamma(floats([-1, 30, Infinity, -Infinity, NaN]))),
  np.sinc(floats(0)),
  ...[0, 1, 3].map((order) => np.polygamma(order, positive(4))),
  ...[1, -1].map((decimals) => np.round(real(4).mul(40), { decimals })),
  ...named(np, "abs sign square negative").map((f) => f(uint(3))),
  ...named(np, "bitwiseNot invert").flatMap((f) => [f(int(3)), f(uint(3)), f(bool(3))]),
  lax.stopGradient(real(3)).mul(real(3)),
];

const ARITHMETIC = "add subtract multiply divide floorDivide remainder mod fmod maximum minimum";
const COMPARISONS = "equal notEqual less lessEqual greater greaterEqual";
const LOGIC = "logicalAnd logicalOr logicalXor";

export const binaryFunctions = [
  ...named(np, `${ARITHMETIC} ${COMPARISONS} ${LOGIC} arctan2 hypot logaddexp`).flatMap((f) => [
    f(real(2, 1), real(3)),
    f(2.5, real(2)),
    f(single(2), real()),
    f(int(5), ints([3, -3, 2, -2, 7])),
    valueOnly(f(few.reshape(-1, 1), few)),
  ]),
  ...named(np, `add multiply maximum minimum ${COMPARISONS} ${LOGIC}`).map((f) =>
    f(bool(6), bool(6)),
  ),
  ...named(np, "add subtract multiply floorDivide remainder less").map((f) => f(uint(4), 3)),
  ...named(np, "remainder fmod").map((f) => f(int(3), ints(0))),
  ...named(np, "maximum minimum").map((f) => f(floats([1, 2]), floats([1, 3]))),
  np.hypot(floats([0, 3]), floats([-2, 0])),
  np.power(positive(2, 1), real(3)),
  ...[0, 1, 2, 3, -2].map((exponent) => np.power(real(3), exponent)),
  np.power(floats([0, 2]), floats([2, 0])),
  np.power(2, real(3)),
  np.power(int(4), ints([0, 1, 2, 5])),
  valueOnly(np.power(few.reshape(-1, 1), few)),
  ...named(np, "bitwiseAnd bitwiseOr bitwiseXor").flatMap((f) => [
    f(int(2, 1), int(3)),
    f(uint(3), 6),
    f(bool(4), bool(4)),
  ]),
  ...named(np, "leftShift rightShift").flatMap((f) => [
    f(int(4), ints([0, 1, 5, 20])),
    f(uints([1, 4e9, 77, 9]), uints([31, 3, 32, 40])),
  ]),
  np.where(bool(2, 3), real(3), real(2, 1)),
  np.where(real(4).gt(0), single(4), 0),
  np.where(int(4), int(4), 2),
  np.clip(real(6), -0.5, unit()),
  np.clip(corners, -1, 3),
  np.clip(int(6), null, 2),
  np.clip(real(4), 1, -1),
];

const ACTIVATIONS = `celu elu gelu hardSigmoid hardSilu hardSwish hardTanh leakyRelu logSigmoid mish
  relu relu6 selu sigmoid silu softSign softplus squareplus swish tanh`;

export const activations = [
  ...named(nn, ACTIVATIONS).flatMap((f) => [
    f(real(2, 3).mul(4)),
    f(corners),
    valueOnly(f(floats([-80, 80, Infinity, NaN]))),
  ]),
  nn.relu(int(4)),
  nn.gelu(real(5), { approximate: false }),
  nn.leakyRelu(real(5), { negativeSlope: unit() }),
  nn.elu(real(5), { alpha: positive() }),
  nn.celu(real(5), { alpha: positive() }),
  nn.squareplus(real(5), { b: positive() }),
  ...[nn.softmax, nn.logSoftmax].flatMap((f) => [
    f(real(2, 3)),
    f(real(2, 2, 2), [0, 2]),
    f(real(3, 2).mul(400), 0),
    f(real(2, 4), -1, { where: ints([1, 0, 1, 1]).gt(0) }),
    valueOnly(f(floats([1, -Infinity, 2]))),
  ]),
  nn.logsumexp(real(2, 3), 1),
  nn.standardize(real(2, 4)),
  nn.standardize(real(3, 2, 2), [0, 1], { epsilon: 0.1 }),
  nn.glu(real(2, 4)),
  nn.glu(real(2, 3), 0),
  nn.oneHot(
    ints([
      [0, 2],
      [-1, 3],
    ]),
    3,
  ),
  nn.oneHot(ints([1, 0]), 3, 0, { dtype: "int32" }),
];
