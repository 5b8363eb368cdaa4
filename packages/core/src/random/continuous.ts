import { fail } from "../errors.ts";
import type { Builder } from "../ir/builder.ts";
import type { Atom } from "../ir/program.ts";
import { checkOptions, type ShapeLike } from "../ops/arguments.ts";
import { broadcastAll, broadcastTo } from "../ops/broadcasting.ts";
import { isKnown, knownElements } from "../ops/known.ts";
import { perform, type Scope } from "../ops/scope.ts";
import { asValue, type Tensor, type TensorLike } from "../tensor.ts";
import { fitted, floatType, sample, shapeOr } from "./arguments.ts";
import {
  drawBetween,
  drawGumbel,
  drawPositive,
  drawSigned,
  drawUnit,
  FLOATS,
  type FloatDType,
  type FloatType,
} from "./draws.ts";
import { TAIL_START, tailQuantile } from "./normal-tail.ts";

interface FloatOptions {
  /** By default `float32`. The two dtypes give unrelated numbers for one key. */
  readonly dtype?: FloatDType;
}

interface UniformOptions extends FloatOptions {
  readonly minval?: TensorLike;
  readonly maxval?: TensorLike;
}

/** Draws a tensor of this shape, by default a scalar. */
type Distribution = (key: TensorLike, shape?: ShapeLike, options?: FloatOptions) => Tensor;

function distribution(
  name: string,
  draw: (builder: Builder, key: Atom, type: FloatType) => Atom,
): Distribution {
  return (key, shape = [], options) => {
    const type = floatType(name, shape, checkOptions(name, options, ["dtype"]).dtype);
    return sample(name, key, [], ({ builder }, [words]) => draw(builder, words, type));
  };
}

/**
 * Uniform from `minval` up to `maxval`, by default [0, 1). The bounds broadcast to the shape, and
 * the result is differentiable in them.
 *
 * @example
 * ```ts
 * import { random } from "cotangent";
 *
 * random.uniform(random.key(0), [2, 3], { minval: -1, maxval: 1 }).dtype; // "float32"
 * ```
 */
export function uniform(key: TensorLike, shape: ShapeLike = [], options?: UniformOptions): Tensor {
  const name = "random.uniform";
  const {
    dtype,
    minval = 0,
    maxval = 1,
  } = checkOptions(name, options, ["dtype", "minval", "maxval"]);
  const type = floatType(name, shape, dtype);
  return sample(name, key, [minval, maxval], (scope, [words, lower, upper]) =>
    drawBetween(scope.builder, words, type, fitted(scope, lower, type), fitted(scope, upper, type)),
  );
}

/**
 * Normal, with mean 0 and variance 1.
 *
 * @example
 * ```ts
 * import { random } from "cotangent";
 *
 * random.normal(random.key(0), [1000]).mul(0.1).add(5).mean().item(); // about 5
 * ```
 */
export const normal: Distribution = distribution("random.normal", (builder, key, type) =>
  normalQuantile(builder, drawSigned(builder, key, type)),
);

/** The standard normal, kept strictly between two bounds. The shape is by default theirs. */
export function truncatedNormal(
  key: TensorLike,
  lower: TensorLike,
  upper: TensorLike,
  shape?: ShapeLike,
  options?: FloatOptions,
): Tensor {
  const name = "random.truncatedNormal";
  const { dtype } = checkOptions(name, options, ["dtype"]);
  checkBounds(name, [lower, upper]);
  return sample(name, key, [lower, upper], (scope, [words, ...given]) => {
    const { builder } = scope;
    const type = floatType(name, shapeOr(scope, shape, given), dtype);

    const spread = (x: Atom) => broadcastTo(scope, x, type.shape);
    const bounds = given.map((bound) => builder.convert(bound, type.element));
    const central = drawCentral(scope, words, type, bounds);
    const drawn = mayLieInTail(bounds, type)
      ? withTails(builder, drawUnit(builder, words, type), bounds.map(spread), central, type)
      : central;
    const least = spread(nextFloat(builder, bounds[0], type.element, 1));
    const most = spread(nextFloat(builder, bounds[1], type.element, -1));
    return builder.apply("minimum", builder.apply("maximum", drawn, least), most);
  });
}

