// g′ = −2g with g(0) = 10. The trial solution 10 + x·N(x) meets the initial condition whatever the
// network N is, so training only has to make the equation hold.

import * as Plot from "@observablehq/plot";
import { grad, jit, nn, np, optim, random, type Tensor, valueAndGrad, vmap } from "cotangent";
import type { Context } from "../support/example.ts";
import { COLOURS, lossPanel, zip } from "../support/figure.ts";
import { train } from "../support/progress.ts";
import { readAll } from "../support/read.ts";

export const summary = "A neural network solves the decay equation g′ = −2g";

async function solve(label: string, hidden: number[], steps: number) {
  const net = nn.mlp([1, ...hidden, 1], { activation: nn.sigmoid });
  const trial = (params: nn.DenseParams[], x: Tensor) =>
    net.apply(params, [x]).get(0).mul(x).add(10);
  const slope = grad(trial, { argnums: 1 });
  const loss = (params: nn.DenseParams[]) => {
    const residual = (x: Tensor) => slope(params, x).add(trial(params, x).mul(2));
    return vmap(residual)(np.linspace(0, 1, 20))
      .pow(2)
      .mean();
  };

  const adam = optim.adam(optim.cosineDecaySchedule(0.05, steps), { b2: 0.99 });
  const step = jit((params: nn.DenseParams[], state: optim.State) => {
    const [value, gradients] = valueAndGrad(loss)(params);
    const [updates, next] = adam.update(gradients, state);
    return [optim.applyUpdates(params, updates), next, value] as const;
  });

  let params = net.init(random.key(0));
  let state = adam.init(params);
  const history = await train(label, steps, () => {
    let value: Tensor;
    [params, state, value] = step(params, state);
    return value;
  });
  return { history, solution: vmap((x: Tensor) => trial(params, x)) };
}

export async function run({ brief, check, plot }: Context): Promise<void> {
  const grid = np.linspace(0, 1, 101);
  const exact = np.exp(grid.mul(-2)).mul(10);
  const xs = await readAll(grid);
  const results = [];
  for (const [label, hidden, stroke] of [
    ["one layer", [10], COLOURS.blue],
    ["two layers", [10, 10], COLOURS.orange],
  ] as const) {
    const { history, solution } = await solve(label, [...hidden], brief ? 4000 : 10_000);
    const values = solution(grid);
    const errors = await readAll(values.sub(exact));
    const largest = Math.max(...errors.map(Math.abs));
    check(`${label}: the largest error, ${largest.toPrecision(2)}, is under 0.03`, largest < 0.03);
    results.push({ label, stroke, history, errors, values: await readAll(values) });
  }

  const legend = Object.fromEntries(results.map(({ label, stroke }) => [label, stroke]));
  const marked = zip(xs, await readAll(exact)).filter((_, at) => at % 5 === 0);
  plot([
    {
      title: "g(x)",
      legend: { exact: COLOURS.black, ...legend },
      x: { label: "x" },
      marks: [
        ...results.map(({ values, stroke }) => Plot.line(zip(xs, values), { stroke })),
        Plot.dot(marked),
      ],
    },
    {
      title: "Error",
      legend,
      x: { label: "x" },
      y: { grid: true },
      marks: results.map(({ errors, stroke }) => Plot.line(zip(xs, errors), { stroke })),
    },
    lossPanel(Object.fromEntries(results.map(({ label, history }) => [label, history]))),
  ]);
}
