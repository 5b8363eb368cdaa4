import {
  deviceGet,
  grad,
  jit,
  nn,
  np,
  optim,
  random,
  setDefaultBackend,
  type Tensor,
  valueAndGrad,
  vmap,
} from "cotangent";
import { openBackend } from "../shared/backend.ts";
import type { Engine } from "../shared/engines.ts";
import { breathe, serveJob } from "../shared/job.ts";
import { DAMPING, FREQUENCY, type Progress, STEPS, TIMES } from "./problem.ts";

type Weights = nn.DenseParams[];

const POINTS = 64;
const STEPS_PER_READING = 10;
const REPORT_MS = 80;

const net = nn.mlp([1, 32, 32, 1], { activation: np.tanh });
const adam = optim.adam(optim.cosineDecaySchedule(0.01, STEPS), { b2: 0.99 });

/** The gate and its slope vanish at 0, so the initial conditions hold whatever the weights are. */
function solution(t: Tensor, weights: Weights): Tensor {
  const gate = np.square(np.tanh(t.mul(FREQUENCY / 2)));
  const free = net.apply(weights, t.sub(0.5).mul(6).reshape([1])).get(0);
  return gate.mul(free.sub(1)).add(1);
}

function loss(weights: Weights): Tensor {
  const u = (t: Tensor) => solution(t, weights);
  const residual = (t: Tensor) => {
    const force = grad(grad(u))(t).add(grad(u)(t).mul(2 * DAMPING));
    return force.div(FREQUENCY ** 2).add(u(t));
  };
  return np.square(vmap(residual)(np.linspace(0, 1, POINTS))).mean();
}

const advance = jit((weights: Weights, state: optim.State) => {
  const [value, gradients] = valueAndGrad(loss)(weights);
  const [updates, next] = adam.update(gradients, state);
  return [optim.applyUpdates(weights, updates), next, value] as const;
});

const predict = jit((weights: Weights) =>
  vmap((t: Tensor) => solution(t, weights))(np.array(TIMES)),
);

async function* train(engine: Engine): AsyncIterable<Progress> {
  let weights = net.init(random.key(0));
  let state = adam.init(weights);
  setDefaultBackend(await openBackend(engine));
  let losses: [number, number][] = [];
  let last = { step: 0, time: performance.now() };
  for (let step = 1; step <= STEPS; step++) {
    let value: Tensor;
    [weights, state, value] = advance(weights, state);
    if (step > 1 && step % STEPS_PER_READING !== 0) continue;
    losses.push([step, Number((await deviceGet(value)).item())]);
    const elapsed = performance.now() - last.time;
    if (elapsed < REPORT_MS && step < STEPS) continue;
    const predicted = Array.from((await deviceGet(predict(weights))).toTypedArray());
    yield { step, losses, solution: predicted, stepMs: elapsed / (step - last.step) };
    await breathe();
    losses = [];
    last = { step, time: performance.now() };
  }
}

serveJob(train);
