import { parseArgs } from "node:util";
import { isNative, LIBRARIES } from "./harness/names.ts";
import type { Entry, Race } from "./harness/types.ts";
import { RACES } from "./races.ts";

export const USAGE: string = `npm run bench -- [name...] [options]

  name           a workload (matmul), a variant (mixed-partial/9), chromium, webgpu or footprint
  --native       race JAX, PyTorch and NumPy too, installing them if need be
  --only a,b     run only these: js, native, ${Object.keys(LIBRARIES).join(", ")},
                 a form such as partials, or the extras node20, threads and tenfold
  --threads N    give Cotangent N threads
  --patience N   multiply the time limits and the time spent sampling by N
  --output DIR   write the page, the chart and the results there, and not in docs/
  --dry-run      write nothing, as is also the case with --only or --threads
  --list         list the variants`;

export interface Options {
  readonly action: "help" | "list" | "run";
  readonly races: readonly Race[];
  readonly footprint: boolean;
  readonly patience: number;
  /** Whether the run's rows are whole and of the default settings, and so fit to publish. */
  readonly publishable: boolean;
  readonly output?: string;
}

const isNamed = ({ id }: Race, name: string) => id === name || id.startsWith(`${name}/`);

/** The words by which `--only` selects an entry. */
function wordsFor({ library, form, role }: Entry): string[] {
  if (role) return [role.includes("thread") ? "threads" : role];
  const words = form ? [library, form] : [library];
  return library === "cotangent" ? words : [...words, isNative(library) ? "native" : "js"];
}

function positive(flag: string, text: string, whole: boolean): number {
  const value = Number(text);
  if (value > 0 && (whole ? Number.isInteger(value) : Number.isFinite(value))) return value;
  throw new Error(`--${flag} takes a positive ${whole ? "whole " : ""}number, not "${text}".`);
}

function refuseUnknown(kind: string, given: string[], isKnown: (word: string) => boolean): void {
  const unknown = given.find((word) => !isKnown(word));
  if (unknown !== undefined) throw new Error(`There is no ${kind} "${unknown}".`);
}

export function parseOptions(args: string[]): Options {
  const [text, flag] = [{ type: "string" }, { type: "boolean" }] as const;
  const { values, positionals: names } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...{ only: text, threads: text, patience: text, output: text },
      ...{ native: flag, "dry-run": flag, list: flag, help: flag },
    },
  });
  const only = values.only?.split(",");
  const threads =
    values.threads === undefined ? undefined : positive("threads", values.threads, true);
  const patience = positive("patience", values.patience ?? "1", false);
  const words = RACES.flatMap((race) => race.entries.flatMap(wordsFor));
  refuseUnknown("contestant", only ?? [], (word) => words.includes(word));
  refuseUnknown(
    "workload",
    names,
    (name) => name === "footprint" || RACES.some((r) => isNamed(r, name)),
  );

  const isEntered = (entry: Entry) => {
    const native = isNative(entry.library);
    if (!only) return !native || values.native === true;
    if (native && entry.role && !values.native && !only.includes("native")) return false;
    return wordsFor(entry).some((word) => only.includes(word));
  };
  const withThreads = (entry: Entry) =>
    entry.library === "cotangent" ? { ...entry, threads: entry.threads ?? threads } : entry;
  const withPatience = (entry: Entry) =>
    entry.limitSeconds ? { ...entry, limitSeconds: entry.limitSeconds * patience } : entry;
  // A filtered run is for tuning, so it leaves out the browser unless that is named.
  const isChosen = (race: Race) =>
    names.length > 0 ? names.some((name) => isNamed(race, name)) : !only || race.place === "node";
  const races = RACES.filter(isChosen).map((race) => ({
    ...race,
    entries: race.entries.filter(isEntered).map(withThreads).map(withPatience),
    limitSeconds: race.limitSeconds * patience,
  }));
  return {
    action: values.help ? "help" : values.list ? "list" : "run",
    races: races.filter(({ entries }) => entries.length > 0),
    footprint: names.length > 0 ? names.includes("footprint") : !only,
    patience,
    publishable: !only && !threads && !values["dry-run"],
    output: values.output,
  };
}
