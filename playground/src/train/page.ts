import { line } from "@observablehq/plot";
import { duration, element, find, show } from "../shared/dom.ts";
import { ENGINES, findGpu, NO_WEBGPU } from "../shared/engines.ts";
import { COLOURS, figure } from "../shared/figure.ts";
import { runJob } from "../shared/job.ts";
import { exact, type Progress, STEPS, TIMES } from "./problem.ts";

const backend = find("backend", HTMLSelectElement);
const start = find("start", HTMLButtonElement);
const stop = find("stop", HTMLButtonElement);
const drawSolution = figure("solution");
const drawLosses = figure("losses");

function draw(solution: number[], losses: [number, number][]): void {
  drawSolution({
    height: 280,
    color: { domain: ["exact", "network"], range: ["#8a93a666", COLOURS[0]], legend: true },
    x: { label: "t" },
    y: { label: "u", domain: [-1, 1.1], grid: true },
    marks: [
      line(TIMES, { x: (t) => t, y: exact, stroke: () => "exact", strokeWidth: 6 }),
      line(solution, { x: (_, at) => TIMES[at], y: (u) => u, stroke: () => "network", clip: true }),
    ],
  });
  const values = losses.map(([, loss]) => loss).filter((loss) => loss > 0);
  drawLosses({
    height: 313,
    marginLeft: 48,
    x: { label: "step", domain: [0, STEPS], ticks: 4 },
    y: {
      type: "log",
      domain: [Math.min(1e-6, ...values), Math.max(1, ...values)],
      ticks: 6,
      tickFormat: ".0e",
      grid: true,
    },
    marks: [line(losses, { stroke: COLOURS[1] })],
  });
}

function display({ step, solution, stepMs }: Progress, losses: [number, number][]): void {
  const distances = solution.map((u, at) => Math.abs(u - exact(TIMES[at])));
  show("step", String(step));
  show("loss", losses[losses.length - 1][1].toExponential(1));
  show("distance", Math.max(...distances).toExponential(1));
  show("pace", duration(stepMs));
  show("status", "Training…");
  draw(solution, losses);
}

function setRunning(running: boolean): void {
  start.disabled = backend.disabled = running;
  stop.disabled = !running;
}

async function train(): Promise<void> {
  const controller = new AbortController();
  const { signal } = controller;
  stop.onclick = () => controller.abort();
  setRunning(true);
  show("error");
  show("status", "Compiling…");
  for (const id of ["step", "loss", "distance", "pace"]) show(id, "–");
  draw([], []);
  const losses: [number, number][] = [];
  let frame = 0;
  const onReport = (progress: Progress) => {
    losses.push(...progress.losses);
    // A slow page skips reports instead of falling behind them.
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => display(progress, losses));
  };
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const failure = await runJob(worker, backend.value, { onReport, signal, patienceSeconds: 120 });
  await new Promise(requestAnimationFrame);
  show("error", failure ?? "");
  show("status", failure || signal.aborted ? "Stopped." : "Finished.");
  setRunning(false);
}

const options = Object.entries(ENGINES).map(([value, name]) => element("option", { value }, name));
show("backend", ...options);
start.onclick = train;
draw([], []);
if (!(await findGpu())) {
  for (const option of options) option.disabled = option.value === "webgpu";
  show("status", NO_WEBGPU);
}
