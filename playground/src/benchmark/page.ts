import { dot, gridY } from "@observablehq/plot";
import { judge } from "../../../bench/harness/agreement.ts";
import { duration, element, find, show } from "../shared/dom.ts";
import { findGpu, NO_WEBGPU } from "../shared/engines.ts";
import { COLOURS, figure } from "../shared/figure.ts";
import { runJob } from "../shared/job.ts";
import type { Outcome, Request } from "./worker.ts";
import { WORKLOADS } from "./workloads.ts";

type Place = "CPU" | "GPU";
type Row = (typeof rows)[number];

const start = find("start", HTMLButtonElement);
const stop = find("stop", HTMLButtonElement);
const drawChart = figure("chart");
let times: { name: string; place: Place; milliseconds: number }[] = [];

const rows = WORKLOADS.map((workload) => ({
  ...workload,
  chosen: element("input", { type: "checkbox", checked: true }),
  CPU: element("td", {}, "–"),
  GPU: element("td", {}, "–"),
}));

function tableRow({ name, detail, chosen, CPU, GPU }: Row): HTMLElement {
  const title = element("span", {}, name, element("small", {}, detail));
  return element("tr", {}, element("td", {}, element("label", {}, chosen, title)), CPU, GPU);
}

function record(row: Row, place: Place, { medianMs, firstMs }: Outcome): void {
  row[place].replaceChildren(
    duration(medianMs),
    element("small", {}, `first ${duration(firstMs)}`),
  );
  times.push({ name: row.name, place, milliseconds: medianMs });
  const names = [...new Set(times.map(({ name }) => name))];
  drawChart({
    height: 50 + 28 * names.length,
    marginLeft: 145,
    color: { domain: ["CPU", "GPU"], range: COLOURS.slice(0, 2), legend: true },
    x: { type: "log", label: "milliseconds for a call", nice: true, ticks: 4, tickFormat: "~g" },
    y: { label: null, domain: names },
    marks: [gridY(), dot(times, { x: "milliseconds", y: "name", fill: "place", r: 5 })],
  });
}

/** What is wrong with the last of these outcomes, on its own or beside those before it. */
function faultIn(outcomes: Outcome[], { task }: Row): string | undefined {
  const answers = outcomes.map(({ results }) => ({ library: "cotangent" as const, results }));
  const ruling = judge(answers, task.dtype)[answers.length - 1];
  return "fault" in ruling ? `Wrong answer: ${ruling.fault}` : undefined;
}

async function race(row: Row, places: Place[], signal: AbortSignal): Promise<void> {
  const outcomes: Outcome[] = [];
  for (const place of places) {
    if (signal.aborted) return;
    show("status", `${row.name}, on the ${place}…`);
    const failure = await runJob<Request, Outcome>(
      new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
      { task: row.task, settings: place === "GPU" ? { device: "webgpu" } : {} },
      { onReport: (outcome) => outcomes.push(outcome), signal, patienceSeconds: 60 },
    );
    if (signal.aborted) return;
    const fault = failure ?? faultIn(outcomes, row);
    if (fault) return row[place].replaceChildren(element("span", { className: "error" }, fault));
    record(row, place, outcomes[outcomes.length - 1]);
  }
}

async function runAll(places: Place[]): Promise<void> {
  const controller = new AbortController();
  stop.onclick = () => controller.abort();
  [start.disabled, stop.disabled] = [true, false];
  times = [];
  drawChart();
  for (const row of rows) for (const place of places) row[place].replaceChildren("–");
  for (const row of rows) if (row.chosen.checked) await race(row, places, controller.signal);
  show("status", controller.signal.aborted ? "Stopped." : "Finished.");
  [start.disabled, stop.disabled] = [false, true];
}

show("workloads", ...rows.map(tableRow));
const gpu = await findGpu();
const processor = crossOriginIsolated
  ? `${navigator.hardwareConcurrency} cores`
  : "one thread, because this page is not cross-origin isolated";
show("machine", `CPU: Wasm SIMD on ${processor}. `, gpu ? `GPU: ${gpu}.` : NO_WEBGPU);
start.onclick = () => runAll(gpu ? ["CPU", "GPU"] : ["CPU"]);
start.disabled = false;
