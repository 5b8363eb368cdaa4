// Picking among alternatives, and putting them in a random order.

import { fail } from "../errors.ts";
import { sameShape, showShape, sizeOf } from "../ir/shape.ts";
import { showType } from "../ir/types.ts";
import {
  checkAxis,
  checkFlag,
  checkInteger,
  checkOptions,
  checkShape,
  type ShapeLike,
} from "../ops/arguments.ts";
import { checkElements, isKnown, knownElements } from "../ops/known.ts";
import { takePositions } from "../ops/lines.ts";
import { argmax } from "../ops/reductions.ts";
import { readValue } from "../runtime/read.ts";
import { asValue, type Tensor, type TensorLike } from "../tensor.ts";
import { sample } from "./arguments.ts";
import { best, perturb, pickByWeight, pickEvenly, shuffle } from "./picking.ts";

interface CategoricalOptions {
  /** By default that of the logits without `axis`. Leading axes beyond those hold repeated draws. */
  readonly shape?: ShapeLike;
  /** If false, the repeated draws from one distribution all differ. */
  readonly replace?: boolean;
}

interface PermutationOptions {
  /** Whether each vector along the axis gets an order of its own. */
  readonly independent?: boolean;
}

interface ChoiceOptions {
  /** If false, no entry is picked twice. */
  readonly replace?: boolean;
  /** A weight for each entry. They need not sum to 1. */
  readonly p?: TensorLike;
  readonly axis?: number;
}

/**
 * Positions along `axis`, drawn with the probabilities `softmax(logits)`.
 *
 * @example
 * ```ts
 * import { np, random } from "cotangent";
 *
 * random.categorical(random.key(0), np.log([0.1, 0.2, 0.7]), -1, { shape: [5] }).shape; // [5]
 * ```
 */
export function categorical(
  key: TensorLike,
  logits: TensorLike,
  axis = -1,
  options?: CategoricalOptions,
): Tensor {
  const name = "random.categorical";
  const { shape: requested, replace = true } = checkOptions(name, options, ["shape", "replace"]);
  checkFlag(name, "replace", replace);
  return sample(name, key, [logits], (scope, [words, scores]) => {
    const along = checkAxis(name, axis, scores.type);
    const count = scores.type.shape[along];
    const batch = scores.type.shape.toSpliced(along, 1);
    const shape = requested === undefined ? batch : checkShape(name, requested);
    const added = shape.length - batch.length;
    const fits = (extent: number, at: number) =>
      extent === shape[added + at] || (replace && extent === 1);
    if (added < 0 || !batch.every(fits)) {
      fail(
        "shape-mismatch",
        `${name}: the shape ${showShape(shape)} must end with ${showShape(batch)}, which is that ` +
          `of the logits, ${showType(scores.type)}, without axis ${along}.`,
      );
    }
    const draws = sizeOf(shape.slice(0, added));
    checkEnough(name, count, draws, replace);
    if (!replace) return scope.builder.reshape(best(scope, words, scores, along, draws), shape);
    const noisy = perturb(scope, words, scores, shape.toSpliced(added + along, 0, count));
    return argmax(scope, noisy, added + along);
  });
}

/**
 * A tensor shuffled along an axis, or for a number n, the integers below n in a random order.
 *
 * @example
 * ```ts
 * import { random } from "cotangent";
 *
 * random.permutation(random.key(0), 5).toArray(); // each of 0 to 4, once
 * ```
 */
export function permutation(
  key: TensorLike,
  x: TensorLike,
  axis = 0,
  options?: PermutationOptions,
): Tensor {
  const name = "random.permutation";
  const { independent = false } = checkOptions(name, options, ["independent"]);
  checkFlag(name, "independent", independent);
  const count = countOf(name, x);
  return sample(name, key, [x], ({ builder }, [words, given]) => {
    const items = count === undefined ? given : builder.iota([count], 0);
    const along = checkAxis(name, axis, items.type);
    if (independent || items.type.shape.length === 1) return shuffle(builder, words, items, along);
    const order = shuffle(builder, words, builder.iota([items.type.shape[along]], 0), 0);
    return takePositions(builder, items, order, along);
  });
}

/** Entries of a tensor along an axis, or for a number n, integers below n. They fill `shape`. */
export function choice(
  key: TensorLike,
  a: TensorLike,
  shape: ShapeLike = [],
  options?: ChoiceOptions,
): Tensor {
  const name = "random.choice";
  const { replace = true, p, axis = 0 } = checkOptions(name, options, ["replace", "p", "axis"]);
  checkFlag(name, "replace", replace);
  const extents = checkShape(name, shape);
  const known = countOf(name, a);
  if (p !== undefined) checkWeights(name, p, sizeOf(extents), replace);
  return sample(name, key, p === undefined ? [a] : [a, p], (scope, [words, items, weights]) => {
    const { builder } = scope;
    const along = checkAxis(name, axis, items.type, Math.max(1, items.type.shape.length));
    const [count, draws] = [known ?? items.type.shape[along], sizeOf(extents)];
    checkEnough(name, count, draws, replace);
    if (weights !== undefined && !sameShape(weights.type.shape, [count])) {
      fail(
        "shape-mismatch",
        `${name}: p must hold one weight for each of ${count} entries, but is ${showType(weights.type)}.`,
      );
    }
    const positions =
      weights === undefined || draws === 0
        ? pickEvenly(builder, words, count, draws, replace)
        : pickByWeight(scope, words, weights, draws, replace);
    if (known !== undefined) return builder.reshape(positions, extents);
    const picked = takePositions(builder, items, positions, along);
    return builder.reshape(picked, items.type.shape.toSpliced(along, 1, ...extents));
  });
}

/** The number that a scalar stands for. It sets a shape, so it must be known. */
function countOf(name: string, x: TensorLike): number | undefined {
  const value = asValue(name, x);
  if (value.type.shape.length > 0) return undefined;
  const count =
    knownElements(value)?.[0] ??
    fail(
      "traced-read",
      `${name}: a count must be a JavaScript number. Under jit, name it in staticArgnums.`,
    );
  return checkShape(name, checkInteger(name, "the count", count, 0))[0];
}

function checkWeights(name: string, p: TensorLike, draws: number, replace: boolean): void {
  const weights = asValue(name, p);
  checkElements(
    name,
    weights,
    "p must be from 0 up, and finite",
    (each) => each >= 0 && each < Infinity,
  );
  if (!isKnown(weights)) return;
  const possible = readValue(name, weights).data.filter((weight) => weight > 0).length;
  checkEnough(name, possible, draws, replace, "entries of positive weight");
}

function checkEnough(
  name: string,
  count: number,
  draws: number,
  replace: boolean,
  what = "entries",
): void {
  if (draws <= count || (replace && count > 0)) return;
  const manner = count === 0 ? "" : " without replacement. Draw fewer, or set replace to true";
  fail("invalid-argument", `${name}: cannot draw ${draws} from ${count} ${what}${manner}.`);
}
