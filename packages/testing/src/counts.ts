import { describe, fail } from "@cotangent/core";

/** Refuses any of these settings that is not a whole number from `least`. */
export function checkCounts(
  operation: string,
  least: number,
  counts: Record<string, number>,
): void {
  for (const [name, count] of Object.entries(counts)) {
    if (Number.isInteger(count) && count >= least) continue;
    fail(
      "invalid-argument",
      `${operation}: ${name} must be a whole number from ${least}, but is ${describe(count)}.`,
    );
  }
}
