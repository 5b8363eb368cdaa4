import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/process.ts";

const MAY_IMPORT = {
  core: [],
  transforms: ["core"],
  compiler: ["core"],
  "backend-cpu": ["core", "compiler"],
  "backend-webgpu": ["core", "compiler"],
  testing: ["core", "transforms", "backend-cpu"],
  toolkit: ["core", "transforms"],
  export: ["core", "transforms", "compiler", "backend-cpu"],
};

/** The package that each import in this one's source leads to. */
function importsOf(name: string): string[] {
  const source = join(root, "packages", name, "src");
  const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith(".ts"));
  return files.flatMap((file) =>
    [
      ...readFileSync(join(source, file), "utf8").matchAll(
        /^(?:import|export|\}) .*from "(.+)";$/gm,
      ),
    ].flatMap(([, path]) => {
      if (path.startsWith("."))
        return (
          /packages[/\\]([^/\\]+)/.exec(
            resolve(source, dirname(file), path).slice(root.length),
          )?.[1] ?? path
        );
      return (
        /^@cotangent\/([^/]+)/.exec(path)?.[1] ?? (/^(cotangent|node:)/.test(path) ? path : [])
      );
    }),
  );
}

test.each(readdirSync(join(root, "packages")))("%s imports only what it may", (name) => {
  const imported = new Set(importsOf(name));
  expect(imported).toContain(name);
  expect([...imported].filter((each) => each !== name && !MAY_IMPORT[name].includes(each))).toEqual(
    [],
  );
});

test("the lock file names no registry", () => {
  expect(readFileSync(join(root, "pnpm-lock.yaml"), "utf8")).not.toMatch(/tarball:/);
});
