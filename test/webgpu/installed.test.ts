import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { adapterEnvironment, testInstance } from "../support/webgpu.ts";
import { root, userProject } from "./project.ts";

const PROGRAM = `
import { deviceGet, grad, jit, np } from "cotangent";
import { webgpu } from "cotangent/webgpu";
try {
  globalThis.kept = await webgpu();
  const slope = jit(grad((x) => x.mul(x).sum()), { backend: globalThis.kept });
  console.log((await deviceGet(slope(np.array([1, 2])))).toArray().join());
  slope(np.array([3, 4]));
} catch (error) {
  console.log(error.code, error.message);
}`;

/** Runs Node in a fresh project. A process that does not end by itself has no status. */
function node(parameters, files, packages, environment = {}) {
  const { folder, remove } = userProject(files, packages);
  onTestFinished(remove);
  const env = { ...process.env, ...environment };
  const options = { cwd: folder, env, encoding: "utf8", timeout: 60_000 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, parameters, options);
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

test.runIf(await testInstance())("webgpu() finds the package, and Node exits after", async () => {
  const output = node(["main.js"], { "main.js": PROGRAM }, ["webgpu"], await adapterEnvironment());
  expect(output).toBe("2,4\n");
});

test("without the package, webgpu() says how to get it", () => {
  const output = node(["main.js"], { "main.js": PROGRAM }, [], { NODE_PATH: "" });
  expect(output).toMatch(/^backend-unavailable .*npm install webgpu/);
});

test.runIf(process.platform === "linux")("without a driver, webgpu() says so", () => {
  const noDriver = { VK_ICD_FILENAMES: "none", VK_DRIVER_FILES: "none" };
  const output = node(["main.js"], { "main.js": PROGRAM }, ["webgpu"], noDriver);
  expect(output).toMatch(/^backend-unavailable .*no adapter/);
});

test.each([
  ["without WebGPU's types", [], ["ES2023"], "await webgpu();"],
  [
    "with @webgpu/types",
    ["@webgpu/types"],
    ["ES2023", "DOM"],
    "declare const device: GPUDevice; await webgpu({ device }); await webgpu({ gpu: navigator.gpu });",
  ],
])("the declarations check %s", (_, types, lib, use) => {
  // @webgpu/types repeats what TypeScript's own DOM library declares, so it cannot be checked.
  const skipLibCheck = types.length > 0;
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "NodeNext",
    lib,
    types,
    skipLibCheck,
  };
  const files = {
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "main.ts": `import { webgpu } from "cotangent/webgpu";
      ${use}
      // @ts-expect-error
      await webgpu({ device: {} });`,
  };
  expect(node([join(root, "node_modules/typescript/bin/tsc")], files, types)).toBe("");
});
