import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { installed } from "../support/browser.ts";

export const root = fileURLToPath(new URL("../../", import.meta.url));

/** A user's project outside the checkout, with the built package and these others installed. */
export function userProject(files: Record<string, string>, packages: string[] = []) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "cotangent-user-")));
  for (const part of ["dist", "package.json"]) {
    cpSync(join(root, part), join(folder, "node_modules/cotangent", part), { recursive: true });
  }
  for (const name of packages) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(realpathSync(installed(name)), link, "junction");
  }
  for (const [name, text] of Object.entries({ "package.json": '{"type":"module"}', ...files })) {
    writeFileSync(join(folder, name), text);
  }
  return { folder, remove: () => rmSync(folder, { recursive: true }) };
}
