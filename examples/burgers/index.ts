// u_t + u·u_x = ν·u_xx on [−1, 1] × [0, 1], from u = −sin πx, with u = 0 at both ends. The wave
// steepens into a shock a hundredth wide. The exact solution only judges the result.

import * as Plot from "@observablehq/plot";
import {
  jit,
  nn,
  np,
  optim,
  partials,
  random,
  slice,
  type Tensor,
  valueAndGrad,
  vmap,
} from "cotangent";
import type { Context } from "../support/example.ts";
import { COLOURS, heatmap, lossPanel, zip } from "../support/figure.ts";
import { type History, train, withProgress } from "../support/progress.ts";
import { read, readAll } from "../support/read.ts";
import { exact, VISCOSITY } from "./exact.ts";

export const summary = "A physics-informed network solves Burgers' equation, by Adam then L-BFGS";

type Params = nn.DenseParams[];

const FULL = { points: 2400, adamSteps: 3000, rounds: 5, iterations: 1000, target: 0.01 };
const BRIEF = { points: 400, adamSteps: 300, rounds: 1, iterations: 200, target: 0.3 };

const net = nn.mlp([2, 20, 20, 20, 20, 1], { activation: nn.tanh });

/** The initial and boundary values hold by construction, so the loss is the equation alone. */
function u(params: Params, point: Tensor): Tensor {
  const [x, t] = point;
  const freedom = t.mul(np.subtract(1, x.pow(2)));
  return net
    .apply(params, point)
    .get(0)
    .mul(freedom)
    .sub(np.sin(x.mul(np.pi)));
}

function residuals(params: Params, points: Tensor): Tensor {
  const derivatives = partials(
    (point: Tensor) => u(params, point),
    [
      [0, 0],
      [0, 1],
      [1, 0],
      [2, 0],
    ],
  );
  const [value, ut, ux, uxx] = vmap(derivatives)(points);
  return ut.add(value.mul(ux)).sub(uxx.mul(VISCOSITY));
}

const loss = (params: Params, points: Tensor) => residuals(params, points).pow(2).mean();

function scatter(key: Tensor, count: number): Tensor {
  return random.uniform(key, [count, 2], { minval: [-1, 0], maxval: 1 });
}

/** Renews the oldest quarter of the points, favouring where the equation holds worst: the shock. */
const renew = jit((key: Tensor, params: Params, points: Tensor) => {
  const count = points.shape[0] / 4;
  const [spread, pick] = random.split(key);
  const candidates = scatter(spread, 40 * count);
  const misfit = np.abs(residuals(params, candidates));
  const p = misfit.div(misfit.mean()).add(0.5);
  const chosen = random.choice(pick, candidates, [count], { p: p.div(p.sum()), replace: false });
  return np.concatenate([points.get(slice(count)), chosen]);
});

async function solve({ points: count, adamSteps, rounds, iterations }: typeof FULL) {
  const [initKey, startKey, key] = random.split(random.key(0), 3);
  const schedule = optim.cosineDecaySchedule(0.005, adamSteps, { alpha: 0.1 });
  const adam = optim.chain(optim.clipByGlobalNorm(1), optim.adam(schedule, { b2: 0.99 }));
  const step = jit((params: Params, state: optim.State, points: Tensor) => {
    const [value, gradients] = valueAndGrad(loss)(params, points);
    const [updates, next] = adam.update(gradients, state);
    return [optim.applyUpdates(params, updates), next, value] as const;
  });

  let params = net.init(initKey);
  let state = adam.init(params);
  let points = scatter(startKey, count);
  const first = await train("Adam", adamSteps, (done) => {
    if (done % 100 === 99) points = renew(random.foldIn(key, done), params, points);
    let value: Tensor;
    [params, state, value] = step(params, state, points);
    return value;
  });

  const second: History = [];
  await withProgress("L-BFGS", rounds * iterations, async (update) => {
    for (let round = 0; round < rounds; round++) {
      points = renew(random.foldIn(key, adamSteps + round), params, points);
      const result = await optim.minimize((each) => loss(each, points), params, {
        maxIterations: iterations,
        history: 50,
        onIteration: ({ value }) => update(second.push([adamSteps + second.length, value]), value),
      });
      params = result.x;
    }
  });
  return { params, histories: { Adam: first, "L-BFGS": second } };
}

export async function run({ brief, check, plot }: Context): Promise<void> {
  const plan = brief ? BRIEF : FULL;
  const { params, histories } = await solve(plan);

  const x = { label: "x", domain: [-1, 1], count: brief ? 64 : 256 } as const;
  const t = { label: "t", domain: [0, 1], count: brief ? 21 : 101 } as const;
  const [xs, ts] = [x, t].map(({ domain, count }) => np.linspace(domain[0], domain[1], count));
  const grid = np.stack(np.meshgrid(xs, ts), -1).reshape(-1, 2);
  const found = jit(vmap(u, { inAxes: [null, 0] }))(params, grid);
  const truth = jit(vmap(exact))(grid);
  const error = await read(np.linalg.norm(found.sub(truth)).div(np.linalg.norm(truth)));
  check(
    `the relative L2 error, ${error.toExponential(1)}, is under ${plan.target}`,
    error < plan.target,
  );

  const [positions, values, exactValues] = await Promise.all([xs, found, truth].map(readAll));
  const profiles = (field: number[], style: Plot.LineOptions) =>
    [0.25, 0.5, 1].map((time) =>
      Plot.line(zip(positions, field.slice(time * (t.count - 1) * x.count)), style),
    );
  plot(
    [
      heatmap("u(x, t)", values, x, t),
      heatmap("Error against the Cole–Hopf solution", await readAll(found.sub(truth)), x, t),
      {
        title: "u at t = 0.25, 0.5 and 1",
        legend: { exact: COLOURS.grey, network: COLOURS.blue },
        x: { label: "x" },
        marks: [
          profiles(exactValues, { stroke: COLOURS.grey, strokeWidth: 5 }),
          profiles(values, { stroke: COLOURS.blue }),
        ],
      },
      lossPanel(histories),
    ],
    { columns: 2 },
  );
}
