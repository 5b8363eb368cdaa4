// The draws from which every distribution is made. Each takes a key and gives equations.

import type { Builder, Operand } from "../ir/builder.ts";
import { type Atom, literal } from "../ir/program.ts";
import type { Shape } from "../ir/shape.ts";
import { castNumber } from "../ir/types.ts";
import { type Block, blocks } from "./threefry.ts";

export type FloatDType = "float32" | "float64";

export interface FloatType {
  readonly shape: Shape;
  readonly element: FloatDType;
}

/** `epsilon` is the gap between 1 and the next float. */
export const FLOATS: Record<FloatDType, { epsilon: number; leastNormal: number; largest: number }> =
  {
    float32: { epsilon: 2 ** -23, leastNormal: 2 ** -126, largest: (2 - 2 ** -23) * 2 ** 127 },
    float64: { epsilon: 2 ** -52, leastNormal: 2 ** -1022, largest: Number.MAX_VALUE },
  };

/** Blocks as keys, whose two words lie along a new last axis. */
export function keysOf(builder: Builder, block: Block<Atom>): Atom {
  const { shape } = block[0].type;
  const columns = block.map((word) => builder.reshape(word, [...shape, 1]));
  return builder.concatenate(columns, shape.length);
}

/** The two keys that `split` gives. */
export function splitInTwo(builder: Builder, key: Atom): Atom[] {
  const keys = keysOf(builder, blocks(builder, key, [2]));
  return [0, 1].map((row) => builder.reshape(builder.sliceAxis(keys, 0, row, 1), [2]));
}

export function drawBits(builder: Builder, key: Atom, shape: Shape): Atom {
  return builder.apply("xor", ...blocks(builder, key, shape));
}

/** The multiples of epsilon in [0, 1), all equally likely. */
export function drawUnit(builder: Builder, key: Atom, { shape, element }: FloatType): Atom {
  // What is left after the shift fits int32, which machines convert faster than uint32.
  const leading = (word: Atom, count: number) =>
    builder.convert(
      builder.convert(builder.apply("shiftRight", word, 32 - count), "int32"),
      element,
    );
  if (element === "float32") {
    return builder.mul(leading(drawBits(builder, key, shape), 23), 2 ** -23);
  }
  const [high, low] = blocks(builder, key, shape);
  const fraction = builder.mul(leading(low, 20), 2 ** -20);
  return builder.mul(builder.add(builder.convert(high, element), fraction), 2 ** -32);
}

/** Bounds that are atoms have the type of the result. */
export function drawBetween(
  builder: Builder,
  key: Atom,
  type: FloatType,
  lower: Operand,
  upper: Operand,
): Atom {
  const [from, to] = [lower, upper].map((bound) =>
    typeof bound === "number" ? literal(bound, type) : bound,
  );
  const unit = drawUnit(builder, key, type);
  if (from.kind === "literal" && to.kind === "literal" && from.value <= to.value) {
    if (from.value === 0 && to.value === 1) return unit;
    return builder.add(builder.mul(unit, castNumber(to.value - from.value, type.element)), from);
  }
  const scaled = builder.add(builder.mul(unit, builder.sub(to, from)), from);
  // A select, since `maximum` would halve the derivative wherever the draw is exactly `from`.
  return builder.select(builder.apply("less", scaled, from), from, scaled);
}

/** In (0, 1), so that its logarithm is finite. */
export function drawPositive(builder: Builder, key: Atom, type: FloatType): Atom {
  return drawBetween(builder, key, type, FLOATS[type.element].leastNormal, 1);
}

/** In (−1, 1). */
export function drawSigned(builder: Builder, key: Atom, type: FloatType): Atom {
  return drawBetween(builder, key, type, FLOATS[type.element].epsilon / 2 - 1, 1);
}

export function drawGumbel(builder: Builder, key: Atom, type: FloatType): Atom {
  const minusLog = (x: Atom) => builder.neg(builder.apply("log", x));
  return minusLog(minusLog(drawPositive(builder, key, type)));
}

/**
 * A `uint32` below each `span`, where a span of 0 stands for 2³². Two words are reduced as one
 * number of 64 bits, in arithmetic that wraps just as JAX's does.
 */
export function drawBelow(builder: Builder, key: Atom, span: Atom): Atom {
  const reduce = (x: Operand) => builder.apply("remainder", x, span);
  const [high, low] = splitInTwo(builder, key).map((half) =>
    reduce(drawBits(builder, half, span.type.shape)),
  );
  const root = reduce(2 ** 16);
  return reduce(builder.add(builder.mul(high, reduce(builder.mul(root, root))), low));
}
