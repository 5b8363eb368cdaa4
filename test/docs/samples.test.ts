import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cpu, debugNans, setDefaultBackend } from "cotangent";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { root, run } from "../support/process.ts";
import { testInstance } from "../support/webgpu.ts";

const folder = join(root, ".cache/samples");

function filesIn(directory: string, ending: string): string[] {
  return readdirSync(join(root, directory), { recursive: true })
    .filter((file) => file.endsWith(ending))
    .map((file) => join(directory, file));
}

/** The generated reference only repeats the doc comments. */
const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...filesIn("docs", ".md").filter((file) => !file.includes("reference")),
];
const sources = readdirSync(join(root, "packages")).flatMap((name) =>
  filesIn(`packages/${name}/src`, ".ts"),
);

const samples = [...pages, ...sources].flatMap((file) => {
  const whole = readFileSync(join(root, file), "utf8");
  const text = file.endsWith(".ts") ? whole.replace(/^ *\* ?/gm, "") : whole;
  return [...text.matchAll(/^```ts\n([\s\S]*?)^```/gm)].map(({ 1: code, index }) => {
    const line = text.slice(0, index).split("\n").length;
    return {
      place: `${file}:${line}`,
      code,
      path: join(folder, `${file.replace(/\W/g, "-")}-${line}.ts`),
    };
  });
});

beforeAll(async () => {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const { code, path } of samples) writeFileSync(path, `${code}export {};\n`);
  await testInstance();
  process.chdir(folder);
  for (const method of ["log", "table"]) vi.spyOn(console, method).mockImplementation(() => {});
});

afterEach(() => {
  setDefaultBackend(cpu());
  debugNans(false);
});

afterAll(() => process.chdir(root));

test.each(samples)("the sample at $place runs", async ({ path }) => {
  await expect(import(path)).resolves.toBeDefined();
});

test("the samples type-check against the built package", async () => {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: "ES2022",
    module: "NodeNext",
    types: ["node"],
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  const { stdout } = await run(join(root, "node_modules/.bin/tsc"), ["-p", folder]).catch(
    (error) => error,
  );
  expect([samples.length > 0, stdout]).toEqual([true, ""]);
});
