// Where the windows of a convolution or a pooling lie.

import { fail } from "../../errors.ts";
import type { Builder } from "../../ir/builder.ts";
import type { Atom, Windowing } from "../../ir/program.ts";
import { type Axes, range, type Shape } from "../../ir/shape.ts";
import { checkInteger, checkShape, describe } from "../../ops/arguments.ts";

export type Margin = readonly [before: number, after: number];

/**
 * "VALID" adds nothing. "SAME" adds enough for ⌈extent / stride⌉ windows, with any odd one after;
 * "SAME_LOWER" puts it before. A pair for each axis says how much, and a negative amount crops.
 */
export type Padding = "VALID" | "SAME" | "SAME_LOWER" | readonly Margin[];

/** One positive whole number for each of `count` axes. With none given, they are all 1. */
export function checkSteps(
  name: string,
  role: string,
  count: number,
  steps: readonly number[] = range(count).fill(1),
): number[] {
  if (Array.isArray(steps) && steps.length === count) {
    return Array.from(steps, (step) => checkInteger(name, `each of ${role}`, step, 1));
  }
  return fail(
    "invalid-argument",
    `${name}: ${role} must be a list of ${count} whole numbers, but got ${describe(steps)}.`,
  );
}

/** How far elements reach when they stand this far apart. */
export function dilated(extent: number, dilation: number): number {
  return extent === 0 ? 0 : (extent - 1) * dilation + 1;
}

/** The margins of each windowed axis of a tensor of this shape. */
export function marginsOf(
  name: string,
  padding: Padding,
  shape: Shape,
  { axes, sizes, steps, dilations }: Windowing,
): Margin[] {
  if (padding === "VALID") return axes.map(() => [0, 0]);
  if (padding !== "SAME" && padding !== "SAME_LOWER")
    return checkMargins(name, padding, axes.length);
  return axes.map((axis, at) => {
    const lastStart = (Math.ceil(shape[axis] / steps[at]) - 1) * steps[at];
    const total = Math.max(lastStart + dilated(sizes[at], dilations[at]) - shape[axis], 0);
    const before = padding === "SAME" ? Math.floor(total / 2) : Math.ceil(total / 2);
    return [before, total - before];
  });
}

function checkMargins(name: string, padding: readonly Margin[], count: number): Margin[] {
  const isPair = (margin: Margin) =>
    Array.isArray(margin) && margin.length === 2 && margin.every(Number.isSafeInteger);
  if (Array.isArray(padding) && padding.length === count && [...padding].every(isPair))
    return padding;
  return fail(
    "invalid-argument",
    `${name}: the padding must be "VALID", "SAME", "SAME_LOWER" or ${count} pairs [before, after] ` +
      `of whole numbers, but got ${describe(padding)}.`,
  );
}

/** Spreads the elements of these axes apart, and adds margins. What is added is zero. */
export function padAxes(
  name: string,
  builder: Builder,
  x: Atom,
  axes: Axes,
  margins: readonly Margin[],
  spacings: readonly number[] = [],
): Atom {
  const plan = x.type.shape.map((extent, axis) => {
    const [before, after] = margins[axes.indexOf(axis)] ?? [0, 0];
    const step = spacings[axes.indexOf(axis)] ?? 1;
    const length = before + dilated(extent, step) + after;
    if (length < 0) {
      fail(
        "shape-mismatch",
        `${name}: the padding [${before}, ${after}] crops more than axis ${axis} holds.`,
      );
    }
    const first = Math.max(Math.ceil(-before / step), 0);
    const end = Math.min(Math.ceil((length - before) / step), extent);
    const kept = Math.max(end - first, 0);
    return kept === 0
      ? { length, step, kept, first: 0, start: 0 }
      : { length, step, kept, first, start: before + first * step };
  });
  const field = (key: keyof (typeof plan)[number]) => plan.map((axis) => axis[key]);
  const cropped = builder.slice(x, field("kept"), {
    starts: field("first"),
    steps: plan.map(() => 1),
  });
  if (plan.every(({ length, kept }) => length === kept)) return cropped;
  return builder.embed(cropped, checkShape(name, field("length")), {
    starts: field("start"),
    steps: field("step"),
  });
}
