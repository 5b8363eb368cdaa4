import * as Plot from "@observablehq/plot";
import { range } from "d3-array";
import { parseHTML } from "linkedom";
import { LIBRARIES } from "../harness/names.ts";
import { times } from "./format.ts";
import { headlines, type Row } from "./rows.ts";

interface Bar {
  readonly label: string;
  readonly target: number;
  readonly ratio?: number;
  readonly result: string;
  readonly note: string;
}

function barsOf(row: Row): Bar[] {
  return headlines(row, "warmMs").flatMap(({ target, theirs, ratio, result }) => {
    if (!("against" in target) || result === "not run") return [];
    const { ours, against } = target;
    const label = `${row.race.id}${ours.form ? `, ${ours.form}` : ""} vs ${against.name}`;
    const figure = ratio && theirs ? `${times(ratio)} ${LIBRARIES[theirs.library]}` : "failed";
    const note = result === "missed" ? `${figure}, missed` : result === "met" ? figure : result;
    return [{ label, target: target.ratio, ratio, result, note }];
  });
}

/** Each warm ratio as a bar from parity, with its target as a tick. Nothing, if there is none. */
export function chart(rows: Row[]): string | undefined {
  const bars = rows.flatMap(barsOf);
  if (bars.length === 0) return undefined;
  const reach = bars.flatMap(({ ratio = 1, target }) => [ratio, target]);
  const [low, high] = [Math.min(0.1, ...reach) / 1.2, Math.max(10, ...reach) * 1.2];
  const decades = range(Math.ceil(Math.log10(low)), Math.log10(high)).map((power) => 10 ** power);
  const svg = Plot.plot({
    document: parseHTML("<html></html>").document,
    ariaLabel: "Cotangent's speed over its best peer's, for each workload",
    style: { background: "white", color: "#222", fontSize: "12px" },
    width: 960,
    height: 80 + 19 * bars.length,
    marginTop: 50,
    marginLeft: 400,
    marginRight: 200,
    x: {
      type: "log",
      domain: [low, high],
      ticks: decades,
      tickFormat: times,
      axis: "top",
      grid: true,
      label: "← slower than the peer · faster → (black tick: the target)",
      labelAnchor: "center",
      labelArrow: "none",
    },
    y: { domain: bars.map(({ label }) => label), label: null, tickSize: 0, padding: 0.25 },
    color: { domain: ["met", "missed"], range: ["#2f6fb3", "#d9622b"] },
    marks: [
      Plot.barX(
        bars.filter(({ ratio }) => ratio),
        { y: "label", x1: 1, x2: "ratio", fill: "result" },
      ),
      Plot.ruleX([1], { stroke: "#888" }),
      Plot.tickX(bars, { y: "label", x: "target", strokeWidth: 2, inset: -2 }),
      Plot.text(bars, {
        y: "label",
        text: "note",
        frameAnchor: "right",
        textAnchor: "start",
        dx: 10,
      }),
    ],
  });
  // Its style sheet is for a plot inside a page, and this one is an image.
  svg.querySelector("style")?.remove();
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  return `${svg.outerHTML}\n`;
}
