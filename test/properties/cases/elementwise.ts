import { lax, nn, np, random } from "cotangent";
import type { arb } from "cotangent/testing";
import type { Case } from "./case.ts";

function unary(f, domain: arb.Domain = "real"): Case {
  return { total: true, draw: (choose) => ({ f, operands: [{ shape: choose.shape(), domain }] }) };
}

function binary(f, first: arb.Domain = "real", second = first, dtypes = [undefined]): Case {
  return {
    total: true,
    draw(choose) {
      const [shape, dtype] = [choose.shape(), choose.oneOf(...dtypes)];
      return {
        f,
        operands: [
          { shape: choose.partOf(shape), domain: first, dtype },
          { shape: choose.partOf(shape), domain: second, dtype },
        ],
      };
    },
  };
}

const INTEGERS = ["int32", "uint32"];

function discrete(f, dtypes, domain: arb.Domain = "any"): Case {
  return { ...binary(f, domain, domain, dtypes), derivatives: "none" };
}

const comparison = (f) => discrete(f, [undefined, "float32", "bool", ...INTEGERS], "awkward");
const bitwise = (f) => discrete(f, ["bool", ...INTEGERS]);
/** Times its argument, so that a function with no slope still shows in the derivative. */
const staircase = (f) => unary((x) => f(x).mul(x));

export const ELEMENTWISE: Record<string, Case> = {
  add: binary(np.add),
  subtract: binary(np.subtract),
  multiply: binary(np.multiply),
  divide: binary(np.divide, "real", "nonzero"),
  remainder: binary(np.remainder, "real", "nonzero"),
  fmod: binary(np.fmod, "real", "nonzero"),
  maximum: binary(np.maximum),
  minimum: binary(np.minimum),
  power: binary(np.power, "positive", "real"),
  logaddexp: binary(np.logaddexp),
  arctan2: binary(np.arctan2, "nonzero"),
  where: binary((x, y) => np.where(x.lt(y), np.sin(x), x.mul(y))),

  negative: unary(np.negative),
  abs: unary(np.abs),
  sqrt: unary(np.sqrt, "positive"),
  exp: unary(np.exp),
  expm1: unary(np.expm1),
  log: unary(np.log, "positive"),
  log1p: unary(np.log1p, { min: -0.9, max: 3 }),
  sigmoid: unary(nn.sigmoid),
  softplus: unary(nn.softplus),
  sin: unary(np.sin),
  cos: unary(np.cos),
  tan: unary(np.tan, { min: -1.4, max: 1.4 }),
  sinc: unary(np.sinc),
  arcsin: unary(np.arcsin, "unit"),
  arccos: unary(np.arccos, "unit"),
  arctan: unary(np.arctan),
  sinh: unary(np.sinh),
  cosh: unary(np.cosh),
  tanh: unary(np.tanh),
  arcsinh: unary(np.arcsinh),
  arccosh: unary(np.arccosh, { min: 1.1, max: 5 }),
  arctanh: unary(np.arctanh, "unit"),
  erf: unary(np.erf),
  erfc: unary(np.erfc),
  erfinv: unary(np.erfinv, "unit"),
  lgamma: unary(np.lgamma, "positive"),
  digamma: unary(np.digamma, "positive"),
  sign: staircase(np.sign),
  floor: staircase(np.floor),
  ceil: staircase(np.ceil),
  trunc: staircase(np.trunc),
  round: staircase(np.round),
  "cast to an integer": staircase((x) => x.astype("int32")),
  "cast to float32": unary((x) => np.sin(x.astype("float32"))),
  stopGradient: { ...staircase(lax.stopGradient), derivatives: "declared" },
  "whole power": {
    total: true,
    draw(choose) {
      const exponent = choose.between(-3, 6);
      const domain = exponent < 0 ? "nonzero" : "real";
      return { f: (x) => x.pow(exponent), operands: [{ shape: choose.shape(), domain }] };
    },
  },

  equal: comparison(np.equal),
  notEqual: comparison(np.notEqual),
  less: comparison(np.less),
  lessEqual: comparison(np.lessEqual),
  and: bitwise(np.bitwiseAnd),
  or: bitwise(np.bitwiseOr),
  xor: bitwise(np.bitwiseXor),
  not: bitwise((x) => np.bitwiseNot(x)),
  shifts: discrete((x, y) => [np.leftShift(x, y), np.rightShift(x, y)], INTEGERS),
  "integer division": discrete(
    (x, y) => [np.floorDivide(x, y), np.remainder(x, y), np.fmod(x, y)],
    INTEGERS,
  ),
  "integer arithmetic": discrete(
    (x, y) => [x.add(y), x.sub(y), x.mul(y), x.pow(3), np.abs(x), np.sign(x), np.maximum(x, y)],
    INTEGERS,
  ),
  casts: discrete(
    (x) => ["bool", "int32", "uint32", "float32"].map((dtype) => x.astype(dtype)),
    [undefined, "float32", "bool", ...INTEGERS],
  ),
  "random numbers": {
    draw(choose) {
      const shape = choose.shape();
      return {
        f: (seed, scale) => np.sin(random.uniform(random.key(seed), shape).mul(scale)),
        operands: [{ shape: [], dtype: "int32", domain: "any" }, { shape }],
      };
    },
  },
};
