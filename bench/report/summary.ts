import { rollups } from "d3-array";
import type { Footprint } from "../harness/footprint.ts";
import { nameOf } from "../harness/names.ts";
import type { Verdict } from "../harness/targets.ts";
import { duration, marked, table } from "./format.ts";
import type { Results } from "./results.ts";
import { headlines, type Row } from "./rows.ts";
import { trafficResult } from "./tables.ts";

type Result = Verdict["result"];

const IMPORT_MS = 50;
const GZIPPED_BYTES = 80_000;

function footprintResults({ library, importMs, gzippedBytes }: Footprint): Result[] {
  if (library !== "cotangent") return [];
  return [importMs < IMPORT_MS, gzippedBytes < GZIPPED_BYTES].map((met) =>
    met ? "met" : "missed",
  );
}

export function footprintTable({ footprint }: Results): string {
  const lines = (footprint?.footprints ?? []).map((measured) => {
    const results = footprintResults(measured).map((result) => `, ${marked(result)}`);
    const figures = [
      duration(measured.importMs),
      `${(measured.gzippedBytes / 1000).toFixed(1)} KB`,
    ];
    return [nameOf(measured), ...figures.map((figure, i) => figure + (results[i] ?? ""))];
  });
  const header = [
    `Import (target: ${IMPORT_MS} ms)`,
    `Gzipped (target: ${GZIPPED_BYTES / 1000} KB)`,
  ];
  return table(["Library", ...header], lines);
}

export function scoreTable(rows: Row[], { footprint }: Results): string {
  const resultsOf = (pick: (row: Row) => readonly Verdict[]) =>
    rows.flatMap(pick).map(({ result }) => result);
  const inRole = (role: string) => (row: Row) =>
    row.verdicts.filter(({ target }) => target.ours.role === role);
  const kinds: Record<string, Result[]> = {
    "Warm time": resultsOf((row) => headlines(row, "warmMs")),
    "First call": resultsOf((row) => headlines(row, "firstMs")),
    Memory: resultsOf((row) => headlines(row, "peakBytes")),
    Threads: resultsOf(inRole("two-threads")),
    "Ten times the size": resultsOf(inRole("tenfold")),
    WebGPU: rows.filter(({ race }) => race.place === "webgpu").map(trafficResult),
    "Import and bundle": footprint?.footprints.flatMap(footprintResults) ?? [],
  };
  const columns: Result[] = ["met", "missed", "no peer finished", "not run"];
  const lines = Object.entries(kinds)
    .filter(([, results]) => results.length > 0)
    .map(([kind, results]) => [
      kind,
      ...columns.map((column) => `${results.filter((result) => result === column).length}`),
    ]);
  return table(["Targets", "Met", "Missed", "No peer finished", "Peer not run"], lines);
}

export function settingTable({ settings, races, footprint }: Results): string {
  const uses = [
    ...Object.entries(races),
    ...(footprint ? [["footprint", footprint] as const] : []),
  ];
  const lines = rollups(
    uses,
    (all) => (settings.length === 1 ? "all" : all.map(([id]) => `\`${id}\``).join(", ")),
    ([, { setting }]) => setting,
  ).map(([index, ids]) => {
    const { date, hardware, versions } = settings[index];
    const software = Object.entries(versions).map((pair) => pair.join(" "));
    return [date, hardware, software.join(", "), ids];
  });
  return table(["Date", "Hardware", "Versions", "Rows"], lines);
}
