import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { pack } from "../support/pack.ts";
import { run } from "../support/process.ts";

const folder = mkdtempSync(join(tmpdir(), "cotangent-runtimes-"));
const cwd = join(folder, "project");

beforeAll(async () => {
  const tarball = await pack(folder);
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  cpSync(new URL("runtimes-program.js", import.meta.url), join(cwd, "program.js"));
  await run("npm", ["install", "--offline", "--no-audit", "--no-fund", tarball], { cwd });
});

afterAll(() => rmSync(folder, { recursive: true }));

// npm fetches each runtime once, and keeps it in its own cache.
test.each([
  ["node", "20.19.0", []],
  ["node", "24.21.0", []],
  ["deno", "2.9.6", ["run", "--allow-read=.", "--allow-write=."]],
  ["bun", "1.5.0", ["--no-install"]],
])("the installed package works under %s %s, and lets it end", async (name, version, flags) => {
  const exec = ["exec", "--yes", "--prefer-offline", `--package=${name}@${version}`, "--"];
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
  const { stdout } = await run("npm", [...exec, name, ...flags, "program.js"], {
    cwd,
    env,
    timeout: 110_000,
  });
  expect(JSON.parse(stdout)).toEqual({
    version,
    hessian: [
      [6, 0],
      [0, 12],
    ],
    threads: { mean: expect.closeTo(1 - Math.cos(1), 5), repeats: true, helped: true },
    npz: [1, 2],
    checkpoint: [1, 2],
    module: [3, 12],
    stableHlo: expect.stringContaining("@main"),
  });
});
