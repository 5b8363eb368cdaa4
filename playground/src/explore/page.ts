import { element, find, show } from "../shared/dom.ts";
import { runJob } from "../shared/job.ts";
import { PRESETS } from "./presets.ts";
import { type Report, type Request, TRANSFORMS, type Transform } from "./protocol.ts";
import { clear, display } from "./view.ts";

const TYPING_PAUSE_MS = 300;

const source = find("source", HTMLTextAreaElement);
const argument = find("argument", HTMLInputElement);
const preset = find("preset", HTMLSelectElement);
const unwrap = find("unwrap", HTMLButtonElement);

let stack: readonly Transform[] = [];
let running = new AbortController();

function setBusy(busy: boolean): void {
  document.body.setAttribute("aria-busy", String(busy));
  show("status", busy ? "Running…" : "");
}

/** The last outputs stay, dimmed, until there is something to replace them. */
async function run(signal: AbortSignal): Promise<void> {
  if (signal.aborted) return;
  let isStale = true;
  const onReport = (report: Report) => {
    if (isStale) clear();
    isStale = false;
    display(report);
  };
  const failure = await runJob<Request, Report>(
    new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
    { source: source.value, argument: argument.value, stack },
    { onReport, signal, patienceSeconds: 10 },
  );
  if (signal.aborted) return;
  if (isStale) clear();
  show("error", failure ?? "");
  setBusy(false);
}

function restart(delay: number): void {
  running.abort();
  running = new AbortController();
  show("error");
  setBusy(true);
  setTimeout(run, delay, running.signal);
}

function setStack(next: readonly Transform[]): void {
  stack = next;
  show("stack", `jit(${stack.reduce((inner, name) => `${name}(${inner})`, "f")})(x)`);
  unwrap.disabled = stack.length === 0;
  restart(0);
}

function loadPreset(): void {
  const chosen = PRESETS[preset.value];
  source.value = chosen.source;
  argument.value = chosen.argument;
  setStack(chosen.stack);
}

const buttonFor = (name: Transform) =>
  element("button", { className: "code", onclick: () => setStack([...stack, name]) }, name);

show("transforms", ...TRANSFORMS.map(buttonFor));
show("preset", ...Object.keys(PRESETS).map((name) => element("option", {}, name)));
preset.onchange = loadPreset;
unwrap.onclick = () => setStack(stack.slice(0, -1));
for (const field of [source, argument]) field.oninput = () => restart(TYPING_PAUSE_MS);
loadPreset();
