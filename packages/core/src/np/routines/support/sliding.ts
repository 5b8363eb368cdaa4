// Dot products of one vector with the windows of another.

import { fail } from "../../../errors.ts";
import type { Builder } from "../../../ir/builder.ts";
import { type Atom, literal } from "../../../ir/program.ts";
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
  const after = overlap === "same" ? size - 1 - before : before;
  const inside = builder.dot(windowsOf(builder, signal, size), taps, {
    left: [0, 1],
    right: [1],
    output: [0],
  });
  if (before + after === 0) return inside;
  const [head, tail] = [0, signal.type.shape[0] - size + 1].map((start) =>
    builder.sliceAxis(signal, 0, start, size - 1),
  );
  const parts = [overhang(builder, head, taps, before, 0), inside];
  if (after > 0) parts.push(overhang(builder, tail, taps, 0, after));
  return builder.concatenate(parts, 0);
}

/** Where taps reach past the signal's end they are left out, since a zero would not cancel ∞. */
function overhang(builder: Builder, end: Atom, taps: Atom, before: number, after: number): Atom {
  const slid = (x: Atom) =>
    windowsOf(builder, padVector(builder, x, before, after), taps.type.shape[0]);
  const overlaps = builder.apply("notEqual", slid(literal(1, end.type)), 0);
  const met = builder.select(overlaps, builder.broadcast(taps, overlaps.type.shape, [1]), 0);
  return builder.reduce("add", builder.mul(slid(end), met), [1]);
}

function windowsOf(builder: Builder, x: Atom, size: number): Atom {
  return builder.single(
    { primitive: "windows", axes: [0], sizes: [size], steps: [1], dilations: [1] },
    x,
  );
}
