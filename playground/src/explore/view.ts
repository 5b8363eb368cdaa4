import { line, type PlotOptions, ruleY } from "@observablehq/plot";
import { duration, element, show } from "../shared/dom.ts";
import { ENGINES, type Engine } from "../shared/engines.ts";
import { COLOURS, figure } from "../shared/figure.ts";
import type { Curves, Listing, Report } from "./protocol.ts";

const ORDERS = ["f", "f′", "f″", "f‴"];
const LISTINGS: readonly Listing[] = ["IR", "JavaScript", "WGSL"];

/** Laying out more text than this would stall the page. */
const LONGEST_LISTING = 200_000;

const draw = figure("plot");
const listings = new Map<Listing, string>();
const timings = new Map<string, HTMLElement[]>();
let chosen: Listing = "IR";

const tabs = LISTINGS.map((listing) => {
  const onclick = () => {
    chosen = listing;
    showListing();
  };
  return element("button", { onclick }, listing);
});

function showListing(): void {
  for (const tab of tabs) tab.setAttribute("aria-pressed", String(tab.textContent === chosen));
  const text = listings.get(chosen) ?? "";
  const cut = text.length - LONGEST_LISTING;
  show("code", text.slice(0, LONGEST_LISTING), cut > 0 ? `\n… and ${cut} more characters` : "");
}

function showTimings(): void {
  const rows = Object.entries(ENGINES).map(([engine, name]) =>
    element("tr", {}, element("td", {}, name), ...(timings.get(engine) ?? [cell("–"), cell("–")])),
  );
  show("timings", ...rows);
}

const cell = (text: string) => element("td", {}, text);

function setTiming(engine: Engine, ...cells: HTMLElement[]): void {
  timings.set(engine, cells);
  showTimings();
}

/** A range that leaves out the few huge values near a pole, which would flatten all the rest. */
function range(values: number[]): [number, number] {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  if (sorted.length === 0) return [-1, 1];
  const at = (part: number) => sorted[Math.round(part * (sorted.length - 1))];
  const margin = 2 * (at(0.95) - at(0.05)) || Number.POSITIVE_INFINITY;
  const [low, high] = [Math.max(at(0), at(0.05) - margin), Math.min(at(1), at(0.95) + margin)];
  return low < high ? [low, high] : [low - 1, high + 1];
}

function chart({ xs, orders }: Curves): PlotOptions {
  const lines = orders.map((ys, order) =>
    line(
      ys.map((y, at) => [xs[at], Number.isFinite(y) ? y : Number.NaN]),
      { stroke: () => ORDERS[order], strokeWidth: order === 0 ? 2.5 : 1.5, clip: true },
    ),
  );
  return {
    color: { domain: ORDERS, range: COLOURS, legend: true },
    x: { label: "x" },
    y: { domain: range(orders.flat()), nice: true, inset: 6, grid: true },
    marks: [ruleY([0], { strokeOpacity: 0.3, clip: true }), ...lines],
  };
}

export function clear(): void {
  listings.clear();
  timings.clear();
  draw();
  show("result");
  show("caption");
  showListing();
  showTimings();
}

export function display(report: Report): void {
  switch (report.kind) {
    case "result":
      show("result", report.text);
      break;
    case "listing":
      listings.set(report.listing, report.text);
      showListing();
      break;
    case "curves":
      draw(chart(report.curves));
      show("caption", report.curves.caption);
      break;
    case "no-curves":
      show("caption", report.reason);
      break;
    case "timing":
      setTiming(
        report.engine,
        cell(duration(report.timing.firstMs)),
        cell(duration(report.timing.medianMs)),
      );
      break;
    case "no-timing":
      setTiming(report.engine, element("td", { colSpan: 2, className: "note" }, report.reason));
  }
}

show("tabs", ...tabs);
clear();
