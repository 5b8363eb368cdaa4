// Rewrites recording.json from Optax: npx tsx test/toolkit/optax/record.ts

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { pythonWith } from "../../../scripts/python.ts";

const beside = (name: string) => fileURLToPath(new URL(name, import.meta.url));
const recording = execFileSync(pythonWith(["jax", "optax==0.2.9"]), [beside("record.py")]);
writeFileSync(beside("recording.json"), recording);
