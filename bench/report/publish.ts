import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Race } from "../harness/types.ts";
import { chart } from "./chart.ts";
import { merge, NO_RESULTS, type Results, type Run } from "./results.ts";
import { rowsOf } from "./rows.ts";
import { footprintTable, scoreTable, settingTable } from "./summary.ts";
import * as tables from "./tables.ts";

const PAGE = new URL("../../docs/performance.md", import.meta.url);
const CHART = "performance.svg";

function sectionsOf(results: Results, hasChart: boolean): Record<string, string> {
  const rows = rowsOf(results);
  const at = (place: Race["place"]) => rows.filter(({ race }) => race.place === place);
  const node = at("node");
  return {
    chart: hasChart ? `![Speed over the best peer's, for each workload](${CHART})` : "",
    score: scoreTable(rows, results),
    warm: tables.speedTable(node, "warmMs"),
    "warm-all": tables.libraryTable(node, "warmMs"),
    first: tables.speedTable(node, "firstMs"),
    memory: tables.libraryTable(node, "addedBytes"),
    "memory-limit": tables.memoryLimitTable(node),
    threads: tables.threadTable(node),
    tenfold: tables.tenfoldTable(node),
    chromium: tables.speedTable(at("chromium"), "warmMs"),
    webgpu: tables.webgpuTable(at("webgpu")),
    footprint: footprintTable(results),
    failures: rows.length > 0 ? tables.failureTable(rows) : "Not measured.",
    settings: settingTable(results),
  };
}

/** Replaces what lies between each `<!-- name -->` and `<!-- /name -->`, and nothing else. */
export function fillIn(page: string, sections: Record<string, string>): string {
  return Object.entries(sections).reduce((page, [name, text]) => {
    const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
    const [start, end] = [page.indexOf(open), page.indexOf(close)];
    if (start < 0 || end < start) throw new Error(`The page lacks ${open} followed by ${close}.`);
    return `${page.slice(0, start)}${open}\n\n${text}\n\n${page.slice(end)}`;
  }, page);
}

/** Four digits are more than any timing here can claim, and keep the file's diffs short. */
const rounded = (_key: string, value: unknown) =>
  typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(4)) : value;

/** Adds a run to the results kept in `folder`, and draws the page and the chart there from them. */
export function publish(folder: string, run: Run): void {
  const file = join(folder, "performance.json");
  const kept: Results = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : NO_RESULTS;
  const text = JSON.stringify(merge(kept, run), rounded, 2);
  mkdirSync(folder, { recursive: true });
  writeFileSync(file, `${text}\n`);
  const results: Results = JSON.parse(text);
  const svg = chart(rowsOf(results));
  if (svg) writeFileSync(join(folder, CHART), svg);
  const page = fillIn(readFileSync(PAGE, "utf8"), sectionsOf(results, svg !== undefined));
  writeFileSync(join(folder, "performance.md"), page);
}
