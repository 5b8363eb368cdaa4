// Python only judges and races, so it lives in a virtual environment outside the repository.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const IS_WINDOWS = process.platform === "win32";

/** Prints each requirement that is not met. A local suffix, such as `+cpu`, is no new version. */
const LIST_MISSING = `
import sys
from importlib.metadata import PackageNotFoundError, version
for requirement in sys.argv[1:]:
    name, _, wanted = requirement.partition("==")
    try:
        if wanted in ("", version(name).partition("+")[0]): continue
    except PackageNotFoundError: pass
    print(requirement)
`;

/**
 * The path of a Python that has these packages, each `name` or `name==version`. What is missing is
 * installed, unless COTANGENT_PYTHON names the interpreter: that one is never changed.
 */
export function pythonWith(requirements: readonly string[]): string {
  const override = process.env.COTANGENT_PYTHON;
  const python = override || ownPython();
  const missing = run(python, ["-c", LIST_MISSING, ...requirements]).match(/\S+/g) ?? [];
  if (missing.length === 0) return python;
  if (override) {
    throw new Error(
      `COTANGENT_PYTHON names ${override}, which lacks ${missing.join(", ")}. Install what is ` +
        "missing there, or unset the variable to have an environment made.",
    );
  }
  console.error(`Installing ${missing.join(", ")} for ${python}`);
  run(python, ["-m", "pip", "install", "--quiet", ...missing]);
  return python;
}

function ownPython(): string {
  const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "cotangent", "venv");
  const program = (name: string) =>
    IS_WINDOWS ? join(folder, "Scripts", `${name}.exe`) : join(folder, "bin", name);
  // pip comes last, so an environment whose making was interrupted is made again.
  if (!existsSync(program("python")) || !existsSync(program("pip"))) {
    run(IS_WINDOWS ? "py" : "python3", ["-m", "venv", "--clear", folder]);
  }
  return program("python");
}

function run(command: string, parameters: readonly string[]): string {
  const { error, status, stdout } = spawnSync(command, parameters, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  if (status === 0) return stdout;
  throw new Error(
    `Could not run ${command}: ${error?.message ?? `it ended with status ${status}`}. This script ` +
      `needs Python 3 with venv and pip, or COTANGENT_PYTHON set to an interpreter.\n${stdout ?? ""}`,
  );
}
