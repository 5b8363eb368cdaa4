import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { listing, readApi } from "../../scripts/reference/api.ts";
import { pages } from "../../scripts/reference/pages.ts";
import { inNode, root } from "../support/process.ts";

const REMEDY = "If the change is meant, run `npm run reference`";

const api = readApi(root);
const written = pages(api);
const read = (...path) => readFileSync(join(root, ...path), "utf8");

test("the build exports what api.txt lists", () => {
  expect(listing(api), REMEDY).toBe(read("test/package/api.txt"));
});

test("the values that are declared are the ones that exist", async () => {
  const entries = [...new Set(api.map(({ entry }) => entry))];
  const existing = await inNode(`
    const isNamespace = (value) => value?.[Symbol.toStringTag] === "Module";
    const names = (scope) => Object.entries(scope).flatMap(([name, value]) =>
      [name, ...(isNamespace(value) ? names(value).map((inner) => name + "." + inner) : [])]);
    const lines = [];
    for (const entry of ${JSON.stringify(entries)})
      lines.push(...names(await import(entry)).map((name) => entry + " value " + name));
    console.log(JSON.stringify(lines));`);
  const declared = listing(api).match(/^\S+ value .*/gm);
  expect(existing.sort()).toEqual(declared.sort());
});

test("the reference is up to date", () => {
  const files = readdirSync(join(root, "docs/reference"));
  expect(files.sort(), REMEDY).toEqual(Object.keys(written).sort());
  for (const file of files) expect(read("docs/reference", file), REMEDY).toBe(written[file]);
});

test("the reference gives signatures, examples and members, under their public names", () => {
  expect(written["cotangent.md"]).toMatch(/### grad\n\n```ts\nfunction grad<[^#]+from "cotangent"/);
  expect(written["cotangent.md"]).toContain("#### `Tensor.reshape`");
  expect(written["lax.md"]).toMatch(/^function switch\b/m);
  expect(written["np.md"]).toContain("### SumOptions");
  expect(Object.values(written).join()).not.toMatch(/\w\$\d|@example|_exports/);
});
