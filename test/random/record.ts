// Asks JAX again for the values in recording.json. Afterwards, run `npm run format`.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { pythonWith } from "../../scripts/python.ts";

const script = fileURLToPath(new URL("record.py", import.meta.url));
execFileSync(pythonWith(["jax"]), [script], { stdio: "inherit" });
