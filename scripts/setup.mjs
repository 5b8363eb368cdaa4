// Installs the workspace with a pinned pnpm, so that Node and npm are all a machine needs.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const PNPM = "pnpm@10.34.10";
const root = new URL("..", import.meta.url);
const stamp = new URL("node_modules/.installed-lockfile", root);
const lockfile = readFileSync(new URL("pnpm-lock.yaml", root));
const wanted = createHash("sha256").update(lockfile).digest("hex");

// To install from a git URL, npm fetches the build tools itself and then runs `prepare`.
const preparedByNpm =
  process.argv.includes("--build-tools") &&
  existsSync(new URL("node_modules/.package-lock.json", root)) &&
  existsSync(new URL("node_modules/tsdown", root));
const upToDate = existsSync(stamp) && readFileSync(stamp, "utf8") === wanted;

if (!preparedByNpm && !upToDate) {
  const flags = "--frozen-lockfile --ignore-scripts --config.confirm-modules-purge=false";
  const { status } = spawnSync(`npm exec --yes -- ${PNPM} install ${flags}`, {
    cwd: fileURLToPath(root),
    // `npm pack --dry-run` would pass its flag on, and its standard output belongs to the caller.
    env: { ...process.env, npm_config_dry_run: "false" },
    stdio: ["ignore", 2, 2],
    shell: true,
  });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stamp, wanted);
}
