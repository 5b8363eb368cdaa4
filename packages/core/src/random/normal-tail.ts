// The normal distribution far from its mean, where erf rounds to 1 and so cannot be inverted.

import type { Builder } from "../ir/builder.ts";
import type { Atom } from "../ir/program.ts";
import type { FloatDType } from "./draws.ts";

/** Beyond this many deviations, erf leaves too few distinct values to draw from. */
export const TAIL_START: Record<FloatDType, number> = { float32: 4, float64: 6 };

/** The chance of landing this far past the start of a tail is below 1e-80 of the tail's own. */
const WIDEST = 16;
const FRACTION_DEPTH = 12;
const NEWTON_STEPS = 3;

/** The point below which lies the share `unit` of the mass from `near` to `far`, both in the tail. */
export function tailQuantile(builder: Builder, unit: Atom, near: Atom, far: Atom): Atom {
  const rate = hazard(builder, near);
  /** −log of the chance of passing `near` + `offset`, given that `near` is passed; and its slope. */
  const decay = (offset: Atom) => {
    const slope = hazard(builder, builder.add(near, offset));
    const exponent = builder.mul(offset, builder.add(near, builder.mul(offset, 0.5)));
    return [builder.add(exponent, builder.apply("log", builder.div(slope, rate))), slope];
  };
  const [whole] = decay(builder.apply("minimum", builder.sub(far, near), WIDEST));
  const lost = builder.mul(unit, builder.apply("expm1", builder.neg(whole)));
  const target = builder.neg(builder.apply("log1p", lost));
  // The decay is close to rate · offset + offset² / 2, whose root is the first guess.
  const twice = builder.mul(target, 2);
  const root = builder.apply("sqrt", builder.add(builder.mul(rate, rate), twice));
  let offset = builder.div(twice, builder.add(rate, root));
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const [value, slope] = decay(offset);
    offset = builder.sub(offset, builder.div(builder.sub(value, target), slope));
  }
  return builder.add(near, offset);
}

/** The density over the mass beyond x, by Laplace's continued fraction. */
function hazard(builder: Builder, x: Atom): Atom {
  let rest = x;
  for (let level = FRACTION_DEPTH; level > 0; level--)
    rest = builder.add(x, builder.div(level, rest));
  return rest;
}
