import { group } from "d3-array";
import { LIBRARIES, nameOf } from "../harness/names.ts";
import { bestOf, membersOf, OURS, type Verdict, verdictOn } from "../harness/targets.ts";
import type { Library, Outcome, Side, Target } from "../harness/types.ts";
import { achieved, bytes, duration, marked, table, times, warmCell } from "./format.ts";
import { headlines, type Row } from "./rows.ts";

const code = ({ race }: Row) => `\`${race.id}\``;
const label = (row: Row, { form }: Pick<Side, "form">) => `${code(row)}${form ? `, ${form}` : ""}`;
const sideOf = (library: Library): Side => ({ name: LIBRARIES[library], libraries: [library] });

/** A side's best figure, or the reasons that it has none. */
function cell(side: Side, { outcomes }: Row, measure: Target["measure"] = "warmMs"): string {
  const best = bestOf(side, outcomes, measure);
  if (!best) return [...new Set(membersOf(side, outcomes).map(warmCell))].join(", ");
  if (measure === "warmMs") return warmCell(best);
  return (measure === "firstMs" ? duration : bytes)(best[measure] ?? 0);
}

function rivalCell({ target, theirs }: Verdict, row: Row): string {
  if (!("against" in target)) return "";
  const figure = cell(target.against, row, target.measure);
  return theirs ? `${figure} (${nameOf(theirs)})` : figure;
}

const wanted = (target: Target) =>
  "against" in target ? `${times(target.ratio)} ${target.against.name}` : bytes(target.bytes);

/** The same target, with Cotangent on Node 20 and the peers as they were. */
function onNode20({ target }: Verdict, row: Row): string {
  const ours: Side = { ...target.ours, role: "node20" };
  const { ratio } = verdictOn({ ...target, ours }, row.outcomes);
  return `${cell(ours, row, target.measure)}${ratio ? ` (${times(ratio)})` : ""}`;
}

export function speedTable(rows: Row[], measure: "warmMs" | "firstMs"): string {
  const node20 = rows.every(({ race }) => race.place === "node");
  const header = ["Workload", "Cotangent", "Best peer", "Ratio", "Target", "Result"];
  const lines = rows.flatMap((row) =>
    headlines(row, measure).map((verdict) => [
      label(row, verdict.target.ours),
      cell(verdict.target.ours, row, measure),
      rivalCell(verdict, row),
      achieved(verdict),
      wanted(verdict.target),
      marked(verdict.result),
      ...(node20 ? [onNode20(verdict, row)] : []),
    ]),
  );
  return table(node20 ? [...header, "Cotangent on Node 20"] : header, lines);
}

const COLUMNS: Side[] = [
  sideOf("jax-js"),
  { ...sideOf("tfjs"), name: "TF.js Wasm", form: "Wasm" },
  { ...sideOf("tfjs"), name: "TF.js plain", form: "plain" },
  ...(["jax", "pytorch", "numpy"] as const).map(sideOf),
];

/** One figure for every library, each in its best form for that figure. */
export function libraryTable(rows: Row[], measure: "warmMs" | "firstMs" | "addedBytes"): string {
  const lines = rows.flatMap((row) => {
    const unable = (side: Side) =>
      membersOf({ ...side, form: undefined }, row.outcomes).find((o) => o.status === "unsupported");
    const peers = COLUMNS.map((side) => {
      const excused = unable(side);
      return excused ? warmCell(excused) : cell(side, row, measure);
    });
    return membersOf(OURS, row.outcomes).map(({ form }) => [
      label(row, { form }),
      cell({ ...OURS, form }, row, measure),
      cell({ ...OURS, form, role: "node20" }, row, measure),
      ...peers,
    ]);
  });
  return table(["Workload", "Cotangent", "on Node 20", ...COLUMNS.map(({ name }) => name)], lines);
}

