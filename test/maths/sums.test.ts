import { cpu } from "cotangent";
import { describe, expect, test } from "vitest";
import { SUM_BOUND, SUMS, sumError, summands } from "../../scripts/accuracy/sums.ts";

// Added in order, a million tenths are already 1% out.
const inputs = summands(1e6);

describe.each(["wasm", "js", "interpreter"] as const)("on %s", (engine) => {
  test.each(Object.entries(SUMS))("a long float32 %s keeps six digits", (_, sum) => {
    for (const data of inputs) expect(sumError(cpu({ engine }), sum, data)).toBeLessThan(SUM_BOUND);
  });
});
