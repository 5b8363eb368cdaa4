// Measures the elementary functions against mpmath, and long sums against doubles.
// Usage: npm run accuracy -- [--draws 20000] [--publish] [name ...]

import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { type Backend, cpu } from "cotangent";
import { testGpu } from "../../test/support/webgpu.ts";
import { pythonWith } from "../python.ts";
import { BOUND, CASES, type Case, operandsOf } from "./cases.ts";
import { truthOf } from "./judge.ts";
import { evaluate, worstError } from "./measure.ts";
import { SUM_BOUND, SUMS, sumError, summands } from "./sums.ts";

const PAGE = new URL("../../docs/accuracy.md", import.meta.url);
const SUM_LENGTH = 1e8;

const { values: flags, positionals: names } = parseArgs({
  options: { draws: { type: "string", default: "20000" }, publish: { type: "boolean" } },
  allowPositionals: true,
});
const draws = Number(flags.draws);
const known = [...CASES.map(({ name }) => name), "sums"];
if (!Number.isInteger(draws) || draws < 1) {
  throw new Error(`--draws must be a positive integer, but got "${flags.draws}".`);
}
if (!names.every((name) => known.includes(name))) {
  throw new Error(`Cannot measure ${names.join(", ")}. The names are ${known.join(", ")}.`);
}
if (flags.publish && names.length > 0) throw new Error("--publish needs every row: give no names.");

const python = pythonWith(["mpmath"]);
const compiled: Record<string, Backend> = {
  Wasm: cpu({ engine: "wasm" }),
  JS: cpu({ engine: "js" }),
};
const engines = { ...compiled, Interpreter: cpu({ engine: "interpreter" }) };
const gpu = await testGpu();

function fault(message: string): void {
  console.error(`Out of bounds: ${message}`);
  process.exitCode = 1;
}

async function measure(each: Case): Promise<string[]> {
  const cells = [];
  for (const dtype of ["float32", "float64"] as const) {
    const truth = await truthOf(python, each, operandsOf(each, dtype, draws));
    const backends = dtype === "float32" && gpu ? { ...engines, WebGPU: gpu } : engines;
    for (const [title, backend] of Object.entries(backends)) {
      const actual = await evaluate(backend, each, dtype, truth.operands);
      const { ulps, where } = worstError(each, dtype, actual, truth, backend === gpu);
      // A GPU's arithmetic is its own affair, so it is reported and not judged.
      if (ulps > (each.bound ?? BOUND)) {
        (backend === gpu ? console.error : fault)(`${title} ${dtype}, ${ulps} ulps: ${where}`);
      }
      cells.push((Math.ceil(ulps * 10) / 10).toFixed(1));
    }
  }
  return cells;
}

/** A Markdown table that is printed as it grows. */
function table(head: readonly string[]) {
  const lines: string[] = [];
  const add = (cells: readonly string[]) => {
    lines.push(`| ${cells.join(" | ")} |`);
    console.log(lines.at(-1));
  };
  add(head);
  add(head.map((_, column) => (column === 0 ? "---" : "---:")));
  return { lines, add };
}

async function functionTable(cases: readonly Case[]): Promise<string[]> {
  const titles = Object.keys(engines);
  const singles = [...titles, ...(gpu ? ["WebGPU"] : [])].map((title) => `${title} 32`);
  const { lines, add } = table(["Function", ...singles, ...titles.map((title) => `${title} 64`)]);
  for (const each of cases) add([each.name, ...(await measure(each))]);
  const machine = `Node ${process.versions.node} and ${cpus()[0]?.model.trim()}`;
  return [...lines, "", `${draws.toLocaleString("en")} draws a cell, on ${machine}.`];
}

function sumTable(): string[] {
  const { lines, add } = table(["Reduction", ...Object.keys(compiled)]);
  const inputs = summands(SUM_LENGTH);
  for (const [name, sum] of Object.entries(SUMS)) {
    const cells = Object.entries(compiled).map(([title, backend]) => {
      const error = Math.max(...inputs.map((data) => sumError(backend, sum, data)));
      if (!(error <= SUM_BOUND)) fault(`${name} on ${title} has a relative error of ${error}`);
      return error.toExponential(1);
    });
    add([name, ...cells]);
  }
  return lines;
}

const isWanted = (name: string) => names.length === 0 || names.includes(name);
const sections = {
  functions: await functionTable(CASES.filter(({ name }) => isWanted(name))),
  sums: isWanted("sums") ? sumTable() : [],
};
if (flags.publish) {
  let page = readFileSync(PAGE, "utf8");
  for (const [name, lines] of Object.entries(sections)) {
    const section = new RegExp(`(?<=<!-- ${name} -->\n).*(?=<!-- end of ${name} -->)`, "s");
    page = page.replace(section, () => `${lines.join("\n")}\n`);
  }
  writeFileSync(PAGE, page);
}
