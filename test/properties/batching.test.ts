import { checkVmap } from "cotangent/testing";
import fc from "fast-check";
import { describe, test } from "vitest";
import { argumentsFor, type Case, instances } from "./cases/case.ts";
import { CASES } from "./cases/index.ts";
import { EFFORT } from "./for-instances.ts";
import { withDerivatives } from "./functions.ts";

/** Each operand is shared, or has the batch along any of its axes. */
function batchedCalls(each: Case) {
  return instances(each).chain((instance) => {
    const axes = instance.operands.map(({ shape }) => fc.option(fc.nat(shape.length), { freq: 3 }));
    const someMapped = fc.tuple(...axes).filter((inAxes) => inAxes.some((axis) => axis !== null));
    return fc.tuple(someMapped, fc.integer({ min: 1, max: 4 })).chain(([inAxes, size]) => {
      const operands = instance.operands.map((operand, at) =>
        inAxes[at] === null
          ? operand
          : { ...operand, shape: operand.shape.toSpliced(inAxes[at], 0, size) },
      );
      return fc.tuple(fc.constant(instance), fc.constant(inAxes), argumentsFor(operands));
    });
  });
}

describe("vmap of a function and of its derivatives matches a loop", () => {
  test.each(CASES)("%s", (_, each) => {
    const property = fc.property(batchedCalls(each), ([{ f }, inAxes, args]) =>
      checkVmap(withDerivatives(each, f), args, { inAxes }),
    );
    fc.assert(property, { numRuns: 5 * EFFORT, includeErrorInReport: true });
  });
});
