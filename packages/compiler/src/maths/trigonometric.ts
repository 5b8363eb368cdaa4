import {
  abs,
  call,
  copySign,
  div,
  eq,
  gt,
  lt,
  mul,
  mulAdd,
  nearest,
  rarely,
  type Scalar,
  select,
  sub,
} from "../kernel/scalar.ts";
import { formatOf, oddSeries, polynomial, wrap } from "./float.ts";
import { type Angle, reduceHugeAngle } from "./huge-angle.ts";

export interface SineAndCosine {
  readonly sine: Scalar;
  readonly cosine: Scalar;
}

export function sin(x: Scalar): Scalar {
  return oddCircular("sin", x, (angle) => evaluate(angle).sine);
}

export function cos(x: Scalar): Scalar {
  return circular("cos", x, (angle) => evaluate(angle).cosine);
}

export function tan(x: Scalar): Scalar {
  return oddCircular("tan", x, ({ quarters, rest }) => {
    const tangent = oddSeries(rest, formatOf(x).tan);
    return select(eq(wrap(quarters, 2), 0), tangent, div(-1, tangent));
  });
}

/** sin(πx) / π and cos(πx) / π. Reducing x is exact, so each is zero just where it should be. */
export function halfTurns(x: Scalar): SineAndCosine {
  const format = formatOf(x);
  const wrapped = wrap(x, 2);
  const quarters = nearest(mul(wrapped, 2));
  const rest = mulAdd(quarters, -0.5, wrapped);
  const square = mul(mul(rest, rest), Math.PI ** 2);
  return rotate(quarters, {
    sine: oddSeries(rest, format.sin, square),
    cosine: mul(polynomial(square, [1, ...format.cos]), 1 / Math.PI),
  });
}

/** π cot πx. Around its zeros the series would cancel, so there it is −π tan of the distance. */
export function cotangentOfHalfTurns(x: Scalar): Scalar {
  const wrapped = wrap(x, 1);
  const isNearPole = lt(abs(wrapped), 0.375);
  const rest = select(isNearPole, wrapped, sub(wrapped, copySign(0.5, wrapped)));
  const series = mulAdd(rest, polynomial(mul(rest, rest), formatOf(x).cot), div(1, rest));
  return select(isNearPole, series, div(-(Math.PI ** 2), series));
}

function circular(name: string, x: Scalar, formula: (angle: Angle) => Scalar): Scalar {
  const ofHuge = (y: Scalar) => select(eq(abs(y), Infinity), NaN, formula(reduceHugeAngle(y)));
  const huge = call(`${name}OfHuge`, ofHuge, x);
  return rarely(gt(abs(x), formatOf(x).angleLimit), huge, formula(reduceAngle(x)));
}

/** Sums lose the sign of a zero, which an odd function must keep. */
function oddCircular(name: string, x: Scalar, formula: (angle: Angle) => Scalar): Scalar {
  return select(eq(x, 0), x, circular(name, x, formula));
}

/** Cody and Waite's reduction: π/2 comes in parts so short that their multiples are exact. */
function reduceAngle(x: Scalar): Angle {
  const quarters = nearest(mul(x, 2 / Math.PI));
  const rest = formatOf(x).halfPi.reduce((left, part) => mulAdd(quarters, -part, left), x);
  return { quarters, rest };
}

function evaluate({ quarters, rest }: Angle): SineAndCosine {
  const format = formatOf(rest);
  return rotate(quarters, {
    sine: oddSeries(rest, format.sin),
    cosine: polynomial(mul(rest, rest), [1, ...format.cos]),
  });
}

/** Adds whole quarter turns. Their sine and cosine are 0 or ±1, and multiplying beats selecting. */
function rotate(quarters: Scalar, { sine, cosine }: SineAndCosine): SineAndCosine {
  const wrapped = mulAdd(nearest(mul(quarters, 0.25)), -4, quarters);
  const along = sub(1, abs(wrapped));
  const across = mulAdd(wrapped, along, wrapped);
  return {
    sine: mulAdd(along, sine, mul(across, cosine)),
    cosine: sub(mul(along, cosine), mul(across, sine)),
  };
}
