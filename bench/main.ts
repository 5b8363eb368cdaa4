import { join, resolve } from "node:path";
import { SingleBar } from "cli-progress";
import { archiveIn } from "./harness/archive.ts";
import { measureFootprints } from "./harness/footprint.ts";
import { PACE } from "./harness/lane.ts";
import { runRace } from "./harness/race.ts";
import type { Outcome } from "./harness/types.ts";
import { BENCH, CACHE, isBuilt, setUp, type Venue } from "./harness/venue.ts";
import { type Options, parseOptions, USAGE } from "./options.ts";
import { publish } from "./report/publish.ts";
import { describeSetting } from "./report/results.ts";
import { describeFootprint, describeRace } from "./report/terminal.ts";

async function runAll({ races, patience }: Options, venue: Venue) {
  const earlier = new Map<string, Outcome[]>();
  const archive = archiveIn(join(CACHE, "answers"));
  const pace = {
    ...PACE,
    warmUp: PACE.warmUp * patience,
    turn: PACE.turn * patience,
    budget: PACE.budget * patience,
  };
  for (const [index, race] of races.entries()) {
    const format = `{bar} {value}/{total} ${race.id}, {activity}`;
    const bar = new SingleBar({ format, barsize: 20, clearOnComplete: true, linewrap: null });
    bar.start(races.length, index, { activity: "" });
    const start = performance.now();
    const outcomes = await runRace(race, {
      ...{ pace, earlier, archive },
      launch: (entry) => venue.launch(race.place, entry),
      announce: (activity) => bar.update({ activity }),
    }).finally(() => bar.stop());
    earlier.set(race.id, outcomes);
    const seconds = (performance.now() - start) / 1000;
    console.log(`[${index + 1}/${races.length}] ${describeRace(race, outcomes, seconds)}`);
  }
  return earlier;
}

async function run(options: Options): Promise<void> {
  const venue = await setUp(options.races);
  const outcomes = await runAll(options, venue);
  const footprints = options.footprint ? await measureFootprints(venue.node) : undefined;
  for (const footprint of footprints ?? []) console.log(describeFootprint(footprint));
  const all = [...outcomes.values()].flat();
  if (options.output ?? (options.publishable && isBuilt)) {
    const folder = resolve(options.output ?? join(BENCH, "../docs"));
    publish(folder, { setting: describeSetting(venue.runtimes, all), outcomes, footprints });
    console.log(`Wrote ${join(folder, "performance.md")}`);
  }
  console.log(`Finished in ${Math.round(process.uptime())} s`);
  // A missed target is a figure to report. A Cotangent that fails or disagrees is a fault.
  if (all.some(({ library, status }) => library === "cotangent" && status !== "timed")) {
    process.exitCode = 1;
  }
}

function readOptions(): Options {
  try {
    return parseOptions(process.argv.slice(2));
  } catch (error) {
    console.error(`${(error as Error).message}\n\n${USAGE}`);
    process.exit(2);
  }
}

// Exit handlers end the contestants, and a signal would bypass them.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(130));
// Each running contestant adds one.
process.setMaxListeners(64);

const options = readOptions();
if (options.action === "help") console.log(USAGE);
else if (options.action === "list") console.log(options.races.map(({ id }) => id).join("\n"));
else await run(options);
