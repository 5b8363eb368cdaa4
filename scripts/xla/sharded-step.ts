import { readValue, unwrap, wrap } from "@cotangent/core";
import {
  jit,
  laplacian,
  nn,
  np,
  optim,
  random,
  type Tensor,
  tree,
  valueAndGrad,
  vmap,
} from "cotangent";
import { toStableHLO } from "cotangent/export";
import { DEVICES, decode, type Xla } from "./backend.ts";

const model = nn.mlp([2, 32, 32, 1], { activation: np.tanh });
const adam = optim.adam(1e-3);
type Weights = ReturnType<typeof model.init>;

/** Poisson's equation on the unit square. The factor in front of the network keeps its edges at zero. */
function loss(weights: Weights, points: Tensor): Tensor {
  const u = (x: Tensor) => np.prod(x.mul(x.neg().add(1))).mul(model.apply(weights, x).get(0));
  const residual = (x: Tensor) => laplacian(u)(x).add(np.prod(np.sin(x.mul(Math.PI))));
  return vmap(residual)(points).pow(2).mean();
}

function step(weights: Weights, state: ReturnType<typeof adam.init>, points: Tensor) {
  const [value, slopes] = valueAndGrad(loss)(weights, points);
  const [updates, next] = adam.update(slopes, state, weights);
  return { weights: optim.applyUpdates(weights, updates), state: next, slopes, value };
}

/** Runs one training step with its points split over the devices, and says whether all was well. */
export async function checkShardedStep(xla: Xla): Promise<boolean> {
  const weights = model.init(random.key(0));
  const args = [weights, adam.init(weights), random.uniform(random.key(1), [1024, 2])] as const;
  const text = toStableHLO(step, args, { shard: { devices: DEVICES, inAxes: [null, null, 0] } });
  const answer = await xla.ask(
    text,
    tree.leaves(args).map((leaf) => readValue("xla", unwrap(leaf))),
  );
  const errors = tree.leaves(jit(step)(...args)).map((ours, at) => {
    const theirs = wrap(decode(answer, at, unwrap(ours).type));
    return Number(np.abs(ours.sub(theirs)).max().div(np.abs(ours).max()).item());
  });
  const [worst, shards] = [Math.max(...errors), answer.shards.at(-1) ?? []];
  console.log(
    `A PINN step: the points' shards are ${JSON.stringify(shards)}; all-reduce: ${answer.reducesAcrossDevices}; worst relative difference from our CPU: ${worst.toExponential(1)}.`,
  );
  return (
    worst < 1e-4 &&
    answer.reducesAcrossDevices &&
    shards.length === DEVICES &&
    shards.every(([rows]) => rows === 1024 / DEVICES)
  );
}