export function memoryLimitTable(rows: Row[]): string {
  const lines = rows.flatMap((row) =>
    headlines(row, "peakBytes").map(({ target, result }) => [
      label(row, target.ours),
      cell(target.ours, row, "peakBytes"),
      `under ${wanted(target)}`,
      marked(result),
    ]),
  );
  return table(["Workload", "Whole process", "Target", "Result"], lines);
}

export function threadTable(rows: Row[]): string {
  const lines = rows.flatMap((row) =>
    row.verdicts.flatMap((verdict) => {
      const { target, result } = verdict;
      if (target.ours.role !== "two-threads" || !("against" in target)) return [];
      const figures = [cell(target.against, row), cell(target.ours, row), achieved(verdict)];
      return [[label(row, target.ours), ...figures, times(target.ratio), marked(result)]];
    }),
  );
  return table(["Workload", "1 thread", "2 threads", "Ratio", "Target", "Result"], lines);
}

export function tenfoldTable(rows: Row[]): string {
  const lines = rows.flatMap((row) => {
    const verdicts = row.verdicts.filter(({ target }) => target.ours.role === "tenfold");
    const cells = verdicts.flatMap((verdict) => {
      const { target, result } = verdict;
      if (!("against" in target)) return [];
      const change = [target.against, target.ours].map((side) => cell(side, row, target.measure));
      return [change.join(" → "), `${achieved(verdict)} ${marked(result)}`];
    });
    return cells.length > 0 ? [[label(row, verdicts[0].target.ours), ...cells]] : [];
  });
  return table(["Workload", "Time", "Growth", "Memory", "Growth"], lines);
}

/** Cotangent may take half of jax-js's dispatches, and one submission. */
export function trafficResult({ outcomes }: Row): Verdict["result"] {
  const [ours, theirs] = [OURS, sideOf("jax-js")].map((side) => bestOf(side, outcomes)?.traffic);
  if (!ours || ours.submits > 1) return "missed";
  if (!theirs) return "no peer finished";
  return ours.dispatches <= theirs.dispatches / 2 ? "met" : "missed";
}

function trafficCells(outcome: Outcome): string[] {
  const traffic = outcome.status === "timed" && outcome.traffic;
  if (!traffic) return ["", "", "", "", ""];
  const { dispatches, submits, copySubmits, uploadedBytes, downloadedBytes } = traffic;
  return [
    ...[dispatches, submits, copySubmits].map(String),
    bytes(uploadedBytes),
    bytes(downloadedBytes),
  ];
}

export function webgpuTable(rows: Row[]): string {
  const lines = rows.flatMap((row) =>
    row.outcomes.map((outcome) => [
      code(row),
      nameOf(outcome),
      ...trafficCells(outcome),
      `${warmCell(outcome)}${outcome.status === "timed" ? ` (${outcome.adapter})` : ""}`,
      outcome.library === "cotangent" ? marked(trafficResult(row)) : "",
    ]),
  );
  const counts = ["Dispatches", "Submits", "Copy-only submits", "Uploaded", "Downloaded"];
  return table(["Workload", "Library", ...counts, "Time", "Result"], lines);
}

function causeOf(outcome: Outcome): string | undefined {
  if (outcome.status === "timed" || outcome.status === "unsupported") return undefined;
  return `${outcome.status}: ${outcome.reason}`;
}

export function failureTable(rows: Row[]): string {
  const failures = rows.flatMap((row) => row.outcomes.map((outcome) => ({ row, outcome })));
  const byCause = group(
    failures.filter(({ outcome }) => causeOf(outcome)),
    ({ outcome }) => `${nameOf(outcome)}\n${causeOf(outcome)}`,
  );
  const lines = [...byCause].map(([key, all]) => [
    ...key.split("\n"),
    all.map(({ row }) => code(row)).join(", "),
  ]);
  return lines.length > 0 ? table(["Contestant", "Cause", "Workloads"], lines) : "None failed.";
}
