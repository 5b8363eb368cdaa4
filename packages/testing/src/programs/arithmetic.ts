import { fill, type Step } from "./scope.ts";

/** Each is wrapped so that any finite operand is in its domain. */
const UNARY = [
  ...["sin", "cos", "tanh", "arctan", "arcsinh", "erf", "sinc", "negative", "square"].map(
    (name) => `np.${name}($0)`,
  ),
  ...["sigmoid", "softplus", "silu", "gelu", "elu"].map((name) => `nn.${name}($0)`),
  "$0.mul(0.5)",
  "$0.add(1)",
  "np.subtract(1, $0)",
  "$0.div(3)",
  "$0.pow(3)",
  "np.exp($0.mul($0).neg())",
  "np.exp(np.minimum($0, 3))",
  "np.expm1(np.sin($0))",
  "np.log($0.mul($0).add(0.5))",
  "np.log1p($0.pow(2))",
  "np.sqrt($0.pow(2).add(1))",
  "$0.pow(2).add(1).pow(-2)",
  "np.tan(np.sin($0))",
  "np.arcsin(np.sin($0).mul(0.9))",
  "np.arccos(np.tanh($0).mul(0.9))",
  "np.arctanh(np.cos($0).mul(0.9))",
  "np.arccosh($0.pow(2).add(1.5))",
  "np.sinh(np.arctan($0))",
  "np.cosh(np.arctan($0))",
  "np.lgamma(np.sin($0).add(2))",
];

const PIECEWISE = [
  "np.abs($0)",
  "nn.relu($0)",
  "np.clip($0, -1, 0.5)",
  "np.sign($0).mul($0.add(1))",
  "np.floor($0).add($0)",
  "np.round($0).mul($0)",
  "np.remainder($0, 0.75)",
  "np.where($0.gt(0), np.log($0), $0)",
  "np.where($0.lt(0.5), $0, np.sqrt($0))",
  '$0.mul($0.astype("int32").add(1))',
  '$0.mul($0.ge(0).astype("int32"))',
];

/** Invitations to the simplifier. */
const TRIVIAL = [
  "$0.mul(0)",
  "$0.mul(1)",
  "$0.mul(-1)",
  "$0.add(0)",
  "np.subtract(0, $0)",
  "$0.div(1)",
  "$0.neg().neg()",
  "$0.sub($0)",
  "$0.pow(0)",
  "$0.pow(1)",
  "$0.mul(2).mul(3)",
  "np.onesLike($0)",
  "np.where(true, $0, 1)",
  "np.where($0.gt(0), $0, $0)",
  "np.where($0.gt(0), 0, 1).mul($0)",
];

const BINARY = [
  "$0.add($1)",
  "$0.add($1)",
  "$0.sub($1)",
  "$1.sub($0)",
  "$0.mul($1)",
  "$1.mul($0)",
  "$0.mul($1).add($0)",
  "$0.div($1.pow(2).add(1))",
  "np.maximum($0, $1)",
  "np.minimum($1, $0)",
  "np.logaddexp($0, $1)",
  "np.arctan2($0, $1.pow(2).add(0.5))",
  "np.power($0.pow(2).add(0.5), np.sin($1))",
  "np.where($0.lt($1), np.sin($0), $1)",
  "np.where(np.logicalOr($1.ge(1), $0.eq($1)), 0, $0)",
];

/** Operations on each element by itself. */
export const ARITHMETIC_STEPS: Record<string, Step> = {
  unary: (x, dice) => ({ source: fill(dice.oneOf(UNARY), x), shape: x.shape }),
  piecewise: (x, dice) => ({ source: fill(dice.oneOf(PIECEWISE), x), shape: x.shape }),
  trivial: (x, dice) => ({ source: fill(dice.oneOf(TRIVIAL), x), shape: x.shape }),
  binary: (x, dice, scope) => ({
    source: fill(dice.oneOf(BINARY), x, scope.partner(dice, x)),
    shape: x.shape,
  }),
  narrow: (x, _, { draft }) =>
    draft.mayNarrow ? { source: `${x.source}.astype("float32")`, shape: x.shape } : undefined,
};
