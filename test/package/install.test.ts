import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { pack } from "../support/pack.ts";
import { root, run } from "../support/process.ts";

const folder = mkdtempSync(join(tmpdir(), "cotangent-install-"));
const project = join(folder, "project");
const npm = (cwd, ...args) => run("npm", [...args, "--no-audit", "--no-fund"], { cwd });

beforeAll(async () => {
  const tarball = await pack(folder);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  await npm(project, "install", "--offline", tarball);
});

afterAll(() => rmSync(folder, { recursive: true }));

test("the tarball brings no other package", () => {
  expect(
    readdirSync(join(project, "node_modules")).filter((name) => !name.startsWith(".")),
  ).toEqual(["cotangent"]);
});

test.each(["NodeNext", "Bundler"])(
  "a user's program type-checks under %s, and runs under plain Node",
  async (resolution) => {
    cpSync(new URL("user.ts", import.meta.url), join(project, "user.ts"));
    const compilerOptions = {
      strict: true,
      declaration: true,
      target: "ES2022",
      module: resolution === "Bundler" ? "ESNext" : resolution,
      moduleResolution: resolution,
      types: [],
    };
    writeFileSync(
      join(project, "tsconfig.json"),
      JSON.stringify({ compilerOptions, files: ["user.ts"] }),
    );
    await run(join(root, "node_modules/.bin/tsc"), [], { cwd: project }).catch((error) =>
      expect.fail(error.stdout),
    );
    const { stdout } = await run(process.execPath, ["user.js"], { cwd: project });
    expect(JSON.parse(stdout)).toEqual({
      hessian: [
        [6, 0],
        [0, 12],
      ],
      shape: [1000, 2, 2],
      slope: [3, 4],
      piped: 12,
    });
  },
);

test("every entry point loads with no optional peer, and they share one core", async () => {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const entries = Object.keys(exports).filter((path) => path !== "./package.json");
  const source = `
    for (const entry of ${JSON.stringify(entries)}) await import(entry.replace(".", "cotangent"));
    const [{ Tensor, np }, { loadNpy, saveNpy }] = await Promise.all([import("cotangent"), import("cotangent/io")]);
    console.log(loadNpy(saveNpy(np.ones([2]))) instanceof Tensor);`;
  expect(
    (await run(process.execPath, ["--input-type=module", "--eval", source], { cwd: project }))
      .stdout,
  ).toBe("true\n");
  for (const entry of entries)
    expect(existsSync(join(project, "node_modules/cotangent", exports[entry].types))).toBe(true);
});

test("no declaration uses `any` or needs fp-ts", () => {
  const dist = join(project, "node_modules/cotangent/dist");
  const declarations = readdirSync(dist).filter((name) => name.endsWith(".d.ts"));
  const code = declarations
    .map((name) => readFileSync(join(dist, name), "utf8").replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, ""))
    .join("\n");
  expect(code).toMatch(/declare function grad/);
  expect(code.match(/.*(fp-ts|[:<|=] ?any\b(?!["(])).*/g)).toBeNull();
});
