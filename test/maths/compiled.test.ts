import { interpreter } from "@cotangent/core";
import { cpu } from "cotangent";
import { describe, expect, test } from "vitest";
import { BOUND, CASES, operandsOf } from "../../scripts/accuracy/cases.ts";
import { evaluate, worstError } from "../../scripts/accuracy/measure.ts";
import { testGpu } from "../support/webgpu.ts";

/** The interpreter's doubles are as good as exact for float32. For float64, both sides may err. */
async function expectClose(backend, each, dtype, flushesSubnormals = false) {
  const operands = operandsOf(each, dtype, 1000);
  const values = await evaluate(interpreter, each, "float64", operands);
  const actual = await evaluate(backend, each, dtype, operands);
  const { ulps, where } = worstError(each, dtype, actual, { operands, values }, flushesSubnormals);
  expect(ulps, where).toBeLessThanOrEqual((each.bound ?? BOUND) * (dtype === "float64" ? 2 : 1));
}

describe.each(["wasm", "js"] as const)("%s agrees with the interpreter", (engine) => {
  test.each(CASES)("on $name", async (each) => {
    await expectClose(cpu({ engine }), each, "float32");
    await expectClose(cpu({ engine }), each, "float64");
  });
});

test("WebGPU agrees with the interpreter on one function of each family", async ({ skip }) => {
  const gpu = (await testGpu()) ?? skip();
  const families = ["exp", "tanh", "log1p", "sin", "atan2", "erfInv", "lgamma"];
  for (const each of CASES.filter(({ name }) => families.includes(name))) {
    await expectClose(gpu, each, "float32", true);
  }
}, 60_000);
