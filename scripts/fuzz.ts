import { parseArgs } from "node:util";
import { checkProgram } from "@cotangent/core";
import { observePasses } from "@cotangent/transforms";
import { type Backend, cpu } from "cotangent";
import fc from "fast-check";
import { isLeft } from "fp-ts/Either";
import { judge, Tally, trials } from "./fuzz/judge.ts";

const USAGE = `Runs random programs under random stacks of transforms, and prints each fault, shrunk.

npm run fuzz -- [--seconds 60 | --count N] [--seed N] [--large 0.03] [--webgpu]

  --seconds  how long to run
  --count    how many programs to run
  --seed     where to start; by default, anywhere
  --large    the share of programs with hundreds or thousands of rows
  --webgpu   judge WebGPU instead of the Wasm and JS engines`;

/** Each round has a seed of its own, so that a fault late in a long run repeats in seconds. */
const ROUND = 50;
const SHRINKING_MILLISECONDS = 60_000;
const PROGRESS_SECONDS = 30;

function refuse(reason: string): never {
  console.error(`${reason}\n\n${USAGE}`);
  process.exit(2);
}

function readOptions() {
  const [number, flag] = [{ type: "string" }, { type: "boolean" }] as const;
  const options = {
    seconds: number,
    count: number,
    seed: number,
    large: number,
    webgpu: flag,
    help: flag,
  };
  try {
    return parseArgs({ options }).values;
  } catch (error) {
    return refuse(String(error));
  }
}

function numberOption(
  name: "seconds" | "count" | "seed" | "large",
  fallback: number,
  max = Infinity,
) {
  const value = Number(options[name] ?? fallback);
  return value >= 0 && value <= max ? value : refuse(`--${name} cannot be ${options[name]}.`);
}

async function chooseBackends(): Promise<Backend[]> {
  if (!options.webgpu) return [cpu({ engine: "wasm", threads: 2 }), cpu({ engine: "js" })];
  const { testGpu } = await import("../test/support/webgpu.ts");
  return [(await testGpu()) ?? refuse("There is no WebGPU adapter.")];
}

const options = readOptions();
if (options.help) {
  console.log(USAGE);
  process.exit(0);
}
const count = numberOption("count", Infinity);
const seconds = numberOption("seconds", options.count === undefined ? 60 : Infinity);
const firstSeed = numberOption("seed", Math.floor(Math.random() * 1e9));
const large = numberOption("large", 0.03, 1);
const backends = await chooseBackends();
const programs = trials(!options.webgpu, large);

observePasses((pass, program) => {
  const verdict = checkProgram(program);
  if (isLeft(verdict)) throw new Error(`The ${pass} pass made a faulty program: ${verdict.left}`);
});

const tally = new Tally();
const start = performance.now();
const elapsed = () => (performance.now() - start) / 1000;
let faults = 0;

function summary(): string {
  const rate = (tally.programs / elapsed()).toFixed(1);
  return (
    `${tally.programs} programs in ${elapsed().toFixed(0)} s (${rate} a second), ${faults} faults. ` +
    `${tally.large} were large; ${tally.simplified} met their unsimplified form, ` +
    `${tally.references} another transform, and ${tally.differenced} finite differences.`
  );
}

async function runRound(seed: number): Promise<void> {
  let isShrinking = false;
  const property = fc.asyncProperty(programs, (trial) =>
    judge(trial, backends, isShrinking ? new Tally() : tally).catch((error) => {
      isShrinking = true;
      throw error;
    }),
  );
  const numRuns = Math.min(ROUND, count - tally.programs);
  const details = await fc.check(property, {
    seed,
    numRuns,
    interruptAfterTimeLimit: SHRINKING_MILLISECONDS,
  });
  if (details.counterexample === null) return;
  faults++;
  const flags = `--seed ${seed} --count ${ROUND} --large ${large}${options.webgpu ? " --webgpu" : ""}`;
  console.log(`\nFAULT (npm run fuzz -- ${flags})\n${details.errorInstance}\n`);
  console.log(details.counterexample[0].program.source);
}

console.log(`Fuzzing ${backends.map(({ name }) => name).join(" and ")} from seed ${firstSeed}.`);
let reported = 0;
for (let seed = firstSeed; tally.programs + faults < count && elapsed() < seconds; seed++) {
  await runRound(seed);
  if (elapsed() - reported < PROGRESS_SECONDS) continue;
  reported = elapsed();
  console.log(summary());
}
console.log(summary());
process.exitCode = faults === 0 ? 0 : 1;
