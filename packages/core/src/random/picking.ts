// The equations that pick positions and shuffle.

import type { Builder } from "../ir/builder.ts";
import { type Atom, literal } from "../ir/program.ts";
import { type Shape, sizeOf } from "../ir/shape.ts";
import { checkShape } from "../ops/arguments.ts";
import { broadcastTo } from "../ops/broadcasting.ts";
import { runningSum } from "../ops/lines.ts";
import type { Scope } from "../ops/scope.ts";
import { fitted, precisionOf } from "./arguments.ts";
import { drawBelow, drawBits, drawGumbel, drawUnit, splitInTwo } from "./draws.ts";

export function pickEvenly(
  builder: Builder,
  key: Atom,
  count: number,
  draws: number,
  replace: boolean,
): Atom {
  if (!replace)
    return builder.sliceAxis(shuffle(builder, key, builder.iota([count], 0), 0), 0, 0, draws);
  const span = literal(count, { shape: [draws], element: "uint32" });
  return builder.convert(drawBelow(builder, key, span), "int32");
}

export function pickByWeight(
  scope: Scope,
  key: Atom,
  given: Atom,
  draws: number,
  replace: boolean,
): Atom {
  const { builder } = scope;
  const element = precisionOf(given);
  const weights = builder.convert(builder.apply("stopGradient", given), element);
  if (!replace) return best(scope, key, builder.apply("log", weights), 0, draws);
  const totals = runningSum(builder, weights, 0);
  const total = broadcastTo(scope, builder.sliceAxis(totals, 0, totals.type.shape[0] - 1, 1), [
    draws,
  ]);
  const share = builder.sub(1, drawUnit(builder, key, { shape: [draws], element }));
  return countBelow(builder, totals, builder.mul(total, share));
}

/** How many entries of an ascending vector are below each target, by bisection. The last is not. */
function countBelow(builder: Builder, ascending: Atom, targets: Atom): Atom {
  let count: Atom = literal(0, { shape: targets.type.shape, element: "int32" });
  for (let step = 2 ** (31 - Math.clz32(ascending.type.shape[0])); step >= 1; step /= 2) {
    const entry = builder.gather(ascending, builder.add(count, step - 1), 0);
    count = builder.select(builder.apply("less", entry, targets), builder.add(count, step), count);
  }
  return count;
}

/** With Gumbel noise added, each logit is the greatest with just the probability it stands for. */
export function perturb(scope: Scope, key: Atom, logits: Atom, shape: Shape): Atom {
  const { builder } = scope;
  const type = { shape: checkShape(scope.name, shape), element: precisionOf(logits) };
  const scores = fitted(scope, builder.apply("stopGradient", logits), type);
  return builder.add(drawGumbel(builder, key, type), scores);
}

/** Draws without replacement: the positions of the greatest noisy logits, along a first axis. */
export function best(scope: Scope, key: Atom, logits: Atom, axis: number, draws: number): Atom {
  const { builder } = scope;
  const noisy = perturb(scope, key, logits, logits.type.shape);
  const order = builder.single({ primitive: "argsort", axis }, builder.neg(noisy));
  return builder.moveAxis(builder.sliceAxis(order, axis, 0, draws), axis, 0);
}

/** Sorts by random words, often enough that two elements are unlikely to tie every time. */
export function shuffle(builder: Builder, key: Atom, items: Atom, axis: number): Atom {
  const { shape } = items.type;
  const rounds = Math.ceil((3 * Math.log(Math.max(1, sizeOf(shape)))) / Math.log(2 ** 32 - 1));
  let [rest, shuffled] = [key, items];
  for (let round = 0; round < rounds; round++) {
    const [next, own] = splitInTwo(builder, rest);
    const order = builder.single({ primitive: "argsort", axis }, drawBits(builder, own, shape));
    [rest, shuffled] = [next, builder.gather(shuffled, order, axis)];
  }
  return shuffled;
}
