import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const root = fileURLToPath(new URL("../../", import.meta.url));

export const run = promisify(execFile);

/** Runs a module against the built package under plain Node, and gives the JSON that it prints. */
export async function inNode(source: string, ...flags: string[]) {
  const { stdout } = await run(
    process.execPath,
    [...flags, "--input-type=module", "--eval", source],
    { cwd: root },
  );
  return JSON.parse(stdout);
}
