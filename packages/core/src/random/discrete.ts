import type { Builder } from "../ir/builder.ts";
import { type Atom, literal } from "../ir/program.ts";
import { castNumber, isFloat } from "../ir/types.ts";
import { checkChoice, checkOptions, checkShape, type ShapeLike } from "../ops/arguments.ts";
import { broadcastAll, broadcastTo } from "../ops/broadcasting.ts";
import { checkElements } from "../ops/known.ts";
import { asValue, type Tensor, type TensorLike } from "../tensor.ts";
import { fitted, precisionOf, sample, shapeOr } from "./arguments.ts";
import { drawBelow, drawBits, drawUnit } from "./draws.ts";

type IntegerDType = "int32" | "uint32";

interface IntegerOptions {
  /** By default `int32`. */
  readonly dtype?: IntegerDType;
}

/** Uniform `uint32` words. */
export function bits(key: TensorLike, shape: ShapeLike = []): Tensor {
  return sample("random.bits", key, [], ({ name, builder }, [words]) =>
    drawBits(builder, words, checkShape(name, shape)),
  );
}

/**
 * Booleans that are true with probability `p`. The shape is by default that of `p`.
 *
 * @example
 * ```ts
 * import { np, random } from "cotangent";
 *
 * const keep = random.bernoulli(random.key(0), 0.9, [4, 8]);
 * np.where(keep, np.ones([4, 8]).div(0.9), 0).shape; // dropout
 * ```
 */
export function bernoulli(key: TensorLike, p: TensorLike = 0.5, shape?: ShapeLike): Tensor {
  const name = "random.bernoulli";
  checkElements(
    name,
    asValue(name, p),
    "p must be from 0 to 1",
    (chance) => chance >= 0 && chance <= 1,
  );
  return sample(name, key, [p], (scope, [words, chance]) => {
    const type = { shape: shapeOr(scope, shape, [chance]), element: precisionOf(chance) };
    const unit = drawUnit(scope.builder, words, type);
    return scope.builder.apply("less", unit, fitted(scope, chance, type));
  });
}

/**
 * Integers from `minval` up to but not including `maxval`. The bounds broadcast to the shape and
 * are clipped to the dtype. An empty range gives `minval`.
 *
 * @example
 * ```ts
 * import { random } from "cotangent";
 *
 * random.randint(random.key(0), [5], 1, 7).toArray(); // five throws of a die
 * ```
 */
export function randint(
  key: TensorLike,
  shape: ShapeLike,
  minval: TensorLike,
  maxval: TensorLike,
  options?: IntegerOptions,
): Tensor {
  const name = "random.randint";
  const { dtype = "int32" } = checkOptions(name, options, ["dtype"]);
  checkChoice(name, "dtype", dtype, ["int32", "uint32"]);
  const extents = checkShape(name, shape);
  checkElements(name, asValue(name, minval), "minval must be whole", Number.isInteger);
  checkElements(name, asValue(name, maxval), "maxval must be whole", Number.isInteger);
  return sample(name, key, [minval, maxval], (scope, [words, lower, upper]) => {
    const { builder } = scope;
    const [from, to, beyond] = broadcastAll(scope, [
      clipTo(builder, lower, dtype),
      clipTo(builder, upper, dtype),
      exceeds(builder, upper, dtype),
    ]);
    const width = builder.add(
      builder.convert(builder.sub(to, from), "uint32"),
      builder.convert(beyond, "uint32"),
    );
    const span = builder.select(builder.apply("less", from, to), width, 1);
    const offset = drawBelow(builder, words, broadcastTo(scope, span, extents));
    return builder.add(broadcastTo(scope, from, extents), builder.convert(offset, dtype));
  });
}

const GREATEST = { int32: 2 ** 31 - 1, uint32: 2 ** 32 - 1 };

/** Floats saturate by themselves, but one integer type would wrap into the other. */
function clipTo(builder: Builder, bound: Atom, dtype: IntegerDType): Atom {
  const { element } = bound.type;
  if (element === dtype || element === "bool" || isFloat(element))
    return builder.convert(bound, dtype);
  const nonnegative = builder.apply("maximum", bound, 0);
  return builder.convert(builder.apply("minimum", nonnegative, GREATEST.int32), dtype);
}

/** Whether the bound is past the dtype's greatest value, which the range then includes. */
function exceeds(builder: Builder, bound: Atom, dtype: IntegerDType): Atom {
  const { shape, element } = bound.type;
  const past = GREATEST[dtype] + 1;
  // A number is compared here, before a device can round it.
  if (bound.kind === "literal" || castNumber(past, element) !== past) {
    return literal(Number(bound.kind === "literal" && bound.value >= past), {
      shape,
      element: "bool",
    });
  }
  return builder.apply("lessEqual", past, bound);
}