function drawCentral(scope: Scope, key: Atom, type: FloatType, bounds: readonly Atom[]): Atom {
  const { builder } = scope;
  const [from, to] = bounds.map((x) =>
    broadcastTo(scope, builder.apply("erf", builder.div(x, Math.SQRT2)), type.shape),
  );
  // A draw that rounds to ±1 would be infinite.
  const limit = 1 - FLOATS[type.element].epsilon / 2;
  const signed = builder.apply("minimum", drawBetween(builder, key, type, from, to), limit);
  return normalQuantile(builder, builder.apply("maximum", signed, -limit));
}

function mayLieInTail([lower, upper]: readonly Atom[], { element }: FloatType): boolean {
  const mayPass = (bound: Atom, side: 1 | -1) =>
    bound.kind !== "literal" || side * bound.value > TAIL_START[element];
  return mayPass(lower, 1) || mayPass(upper, -1);
}

/** Replaces the draws whose whole interval lies in a tail. The left tail mirrors the right. */
function withTails(
  builder: Builder,
  unit: Atom,
  [lower, upper]: readonly Atom[],
  central: Atom,
  { element }: FloatType,
): Atom {
  const start = TAIL_START[element];
  const isLeft = builder.apply("less", upper, 0);
  const mirrored = (left: Atom, right: Atom) => builder.select(isLeft, builder.neg(left), right);
  const [near, far] = [mirrored(upper, lower), mirrored(lower, upper)];
  const isTail = builder.apply("less", start, near);
  const [from, to] = [near, far].map((bound) => builder.select(isTail, bound, start));
  const drawn = tailQuantile(builder, unit, from, to);
  return builder.select(isTail, mirrored(drawn, drawn), central);
}

/** Refuses bounds that are known to leave nothing between them. */
function checkBounds(name: string, bounds: readonly TensorLike[]): void {
  const values = bounds.map((bound) => asValue(name, bound));
  if (!values.every(isKnown)) return;
  const [lower, upper] = perform(name, values, broadcastAll).map(knownElements);
  // A default backend with a device may have broadcast them there.
  if (lower === undefined || upper === undefined) return;
  for (let at = 0; at < Math.max(lower.length, upper.length); at++) {
    const [left, right] = [lower[at % lower.length], upper[at % upper.length]];
    if (left < right || left === undefined || right === undefined) continue;
    fail("invalid-argument", `${name}: lower must be below upper, but got ${left} and ${right}.`);
  }
}

/** Exponential, with mean 1. */
export const exponential: Distribution = distribution("random.exponential", (builder, key, type) =>
  builder.neg(builder.apply("log1p", builder.neg(drawUnit(builder, key, type)))),
);

/** The standard Gumbel distribution of maxima. */
export const gumbel: Distribution = distribution("random.gumbel", drawGumbel);

/** Laplace's distribution, with density e^−|x| / 2. */
export const laplace: Distribution = distribution("random.laplace", (builder, key, type) => {
  const signed = drawSigned(builder, key, type);
  const size = builder.apply("log1p", builder.neg(builder.apply("abs", signed)));
  return builder.mul(builder.apply("sign", signed), size);
});

/** The standard logistic distribution. */
export const logistic: Distribution = distribution("random.logistic", (builder, key, type) => {
  const chance = drawPositive(builder, key, type);
  return builder.sub(builder.apply("log", chance), builder.apply("log1p", builder.neg(chance)));
});

/** The standard Cauchy distribution. */
export const cauchy: Distribution = distribution("random.cauchy", (builder, key, type) => {
  const chance = drawBetween(builder, key, type, FLOATS[type.element].epsilon, 1);
  return builder.apply("tan", builder.mul(builder.sub(chance, 0.5), Math.PI));
});

/** The normal quantile of (signed + 1) / 2. */
function normalQuantile(builder: Builder, signed: Atom): Atom {
  return builder.mul(builder.apply("erfInv", signed), Math.SQRT2);
}

/** The neighbour of x in this direction, as a constant. A step of just over half a gap rounds to it. */
function nextFloat(builder: Builder, x: Atom, dtype: FloatDType, direction: 1 | -1): Atom {
  const { epsilon, leastNormal, largest } = FLOATS[dtype];
  const fixed = builder.apply("stopGradient", x);
  const size = builder.apply("minimum", builder.apply("abs", fixed), largest);
  const step = builder.apply(
    "maximum",
    builder.mul(size, (epsilon / 2) * (1 + epsilon)),
    leastNormal,
  );
  const moved = builder.add(fixed, builder.mul(step, direction));
  return builder.apply(direction === 1 ? "maximum" : "minimum", moved, -direction * largest);
}
