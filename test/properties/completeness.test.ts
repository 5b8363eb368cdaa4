import { PRIMITIVES, type Program, programsOf } from "@cotangent/core";
import { jacfwd, makeProgram } from "cotangent";
import { expect, test } from "vitest";
import { CASES } from "./cases/index.ts";
import { forInstances } from "./for-instances.ts";
import { withDerivatives } from "./functions.ts";

function primitivesOf({ equations }: Program): string[] {
  return equations.flatMap(({ operation }) => [
    operation.primitive,
    ...programsOf(operation).flatMap(primitivesOf),
  ]);
}

test("the cases and their derivatives hold every primitive", async () => {
  const seen = new Set<string>();
  for (const [, each] of CASES) {
    await forInstances(each, { runs: 2 }, (f, args) => {
      for (const name of primitivesOf(makeProgram(withDerivatives(each, f))(...args)))
        seen.add(name);
    });
  }
  expect(PRIMITIVES.filter((name) => !seen.has(name))).toEqual([]);
});
