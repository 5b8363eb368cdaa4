import { checkProgram, PRIMITIVES, type Program, programsOf } from "@cotangent/core";
import { observePasses } from "@cotangent/transforms";
import { makeProgram } from "cotangent";
import { expect, test } from "vitest";
import { CASES } from "./cases/index.ts";
import { forInstances } from "./for-instances.ts";
import { withDerivatives } from "./functions.ts";

test("the cases and their derivatives hold every primitive", async () => {
  const missing = new Set(PRIMITIVES);
  const tickOff = (program: Program) => {
    for (const { operation } of program.equations) {
      missing.delete(operation.primitive);
      programsOf(operation).forEach(tickOff);
    }
  };
  // Some primitives live only between two passes.
  observePasses((_, program) => {
    expect(checkProgram(program)).not.toHaveProperty("left");
    tickOff(program);
  });
  for (const [, each] of CASES) {
    await forInstances(each, { runs: 2 }, (f, args) =>
      tickOff(makeProgram(withDerivatives(each, f))(...args)),
    );
  }
  expect([...missing]).toEqual([]);
});
