import { readFileSync } from "node:fs";
import { availableParallelism, cpus, totalmem } from "node:os";
import type { Footprint } from "../harness/footprint.ts";
import { LIBRARIES } from "../harness/names.ts";
import type { Outcome } from "../harness/types.ts";

/** When, on what and with which versions a row was measured. */
export interface Setting {
  readonly date: string;
  readonly hardware: string;
  readonly versions: Record<string, string>;
}

export interface Run {
  readonly setting: Setting;
  readonly outcomes: ReadonlyMap<string, readonly Outcome[]>;
  readonly footprints?: readonly Footprint[];
}

/** What is kept between runs. Rows name their setting by its place in `settings`. */
export interface Results {
  readonly settings: readonly Setting[];
  readonly races: Record<string, { setting: number; outcomes: readonly Outcome[] }>;
  readonly footprint?: { setting: number; footprints: readonly Footprint[] };
}

export const NO_RESULTS: Results = { settings: [], races: {} };

function versionOf(name: string): string {
  const manifest = new URL(`../node_modules/${name}/package.json`, import.meta.url);
  return JSON.parse(readFileSync(manifest, "utf8")).version;
}

export function describeSetting(runtimes: Setting["versions"], outcomes: Outcome[]): Setting {
  const versions: Setting["versions"] = {
    [LIBRARIES.cotangent]: versionOf("cotangent"),
    [LIBRARIES["jax-js"]]: versionOf("@jax-js/jax"),
    [LIBRARIES.tfjs]: versionOf("@tensorflow/tfjs-core"),
  };
  for (const outcome of outcomes) {
    if (outcome.status === "timed" && outcome.version) {
      versions[LIBRARIES[outcome.library]] = outcome.version;
    }
  }
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const system = `${process.platform} ${process.arch}`;
  return {
    date: new Date().toISOString().slice(0, 10),
    hardware: `${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${memory}, ${system}`,
    versions: { ...versions, ...runtimes },
  };
}

/** A race is replaced whole, so that no ratio ever sets one run against another. */
export function merge(kept: Results, { setting, outcomes, footprints }: Run): Results {
  const settings: Setting[] = [];
  const place = (wanted: Setting) => {
    const index = settings.findIndex((known) => JSON.stringify(known) === JSON.stringify(wanted));
    return index >= 0 ? index : settings.push(wanted) - 1;
  };
  const races: Results["races"] = {};
  for (const [id, row] of Object.entries(kept.races)) {
    const fresh = outcomes.has(id);
    races[id] = { ...row, setting: place(fresh ? setting : kept.settings[row.setting]) };
  }
  for (const [id, fresh] of outcomes) races[id] = { setting: place(setting), outcomes: fresh };
  const footprint = footprints
    ? { setting: place(setting), footprints }
    : kept.footprint && {
        ...kept.footprint,
        setting: place(kept.settings[kept.footprint.setting]),
      };
  return { settings, races, footprint };
}
