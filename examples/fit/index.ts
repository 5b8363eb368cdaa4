// Two fits with published answers. The errors come from the covariance that leastSquares returns.

import * as Plot from "@observablehq/plot";
import { nn, np, optim, type Tensor } from "cotangent";
import type { Context } from "../support/example.ts";
import { COLOURS, type Panel, zip } from "../support/figure.ts";
import { readAll } from "../support/read.ts";

export const summary = "A weighted line and a growth curve, fitted with their standard errors";

interface Study {
  readonly title: string;
  readonly labels: readonly [x: string, y: string];
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** The error of each y. If it is not known, the scatter about the fit stands in for it. */
  readonly sigma?: readonly number[];
  readonly model: (params: Tensor[], x: Tensor) => Tensor;
  readonly start: readonly number[];
  readonly published: readonly [name: string, value: number, error: number][];
}

/** Hogg, Bovy and Lang (2010), "Data analysis recipes: Fitting a model to data", points 5 to 20. */
const LINE: Study = {
  title: "Weighted line (Hogg, Bovy and Lang)",
  labels: ["x", "y"],
  x: [203, 58, 210, 202, 198, 158, 165, 201, 157, 131, 166, 160, 186, 125, 218, 146],
  y: [495, 173, 479, 504, 510, 416, 393, 442, 317, 311, 400, 337, 423, 334, 533, 344],
  sigma: [21, 15, 27, 14, 30, 16, 14, 25, 52, 16, 34, 31, 42, 26, 16, 22],
  model: ([slope, intercept], x) => x.mul(slope).add(intercept),
  start: [0, 0],
  published: [
    ["slope", 2.239921, 0.10778],
    ["intercept", 34.04773, 18.24617],
  ],
};

/** Ratkowsky (1983), with the values that NIST's Statistical Reference Datasets certify as Rat42. */
const GROWTH: Study = {
  title: "Pasture growth (NIST Rat42)",
  labels: ["growing time", "yield"],
  x: [9, 14, 21, 28, 42, 57, 63, 70, 79],
  y: [8.93, 10.8, 18.59, 22.33, 39.35, 56.11, 61.73, 64.62, 67.08],
  model: ([ceiling, offset, rate], x) => nn.sigmoid(x.mul(rate).sub(offset)).mul(ceiling),
  start: [100, 1, 0.1],
  published: [
    ["ceiling", 72.462237576, 1.7340283401],
    ["offset", 2.6180768402, 0.088295217536],
    ["rate", 0.067359200066, 0.0034465663377],
  ],
};

async function analyse(study: Study, { check, log }: Context): Promise<Panel> {
  const { x, y, sigma, model, start, published } = study;
  const residuals = (params: Tensor[]) =>
    model(params, np.array(x))
      .sub(y)
      .div(sigma ?? 1);
  const result = await optim.leastSquares(residuals, [...start]);
  const scatter = sigma ? 1 : (2 * result.cost) / (x.length - start.length);
  const covariance = result.covariance.toArray<number[][]>();

  log(study.title);
  check(`converged, in ${result.iterations} iterations`, result.converged);
  for (const [at, [name, value, error]] of published.entries()) {
    const found = [result.x[at].item(), Math.sqrt(covariance[at][at] * scatter)];
    const agrees = [value, error].every((each, which) => Math.abs(found[which] / each - 1) < 1e-4);
    const shown = found.map((each) => each.toPrecision(7)).join(" ± ");
    check(`${name} = ${shown}, published as ${value} ± ${error}`, agrees);
  }
  return draw(study, result.x);
}

async function draw(
  { title, labels, x, y, sigma, model }: Study,
  params: Tensor[],
): Promise<Panel> {
  const grid = np.linspace(0, 1.1 * Math.max(...x), 100);
  const curve = zip(await readAll(grid), await readAll(model(params, grid)));
  const bars = sigma?.map((error, at) => ({ x: x[at], low: y[at] - error, high: y[at] + error }));
  return {
    title,
    x: { label: labels[0] },
    y: { label: labels[1], zero: true },
    marks: [
      Plot.line(curve, { stroke: COLOURS.blue }),
      Plot.ruleX(bars ?? [], { x: "x", y1: "low", y2: "high" }),
      Plot.dot(zip(x, y), { fill: COLOURS.black }),
    ],
  };
}

export async function run(context: Context): Promise<void> {
  context.plot([await analyse(LINE, context), await analyse(GROWTH, context)]);
}
