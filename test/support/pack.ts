import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./process.ts";

/** Packs the built package inside this folder, and gives the tarball's path. */
export async function pack(folder: string): Promise<string> {
  // Packing runs `prepare`, whose rebuild would pull dist/ from under the other tests.
  const staged = join(folder, "staged");
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  for (const part of [...manifest.files, "README.md", "LICENSE"])
    cpSync(join(root, part), join(staged, part), { recursive: true });
  writeFileSync(join(staged, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  const [{ filename }] = JSON.parse((await run("npm", ["pack", "--json"], { cwd: staged })).stdout);
  return join(staged, filename);
}
