import { expect, test, vi } from "vitest";

test("without fast-check the checks work, and the arbitraries say what to install", async () => {
  const missing = () => {
    throw new Error("Cannot find module 'fast-check'");
  };
  vi.doMock("fast-check", missing);
  const builtin = process.getBuiltinModule;
  vi.spyOn(process, "getBuiltinModule").mockImplementation((name) =>
    name === "node:module" ? { createRequire: () => missing } : builtin(name),
  );
  const { np } = await import("cotangent");
  const { arb, checkBackends, checkGrads, checkVmap, derivativeProperty } = await import(
    "cotangent/testing"
  );

  expect(checkGrads(np.sin, [1]).confirmed).toBe(6);
  checkVmap(np.sin, [np.ones([2])]);
  await checkBackends(np.sin, [1]);
  for (const use of [
    arb.shape,
    arb.tensor,
    arb.tree,
    arb.program,
    () => derivativeProperty(np.sin, []),
  ]) {
    expect(() => use()).toThrow("npm install --save-dev fast-check");
  }
});
