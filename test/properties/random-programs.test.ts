import { cpu } from "cotangent";
import fc from "fast-check";
import { expect, test } from "vitest";
import { judge, Tally, trials } from "../../scripts/fuzz/judge.ts";
import { testGpu } from "../support/webgpu.ts";
import { EFFORT } from "./for-instances.ts";

const gpu = await testGpu();
const engines = [cpu({ engine: "wasm", threads: 2 }), cpu({ engine: "js" })];

async function fuzz(programs, backends, count: number): Promise<Tally> {
  const tally = new Tally();
  const property = fc.asyncProperty(programs, (trial) => judge(trial, backends, tally));
  await fc.assert(property, { numRuns: count * EFFORT, includeErrorInReport: true });
  return tally;
}

test("random programs agree on every engine, unsimplified, and with finite differences", async () => {
  const { programs, references, differenced } = await fuzz(trials(true, 0), engines, 250);
  expect(references).toBeGreaterThan(programs / 2);
  expect(differenced).toBeGreaterThan(programs / 3);
});

test("large random programs agree on every engine", async () => {
  expect((await fuzz(trials(true, 1), engines, 15)).large).toBe(15 * EFFORT);
});

test.runIf(gpu)("random programs agree on WebGPU", async () => {
  expect((await fuzz(trials(false), [gpu], 25)).programs).toBe(25 * EFFORT);
});
