// An LSTM learns how warm a room is from its heater and the weather. The room is slow, so the answer
// depends on the past. Watts and kelvins differ widely in size, so both sides are normalised.

import * as Plot from "@observablehq/plot";
import { jit, lax, nn, np, optim, random, type Tensor, valueAndGrad } from "cotangent";
import type { Context } from "../support/example.ts";
import { COLOURS, lossPanel } from "../support/figure.ts";
import { train } from "../support/progress.ts";
import { read, readAll } from "../support/read.ts";

export const summary =
  "An LSTM with normalised inputs, and its state carried or reset between calls";

/** Inputs [time, rooms, 2] of watts and outdoor kelvins, and targets [time, rooms, 1] of kelvins. */
function simulate(key: Tensor, length: number, rooms: number) {
  const [switches, seasons] = random.split(key);
  const heater = np.repeat(random.uniform(switches, [length / 10, rooms], { maxval: 2000 }), 10, 0);
  const days = np
    .arange(length)
    .reshape(length, 1)
    .div(48)
    .add(random.uniform(seasons, [rooms]));
  const outdoors = np
    .sin(days.mul(2 * np.pi))
    .mul(6)
    .add(280);
  const inputs = np.stack([heater, outdoors], -1);
  const relax = (room: Tensor, input: Tensor): [Tensor, Tensor] => {
    const next = room.add(
      input
        .matmul([[0.012], [1]])
        .sub(room)
        .div(8),
    );
    return [next, next];
  };
  return { inputs, targets: lax.scan(relax, np.full([rooms, 1], 288), inputs)[1] };
}

const memory = nn.lstm(2, 16);
const readout = nn.dense(16, 1);

/** The normalizers belong to the model: they are fitted once, and go wherever its weights go. */
interface Model {
  inputs: nn.Normalizer;
  targets: nn.Normalizer;
  memory: nn.LstmParams;
  readout: nn.DenseParams;
}

const predict = jit((model: Model, state: nn.LstmState, inputs: Tensor) => {
  const [hidden, next] = memory.apply(model.memory, state, nn.normalize(model.inputs, inputs));
  return [nn.denormalize(model.targets, readout.apply(model.readout, hidden)), next] as const;
});

async function learn(steps: number) {
  const [sampleKey, memoryKey, readoutKey, batchKey] = random.split(random.key(0), 4);
  const sample = simulate(sampleKey, 60, 256);
  let model: Model = {
    inputs: nn.fitNormalizer(sample.inputs),
    targets: nn.fitNormalizer(sample.targets),
    memory: memory.init(memoryKey),
    readout: readout.init(readoutKey),
  };
  const loss = (model: Model, key: Tensor) => {
    const { inputs, targets } = simulate(key, 60, 16);
    return nn.squaredError(predict(model, memory.initState([16]), inputs)[0], targets).mean();
  };
  const adam = optim.freeze(
    optim.chain(optim.clipByGlobalNorm(1), optim.adam(optim.cosineDecaySchedule(0.02, steps))),
    { inputs: true, targets: true },
  );
  const step = jit((model: Model, state: optim.State, key: Tensor) => {
    const [value, gradients] = valueAndGrad(loss)(model, key);
    const [updates, next] = adam.update(gradients, state);
    return [optim.applyUpdates(model, updates), next, value] as const;
  });

  let state = adam.init(model);
  const history = await train("LSTM", steps, (done) => {
    let value: Tensor;
    [model, state, value] = step(model, state, random.foldIn(batchKey, done));
    return value;
  });
  return { model, history };
}

export async function run({ brief, check, plot }: Context): Promise<void> {
  const { model, history } = await learn(brief ? 200 : 1500);
  const { inputs, targets } = simulate(random.key(1), 200, 1);
  const fresh = memory.initState([1]);
  const [whole] = predict(model, fresh, inputs);
  const error = await read(np.sqrt(nn.squaredError(whole, targets).mean()));
  check(
    `on a longer run than any it saw, the RMS error, ${error.toFixed(3)} K, is under 0.5 K`,
    error < 0.5,
  );

  const chunks = np.split(inputs, 4);
  let state = fresh;
  const carried = chunks.map((chunk) => {
    const [outputs, next] = predict(model, state, chunk);
    state = next;
    return outputs;
  });
  const reset = chunks.map((chunk) => predict(model, fresh, chunk)[0]);
  const backwards = chunks.toReversed().map((chunk) => predict(model, fresh, chunk)[0]);
  const gap = (pieces: Tensor[], other: Tensor) =>
    read(np.abs(np.concatenate(pieces).sub(other)).max());
  const [kept, lost] = [await gap(carried, whole), await gap(reset, whole)];
  const reordered = await gap(backwards.toReversed(), np.concatenate(reset));
  check(
    `four chunks with the state carried equal one long run: they differ by ${kept} K`,
    kept < 1e-4,
  );
  check(`with the state reset they forget, and differ by ${lost.toFixed(1)} K`, lost > 1);
  check("with the state reset, the order of the calls changes nothing", reordered === 0);

  const legend = { truth: COLOURS.grey, carried: COLOURS.blue, reset: COLOURS.orange };
  plot([
    {
      title: "Room temperature, in four chunks",
      legend,
      x: { label: "step" },
      y: { label: "K" },
      marks: [
        Plot.ruleX([50, 100, 150], { strokeOpacity: 0.2 }),
        Plot.lineY(await readAll(targets), { stroke: legend.truth, strokeWidth: 5 }),
        Plot.lineY(await readAll(np.concatenate(reset)), { stroke: legend.reset }),
        Plot.lineY(await readAll(np.concatenate(carried)), { stroke: legend.carried }),
      ],
    },
    lossPanel({ "squared error, K²": history }),
  ]);
}
