import type { Atom, Builder, ElementwisePrimitive, Rules } from "@cotangent/core";

// Every formula here is differentiated again, so none may be patched at a point or cancel in a tail.

/** What the tangent `t` of one operand adds to the result's. */
export type Term = (t: Atom) => Atom;

/** The operands are `x` and `y`, and `out` is the result. A flat function has no terms. */
type Arguments = [builder: Builder, x: Atom, out: Atom, y: Atom];

const flat = (): Term[] => [];
const times =
  (builder: Builder, slope: Atom): Term =>
  (t) =>
    builder.mul(t, slope);
const over =
  (builder: Builder, divisor: Atom): Term =>
  (t) =>
    builder.div(t, divisor);
const same: Term = (t) => t;
const ROOT_PI = Math.sqrt(Math.PI);

export const DERIVATIVES: Rules<
  Arguments,
  readonly Term[],
  Exclude<ElementwisePrimitive, "select">
> = {
  add: () => [same, same],
  subtract: (_, b) => [same, (t) => b.neg(t)],
  negative: (_, b) => [(t) => b.neg(t)],
  multiply: (_, b, x, __, y) => [times(b, y), times(b, x)],
  divide: (_, b, __, out, y) => [over(b, y), (t) => b.mul(t, b.neg(b.div(out, y)))],
  remainder: (_, b, x, out, y) => [
    same,
    (t) => b.mul(t, b.apply("round", b.div(b.sub(out, x), y))),
  ],
  convert: ({ element }, b) => [(t) => b.convert(t, element)],
  abs: (_, b, x) => [times(b, b.apply("sign", x))],
  maximum: (_, b, x, __, y) => [winner(b, y, x), winner(b, x, y)],
  minimum: (_, b, x, __, y) => [winner(b, x, y), winner(b, y, x)],

  sqrt: (_, b, __, out) => [over(b, b.mul(out, 2))],
  integerPower: ({ exponent }, b, x) =>
    exponent === 0 ? [] : [times(b, b.mul(b.integerPower(x, exponent - 1), exponent))],
  power: (_, b, x, out, y) => [
    (t) => b.mul(t, slopeByBase(b, x, y)),
    (t) => b.mul(t, slopeByExponent(b, x, out)),
  ],
  exp: (_, b, __, out) => [times(b, out)],
  expm1: (_, b, x) => [times(b, b.apply("exp", x))],
  log: (_, b, x) => [over(b, x)],
  log1p: (_, b, x) => [over(b, b.add(x, 1))],
  logaddexp: (_, b, x, __, y) => {
    const gap = distance(b, x, y);
    return [times(b, b.apply("sigmoid", gap)), (t) => b.mul(t, b.apply("sigmoid", b.neg(gap)))];
  },
  sigmoid: (_, b, x, out) => [times(b, b.mul(out, b.apply("sigmoid", b.neg(x))))],

  sin: (_, b, x) => [times(b, b.apply("cos", x))],
  cos: (_, b, x) => [times(b, b.neg(b.apply("sin", x)))],
  tan: (_, b, __, out) => [times(b, onePlusSquare(b, out))],
  sinc: ({ order }, b, x) => [times(b, b.single({ primitive: "sinc", order: order + 1 }, x))],
  asin: (_, b, x) => [over(b, b.apply("sqrt", oneMinusSquare(b, x)))],
  acos: (_, b, x) => [over(b, b.neg(b.apply("sqrt", oneMinusSquare(b, x))))],
  atan: (_, b, x) => [over(b, onePlusSquare(b, x))],
  atan2: (_, b, x, __, y) => {
    const radius = b.add(b.integerPower(x, 2), b.integerPower(y, 2));
    return [times(b, b.div(y, radius)), times(b, b.neg(b.div(x, radius)))];
  },

  sinh: (_, b, x) => [times(b, b.apply("cosh", x))],
  cosh: (_, b, x) => [times(b, b.apply("sinh", x))],
  tanh: (_, b, x) => [times(b, b.apply("sechSquared", x))],
  sechSquared: (_, b, x, out) => [times(b, b.mul(out, b.mul(b.apply("tanh", x), -2)))],
  asinh: (_, b, x) => [over(b, b.apply("sqrt", onePlusSquare(b, x)))],
  acosh: (_, b, x) => [over(b, b.mul(b.apply("sqrt", b.sub(x, 1)), b.apply("sqrt", b.add(x, 1))))],
  atanh: (_, b, x) => [over(b, oneMinusSquare(b, x))],

  erf: (_, b, x) => [times(b, b.mul(gaussian(b, x), 2 / ROOT_PI))],
  erfc: (_, b, x) => [times(b, b.mul(gaussian(b, x), -2 / ROOT_PI))],
  erfInv: (_, b, __, out) => [times(b, b.mul(b.apply("exp", b.integerPower(out, 2)), ROOT_PI / 2))],
  lgamma: (_, b, x) => [times(b, b.single({ primitive: "polygamma", order: 0 }, x))],
  polygamma: ({ order }, b, x) => [
    times(b, b.single({ primitive: "polygamma", order: order + 1 }, x)),
  ],

  sign: flat,
  floor: flat,
  ceil: flat,
  trunc: flat,
  round: flat,
  quotient: flat,
  equal: flat,
  notEqual: flat,
  less: flat,
  lessEqual: flat,
  and: flat,
  or: flat,
  xor: flat,
  not: flat,
  shiftLeft: flat,
  shiftRight: flat,
  stopGradient: flat,
};

/** All of the tangent where low < high, half at a tie, and beyond that none, even of a NaN. */
function winner(b: Builder, low: Atom, high: Atom): Term {
  return (t) => {
    const share = b.select(
      b.apply("equal", low, high),
      { kind: "literal", value: 0.5, type: t.type },
      1,
    );
    return b.select(b.apply("less", high, low), 0, b.mul(t, share));
  };
}

/** y · x^(y − 1). At 0⁰ that is 0 · ∞, and only there may the exponent change: elsewhere it varies. */
function slopeByBase(b: Builder, x: Atom, y: Atom): Atom {
  const lowered = b.sub(y, 1);
  if (y.kind === "literal" && y.value !== 0) return b.mul(y, b.apply("power", x, lowered));
  const isCorner = b.apply("and", b.apply("equal", x, 0), b.apply("equal", y, 0));
  return b.mul(y, b.apply("power", x, b.select(isCorner, 0, lowered)));
}

/** xʸ · log x, which tends to 0 with x. */
function slopeByExponent(b: Builder, x: Atom, out: Atom): Atom {
  return b.mul(out, b.apply("log", b.select(b.apply("equal", x, 0), 1, x)));
}

/** x − y, counting equal infinities as a tie. */
function distance(b: Builder, x: Atom, y: Atom): Atom {
  const gap = b.sub(x, y);
  if ([x, y].some((each) => each.kind === "literal" && Number.isFinite(each.value))) return gap;
  return b.select(b.apply("and", b.apply("equal", x, y), b.apply("notEqual", gap, gap)), 0, gap);
}

function onePlusSquare(b: Builder, x: Atom): Atom {
  return b.add(b.integerPower(x, 2), 1);
}

function oneMinusSquare(b: Builder, x: Atom): Atom {
  return b.mul(b.sub(1, x), b.add(x, 1));
}

function gaussian(b: Builder, x: Atom): Atom {
  return b.apply("exp", b.neg(b.integerPower(x, 2)));
}
