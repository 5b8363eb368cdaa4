// Dot products of one vector with the windows of another.

import { fail } from "../../../errors.ts";
import type { Builder } from "../../../ir/builder.ts";
import type { Atom } from "../../../ir/program.ts";
import { padVector, reverse } from "../../../ops/lines.ts";
import { floatOf, promote } from "../../../ops/promotion.ts";
import { type Scope, showOperands } from "../../../ops/scope.ts";
import { checkRank } from "./operands.ts";

export type Overlap = "full" | "same" | "valid";

export function convolveVectors(scope: Scope, x: Atom, y: Atom, overlap: Overlap): Atom {
  const { signal, taps } = longerFirst(scope, x, y);
  return slide(scope.builder, signal, reverse(scope.builder, taps, [0]), overlap);
}

export function correlateVectors(scope: Scope, x: Atom, y: Atom, overlap: Overlap): Atom {
  const { signal, taps, isSwapped } = longerFirst(scope, x, y);
  return reverse(scope.builder, slide(scope.builder, signal, taps, overlap), isSwapped ? [0] : []);
}

function longerFirst(scope: Scope, ...operands: [Atom, Atom]) {
  const [first, second] = operands.map(
    (each) => checkRank(scope, "each operand", each, 1).type.shape[0],
  );
  if (first === 0 || second === 0) {
    fail(
      "shape-mismatch",
      `${scope.name}: neither vector may be empty, but got ${showOperands(operands)}.`,
    );
  }
  const isSwapped = first < second;
  const [signal, taps] = promote(scope, isSwapped ? operands.toReversed() : operands, floatOf);
  return { signal, taps, isSwapped };
}

function slide(builder: Builder, signal: Atom, taps: Atom, overlap: Overlap): Atom {
  const [size] = taps.type.shape;
  const before = { full: size - 1, same: size >> 1, valid: 0 }[overlap];
  const padded = padVector(
    builder,
    signal,
    before,
    overlap === "same" ? size - 1 - before : before,
  );
  const windows = builder.single(
    { primitive: "windows", axes: [0], sizes: [size], steps: [1], dilations: [1] },
    padded,
  );
  return builder.dot(windows, taps, { left: [0, 1], right: [1], output: [0] });
}
