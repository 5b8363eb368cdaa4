import type { Tensor } from "cotangent";
import fc from "fast-check";
import { argumentsFor, type Case, type Instance, instances, type Operand } from "./cases/case.ts";

/** `RUNS=20 npx vitest run test/properties` draws twenty times as many cases as CI does. */
export const EFFORT = Number(process.env.RUNS ?? 1);

interface Options {
  runs: number;
  /** Changes the operands before their elements are drawn. */
  vary?: (operand: Operand) => Operand;
}

export function forInstances(
  each: Case,
  { runs, vary = (operand) => operand }: Options,
  check: (f: Instance["f"], args: Tensor[]) => void | Promise<void>,
): Promise<void> {
  const calls = instances(each).chain((instance) =>
    fc.tuple(fc.constant(instance), argumentsFor(instance.operands.map(vary))),
  );
  const property = fc.asyncProperty(calls, async ([{ f }, args]) => void (await check(f, args)));
  return fc.assert(property, { numRuns: runs * EFFORT, includeErrorInReport: true });
}
