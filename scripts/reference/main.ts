// Writes docs/reference and the listing of the public API, from the built declarations.
// With --examples, it also names the values that have no example.

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { listing, readApi, valuesWithout } from "./api.ts";
import { pages } from "./pages.ts";

const root = fileURLToPath(new URL("../../", import.meta.url));
const folder = join(root, "docs/reference");
const api = readApi(root);
const written = pages(api);

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
for (const [file, text] of Object.entries(written)) writeFileSync(join(folder, file), text);
writeFileSync(join(root, "test/package/api.txt"), listing(api));

function report(lack: string, has: (comment: string) => boolean): void {
  const names = valuesWithout(api, has);
  if (names.length > 0) console.log(`${names.length} with no ${lack}: ${names.join(", ")}`);
}

report("doc comment", (comment) => comment !== "");
if (process.argv.includes("--examples")) report("example", (text) => text.includes("@example"));
