// Observable Plot draws each panel as SVG, and resvg turns a sheet of them into a PNG.

import * as Plot from "@observablehq/plot";
import { Resvg } from "@resvg/resvg-js";
import { parseHTML } from "linkedom";

/** A plot's options. Plot's own title and legend are HTML, so these two are drawn as text marks. */
export interface Panel extends Omit<Plot.PlotOptions, "legend"> {
  readonly title: string;
  /** The colour of each name. */
  readonly legend?: Readonly<Record<string, string>>;
}

export const COLOURS = {
  blue: "#2563c9",
  orange: "#e07b1a",
  green: "#2f9461",
  grey: "#a3a8b0",
  black: "#1b1e23",
} as const;

const [WIDTH, HEIGHT] = [480, 360];
const FONT = "Helvetica, Arial, DejaVu Sans, sans-serif";

export function drawFigure(panels: readonly Panel[], columns: number): Uint8Array {
  const placed = panels.map((panel, at) => {
    const corner = [(at % columns) * WIDTH, Math.floor(at / columns) * HEIGHT];
    return `<g transform="translate(${corner})">${drawPanel(panel)}</g>`;
  });
  const size = `width="${columns * WIDTH}" height="${Math.ceil(panels.length / columns) * HEIGHT}"`;
  const sheet = `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${placed.join("")}</svg>`;
  return new Resvg(sheet, { background: "white", fitTo: { mode: "zoom", value: 1.5 } })
    .render()
    .asPng();
}

function drawPanel({ title, legend = {}, marks = [], ...options }: Panel): string {
  const entries = Object.entries(legend).map(([name, fill], at, all) => {
    const later = all.slice(at + 1).map(([other]) => `● ${other}  `);
    return Plot.text([`● ${name}`], {
      frameAnchor: "top-right",
      dx: -6.4 * later.join("").length,
      dy: -20,
      fill,
    });
  });
  const heading = Plot.text([title], {
    frameAnchor: "top",
    dy: -46,
    fontSize: 13,
    fontWeight: "bold",
  });
  const svg = Plot.plot({
    document: parseHTML("<html></html>").document,
    width: WIDTH,
    height: HEIGHT,
    marginTop: 58,
    marginLeft: 56,
    marginRight: 24,
    marginBottom: 42,
    ...options,
    y: { labelAnchor: "center", labelArrow: false, ...options.y },
    marks: [...marks, ...entries, heading],
  });
  svg.setAttribute("font-family", FONT);
  svg.setAttribute("font-size", "11");
  svg.querySelector("style")?.remove();
  return svg.outerHTML;
}

/** Pairs for Plot's marks, which take [x, y] by default. */
export function zip(xs: readonly number[], ys: readonly number[]): [number, number][] {
  return xs.map((x, at) => [x, ys[at]]);
}

export interface Axis {
  readonly label: string;
  /** The positions of the first and the last sample. */
  readonly domain: readonly [number, number];
  readonly count: number;
}

/**
 * A field on a regular grid, with x varying fastest, in red above zero and blue below. The colours
 * span ±`limit`, by default the largest magnitude.
 */
export function heatmap(
  title: string,
  values: readonly number[],
  x: Axis,
  y: Axis,
  limit: number = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1,
): Panel {
  const edge = ({ domain: [first, last], count }: Axis, position: number) =>
    first + ((last - first) * Math.min(Math.max(position, 0), count - 1)) / (count - 1);
  const cells = Plot.rect(values, {
    x1: (_, at) => edge(x, (at % x.count) - 0.5),
    x2: (_, at) => edge(x, (at % x.count) + 0.5),
    y1: (_, at) => edge(y, Math.floor(at / x.count) - 0.5),
    y2: (_, at) => edge(y, Math.floor(at / x.count) + 0.5),
    fill: Plot.identity,
    shapeRendering: "crispEdges",
  });
  const bound = Number(limit.toPrecision(2));
  return {
    title,
    legend: { [`−${bound}`]: "#053061", [`+${bound}`]: "#67001f" },
    x: { label: x.label, domain: x.domain },
    y: { label: y.label, domain: y.domain },
    color: { type: "linear", scheme: "BuRd", domain: [-limit, limit], clamp: true },
    marks: [cells, Plot.frame()],
  };
}

/** Histories of the loss, on a logarithmic axis. */
export function lossPanel(histories: Readonly<Record<string, [number, number][]>>): Panel {
  const colours = Object.values(COLOURS);
  const names = Object.keys(histories);
  return {
    title: "Training loss",
    legend: Object.fromEntries(names.map((name, at) => [name, colours[at]])),
    x: { label: "step" },
    y: { type: "log", grid: true, ticks: 5, tickFormat: "~e" },
    marks: names.map((name, at) => Plot.line(histories[name], { stroke: colours[at] })),
  };
}
