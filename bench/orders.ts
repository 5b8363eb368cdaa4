// Draws docs/derivatives.svg: the time of a derivative against its order, by each way of taking it.

import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import * as Plot from "@observablehq/plot";
import { cpu, grad, jet, jit, jvp, np, partials, random, type Tensor } from "cotangent";
import { parseHTML } from "linkedom";

type Network = [weights: Tensor, bias: Tensor][];
type Field = (x: Tensor) => Tensor;

const MAX_ORDER = 12;
/** A method is not tried at the next order once its first call has taken this long. */
const PATIENCE_MS = 4000;
const SAMPLING_MS = 1000;

const entries = (n: number) => Array.from({ length: n }, (_, entry) => entry);

/** Each gives ∂ⁿf/∂x₁…∂xₙ. */
const MIXED: Record<string, (f: Field, n: number) => Field> = {
  partials: (f, n) => (x) => partials(f, [entries(n).map(() => 1)])(x)[0],
  "nested jvp": (f, n) =>
    entries(n).reduce<Field>((inner, entry) => {
      const direction = np.eye(n).astype("float32").get(entry);
      return (x) => jvp(inner, [x], [direction])[1];
    }, f),
  "nested grad": (f, n) =>
    entries(n).reduce<Field>((inner, entry) => (x) => grad(inner)(x).get(entry), f),
};

const METHODS: typeof MIXED = {
  ...MIXED,
  "jet, one direction": (f, n) => (x) =>
    jet(f, [x], [entries(n).map((order) => (order === 0 ? np.onesLike(x) : np.zerosLike(x)))])[1][
      n - 1
    ],
};

function problemOf(n: number): [Network, Tensor] {
  let seed = 0;
  const draw = (...shape: number[]) =>
    random.normal(random.key(seed++), shape).astype("float32").div(Math.sqrt(shape[0]));
  const widths = [n, 32, 32, 1];
  return [widths.slice(1).map((width, at) => [draw(widths[at], width), draw(width)]), draw(n)];
}

function fieldOf(network: Network): Field {
  return (x) =>
    network
      .reduce((h, [weights, bias], at) => (at ? np.tanh(h) : h).matmul(weights).add(bias), x)
      .get(0);
}

function measure(method: string, n: number): { value: number; first: number; warm: number } {
  const problem = problemOf(n);
  const compiled = jit((network: Network, x: Tensor) => METHODS[method](fieldOf(network), n)(x), {
    backend: cpu({ threads: 1 }),
  });
  const timed = () => {
    const start = performance.now();
    const value = compiled(...problem).item();
    return { value: Number(value), time: performance.now() - start };
  };
  const { value, time: first } = timed();
  // Long enough that the median falls after the engine has optimised the kernels.
  const times: number[] = [];
  for (const end = performance.now() + SAMPLING_MS; performance.now() < end; )
    times.push(timed().time);
  return { value, first, warm: times.sort((x, y) => x - y)[times.length >> 1] };
}

function measureAll() {
  // The first use of the library also pays for compiling its own JavaScript.
  for (const method of Object.keys(METHODS)) measure(method, 3);
  const expected = new Map<number, number>();
  return Object.keys(METHODS).flatMap((method) => {
    const points = [];
    for (let order = 1; order <= MAX_ORDER; order++) {
      const { value, first, warm } = measure(method, order);
      console.log(
        `${method}, order ${order}: first call ${first.toFixed(0)} ms, then ${warm.toPrecision(3)} ms`,
      );
      if (method === "partials") expected.set(order, value);
      if (method in MIXED && !(Math.abs(value / (expected.get(order) as number) - 1) < 1e-2)) {
        throw new Error(
          `At order ${order}, ${method} gives ${value} but partials ${expected.get(order)}.`,
        );
      }
      points.push(
        { method, order, call: "First call", time: first },
        { method, order, call: "Later calls", time: warm },
      );
      if (first > PATIENCE_MS) break;
    }
    return points;
  });
}

const points = measureAll();
const channels = { x: "order", y: "time", fx: "call", z: "method" };
const machine = `${cpus()[0].model.trim()}, one thread, Node ${process.versions.node}`;
const svg = Plot.plot({
  document: parseHTML("<html></html>").document,
  ariaLabel: "The time of a derivative against its order, by each way of taking it",
  style: { background: "white", color: "#222", fontSize: "12px" },
  width: 960,
  height: 440,
  marginLeft: 60,
  marginRight: 24,
  marginTop: 40,
  marginBottom: 44,
  fx: { label: null, padding: 0.08 },
  x: { label: `Order  (${machine})`, labelAnchor: "center", labelArrow: "none", ticks: MAX_ORDER },
  y: {
    type: "log",
    label: null,
    grid: true,
    ticks: [0.001, 0.01, 0.1, 1, 10, 100, 1000, 10_000],
    tickFormat: (ms: number) =>
      ms < 1 ? `${ms * 1000} µs` : ms < 1000 ? `${ms} ms` : `${ms / 1000} s`,
  },
  color: { domain: Object.keys(METHODS), range: ["#2f6fb3", "#d9622b", "#a8326e", "#2b8a5a"] },
  marks: [
    Plot.line(points, { ...channels, stroke: "method", marker: "circle" }),
    Plot.text(Object.keys(METHODS), {
      fx: () => "Later calls",
      x: () => 1,
      y: (_, at) => 3000 / 2.2 ** at,
      text: (method) => `● ${method}`,
      fill: (method) => method,
      textAnchor: "start",
    }),
  ],
});
// Its style sheet is for a page to lay the plot out in, and a file has no use for it.
svg.querySelector("style")?.remove();
svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
writeFileSync(new URL("../docs/derivatives.svg", import.meta.url), `${svg.outerHTML}\n`);
