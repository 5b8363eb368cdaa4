// Holds exported programs, run by XLA, against the interpreter.
// Usage: npm run judge:xla -- [instances of each primitive's case] [random programs] [seed]

import { arb, checkBackends } from "cotangent/testing";
import fc from "fast-check";
import { argumentsFor, instances } from "../../test/properties/cases/case.ts";
import { CASES } from "../../test/properties/cases/index.ts";
import { Xla } from "./backend.ts";
import { checkShardedStep } from "./sharded-step.ts";

const [perCase = 3, programs = 300, seed = 1] = process.argv.slice(2).map(Number);
if (![perCase, programs, seed].every(Number.isInteger))
  throw new Error("The counts and the seed must be whole numbers.");

const xla = new Xla();
const backends = [xla.backend()];
let faults = 0;

async function hold(name: string, check: Promise<void>): Promise<void> {
  await check.catch((error) => {
    faults++;
    console.error(`${name}\n${error.message}\n`);
  });
}

if (!(await checkShardedStep(xla))) faults++;

for (const [name, each] of CASES) {
  for (const [round, { f, operands }] of fc
    .sample(instances(each), { numRuns: perCase, seed })
    .entries()) {
    const [args] = fc.sample(argumentsFor(operands), { numRuns: 1, seed: seed + round });
    await hold(name, checkBackends(f, args, backends));
  }
}
console.log(`Ran ${perCase} instances of each of ${CASES.length} cases.`);

const transforms = ["jvp", "grad", "vmap", "jacfwd", "jacrev", "jet", "laplacian"] as const;
const kinds = [{}, { dtype: "float32" }, { awkward: true }] as const;
const drawn = fc.oneof(...kinds.map((kind) => arb.program({ ...kind, transforms })));
for (const { f, args, source } of fc.sample(drawn, { numRuns: programs, seed }))
  await hold(source, checkBackends(f, args, backends));
console.log(`Ran ${programs} random programs. Faults: ${faults}.`);

xla.close();
process.exitCode = Number(faults > 0);
