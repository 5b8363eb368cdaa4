// Asks JAX every case, records its answers, and compares Cotangent with them.
// With --new, it asks only the cases that have no recorded answer.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import type { Case } from "../../test/jax/case.ts";
import { CASES } from "../../test/jax/cases/index.ts";
import { disagreements } from "../../test/jax/compare.ts";
import { type Recording, readRecording, writeRecording } from "../../test/jax/recording.ts";
import { pythonWith } from "../python.ts";

const JAX = ["jax==0.10.2", "jaxlib==0.10.2"];

interface Reply extends Recording {
  /** What JAX raised, by the key of the case. */
  readonly errors: Readonly<Record<string, string>>;
}

function ask(cases: readonly Case[]): Reply {
  const script = fileURLToPath(new URL("answer.py", import.meta.url));
  const reply = execFileSync(pythonWith(JAX), ["-B", script], {
    input: JSON.stringify(Object.fromEntries(cases.map(({ key, question }) => [key, question]))),
    stdio: ["pipe", "pipe", "inherit"],
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return JSON.parse(reply);
}

const { values: flags } = parseArgs({ options: { new: { type: "boolean" } } });
const kept = flags.new ? readRecording().answers : {};
const unanswered = CASES.filter(({ key }) => !(key in kept));
console.log(`Asking JAX ${unanswered.length} of ${CASES.length} cases.`);
const { version, functions, answers: fresh, errors } = ask(unanswered);
const answers = Object.fromEntries(CASES.map(({ key }) => [key, fresh[key] ?? kept[key]]));
writeRecording({ version, functions, answers });

let failures = 0;
for (const each of CASES) {
  const error = errors[each.key];
  const found =
    error === undefined ? disagreements(each, answers[each.key]) : [`JAX raised ${error}`];
  if (found.length === 0) continue;
  failures++;
  console.log([each.title, ...found].join("\n    "));
}
console.log(`${CASES.length - failures} of ${CASES.length} cases agree with JAX ${version}.`);
process.exitCode = failures === 0 ? 0 : 1;
