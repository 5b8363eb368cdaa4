import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { expect, test } from "vitest";
import { pack } from "../support/pack.ts";

const folder = mkdtempSync(join(tmpdir(), "cotangent-lint-"));
const tarball = new Uint8Array(readFileSync(await pack(folder)));
rmSync(folder, { recursive: true });

test("publint finds nothing to warn of", async () => {
  const { messages, pkg } = await publint({ pack: { tarball: tarball.buffer }, level: "warning" });
  expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
});

test("every entry point's types resolve, for Node's imports and for bundlers", async () => {
  const { entrypoints, problems } = await checkPackage(createPackageFromTarballData(tarball));
  // The package is ES modules behind `exports`, which these two ways of resolving predate.
  const outdated = ["node10", "node16-cjs"];
  expect(problems.filter(({ resolutionKind }) => !outdated.includes(resolutionKind))).toEqual([]);
  const { "./package.json": _, ...modules } = entrypoints;
  expect(Object.keys(modules)).toContain("./webgpu");
  for (const { resolutions } of Object.values(modules)) {
    for (const kind of ["node16-esm", "bundler"])
      expect(resolutions[kind].resolution.fileName).toMatch(/\.d\.ts$/);
  }
});
