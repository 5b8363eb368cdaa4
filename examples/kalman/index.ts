// A pendulum is jostled at random, and only its sideways position is measured, with noise. Neither
// noise level is known: both are fitted by differentiating the likelihood through the whole filter.

import * as Plot from "@observablehq/plot";
import { jit, lax, np, optim, random, type Tensor, vmap } from "cotangent";
import type { Context } from "../support/example.ts";
import { COLOURS, zip } from "../support/figure.ts";
import { read, readAll } from "../support/read.ts";
import { filter, type Model, smooth } from "./filter.ts";

export const summary =
  "An extended Kalman filter and smoother, with noise levels fitted to the data";

const TIME_STEP = 0.02;
const GRAVITY = 9.81;
const TRUE_NOISE = { kick: 0.04, measurement: 0.15 };

function advance([angle, speed]: Tensor): Tensor {
  const faster = speed.sub(np.sin(angle).mul(GRAVITY * TIME_STEP));
  return np.stack([angle.add(faster.mul(TIME_STEP)), faster]);
}

const observe = ([angle]: Tensor) => np.sin(angle);

/** The levels are fitted as logarithms, which keeps them positive. */
function pendulum([logKick, logMeasurement]: Tensor): Model {
  return {
    advance,
    observe,
    processCovariance: np.diag([0, 1]).mul(np.exp(logKick.mul(2))),
    measurementVariance: np.exp(logMeasurement.mul(2)),
  };
}

function simulate(steps: number) {
  const [kicks, errors] = random.normal(random.key(1), [2, steps]);
  const step = (state: Tensor, kick: Tensor): [Tensor, Tensor] => {
    const next = advance(state).at(1).add(kick.mul(TRUE_NOISE.kick));
    return [next, observe(next)];
  };
  const [, truth] = lax.scan(step, np.array([1.2, 0]), kicks);
  return { truth, measured: truth.add(errors.mul(TRUE_NOISE.measurement)) };
}

export async function run({ brief, check, log, plot }: Context): Promise<void> {
  const steps = brief ? 400 : 1000;
  const simulated = simulate(steps);
  const truth = await readAll(simulated.truth);
  // The draws are float32. As plain numbers they are doubles on any backend that has doubles.
  const measured = np.array(await readAll(simulated.measured));
  const prior = { mean: np.array([1, 0]), covariance: np.eye(2).mul(0.25) };

  const surprise = (levels: Tensor) => filter(pendulum(levels), prior, measured)[1].div(-steps);
  const fitted = await optim.minimize(surprise, np.log([0.5, 0.5]));
  check(`the likelihood reached its peak, in ${fitted.iterations} iterations`, fitted.converged);
  const [kick, measurement] = (await readAll(np.exp(fitted.x))).map((level) => level.toFixed(3));
  log(
    `Fitted noise: kicks ${kick} (truly ${TRUE_NOISE.kick}), measurements ${measurement} (truly ${TRUE_NOISE.measurement})`,
  );

  const estimates = jit((levels: Tensor) => {
    const model = pendulum(levels);
    const [beliefs] = filter(model, prior, measured);
    return [measured, vmap(observe)(beliefs.mean), vmap(observe)(smooth(model, beliefs))];
  })(fitted.x);
  const errors = estimates.map((estimate) => estimate.sub(truth));
  const [raw, filtered, smoothed] = await Promise.all(
    errors.map((error) => read(np.sqrt(error.pow(2).mean()))),
  );
  check(
    `the filter's RMS error, ${filtered.toFixed(4)}, beats the data's, ${raw.toFixed(4)}`,
    filtered < raw,
  );
  check(`the smoother's, ${smoothed.toFixed(4)}, beats the filter's`, smoothed < filtered);

  const times = truth.slice(0, 300).map((_, at) => (at + 1) * TIME_STEP);
  const legend = { data: COLOURS.grey, filter: COLOURS.orange, smoother: COLOURS.blue };
  const marksOf = async (series: Tensor[]) => {
    const [data, forward, both] = await Promise.all(series.map(readAll));
    return [
      Plot.dot(zip(times, data), { fill: legend.data, r: 1.5 }),
      Plot.line(zip(times, forward), { stroke: legend.filter }),
      Plot.line(zip(times, both), { stroke: legend.smoother }),
    ];
  };
  const x = { label: "time (s)" };
  const exact = Plot.line(zip(times, truth), { strokeDasharray: "2 3" });
  plot([
    {
      title: "Sideways position",
      x,
      legend: { truth: COLOURS.black, ...legend },
      marks: [await marksOf(estimates), exact],
    },
    { title: "Error", x, legend, marks: [await marksOf(errors), Plot.ruleY([0])] },
  ]);
}
