import { checkOptions, fail, range, type Shape } from "@cotangent/core";
import type { Arbitrary } from "fast-check";
import { checkCounts } from "../counts.ts";
import { fastCheck } from "../fast-check.ts";

export interface ShapeOptions {
  /** Default 0. */
  readonly minRank?: number;
  /** Default 3, or `minRank` if that is more. */
  readonly maxRank?: number;
  /** Default 1. Give 0 for empty tensors too. */
  readonly minExtent?: number;
  /** Default 5, or `minExtent` if that is more. */
  readonly maxExtent?: number;
}

/** Shapes, which shrink to fewer and shorter axes. */
export function shape(options: ShapeOptions = {}): Arbitrary<number[]> {
  const fc = fastCheck();
  checkOptions("arb.shape", options, ["minRank", "maxRank", "minExtent", "maxExtent"]);
  const { minRank = 0, minExtent = 1 } = options;
  const { maxRank = Math.max(minRank, 3), maxExtent = Math.max(minExtent, 5) } = options;
  checkBounds("Rank", minRank, maxRank);
  checkBounds("Extent", minExtent, maxExtent);
  const extent = fc.integer({ min: minExtent, max: maxExtent });
  return fc.array(extent, { minLength: minRank, maxLength: maxRank, size: "max" });
}

/** Lists of `count` shapes that broadcast together. The options bound the shape that they make. */
export function broadcastableShapes(count = 2, options: ShapeOptions = {}): Arbitrary<number[][]> {
  const fc = fastCheck();
  checkCounts("arb.broadcastableShapes", 1, { count });
  const wholes = shape(options);
  const { minRank = 0, maxRank = Math.max(minRank, 3) } = options;
  const squashes = fc.array(fc.nat(3), { minLength: maxRank, maxLength: maxRank });
  const part = fc.record({ dropped: fc.nat(2 * maxRank), squashes });
  const derive = (whole: Shape, dropped: number, squashed: readonly number[]) =>
    whole
      .map((extent, axis) => (squashed[axis] === 3 ? 1 : extent))
      .slice(Math.min(Math.max(dropped - maxRank, 0), whole.length - minRank));
  return fc
    .tuple(wholes, fc.tuple(...range(count).map(() => part)))
    .map(([whole, parts]) =>
      parts.map(({ dropped, squashes }) => derive(whole, dropped, squashes)),
    );
}

function checkBounds(name: string, min: number, max: number): void {
  if (Number.isInteger(min) && Number.isInteger(max) && 0 <= min && min <= max) return;
  fail(
    "invalid-argument",
    `arb.shape: expected whole numbers with 0 ≤ min${name} ≤ max${name}, but got ${min} and ${max}.`,
  );
}
