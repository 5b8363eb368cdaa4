// LeNet-5 (LeCun, Bottou, Bengio and Haffner, 1998), with ReLU and max pooling.

import * as Plot from "@observablehq/plot";
import { jit, nn, np, optim, random, type Tensor, valueAndGrad } from "cotangent";
import { type Context, UsageError } from "../support/example.ts";
import { COLOURS, lossPanel } from "../support/figure.ts";
import { train } from "../support/progress.ts";
import { readAll } from "../support/read.ts";
import {
  type Batch,
  batchOf,
  DEBIAN_FOLDER,
  type Images,
  loadFashion,
  makeStripes,
} from "./data.ts";

export const summary = "LeNet-5 learns Fashion-MNIST";

export const options: Record<string, string> = {
  data: `the folder of the four IDX files (${DEBIAN_FOLDER})`,
  epochs: "how many passes to make over the training set (3)",
};

const BATCH = 64;

const weightInit = nn.initializers.heNormal();
const first = nn.conv(1, 6, [5, 5], { weightInit });
const second = nn.conv(6, 16, [5, 5], { weightInit, padding: "VALID" });
const head = nn.mlp([400, 120, 84, 10], { weightInit });

function init(key: Tensor) {
  const keys = [...random.split(key, 3)];
  return { first: first.init(keys[0]), second: second.init(keys[1]), head: head.init(keys[2]) };
}

type Params = ReturnType<typeof init>;

function logits(params: Params, images: Tensor): Tensor {
  const edges = nn.relu(nn.maxPool(first.apply(params.first, images), [2, 2]));
  const parts = nn.relu(nn.maxPool(second.apply(params.second, edges), [2, 2]));
  return head.apply(params.head, parts.reshape(-1, 400));
}

function loss(params: Params, { images, labels }: Batch): Tensor {
  return nn.softmaxCrossEntropyWithIntegerLabels(logits(params, images), labels).mean();
}

async function learn(data: Images, epochs: number) {
  const key = random.key(0);
  const shuffle = (epoch: number) =>
    readAll(random.permutation(random.foldIn(key, epoch), data.labels.length));
  const order = (
    await Promise.all(Array.from({ length: Math.ceil(epochs) }, (_, epoch) => shuffle(epoch)))
  ).flat();
  const steps = Math.floor((epochs * data.labels.length) / BATCH);
  if (steps === 0)
    throw new UsageError(`${epochs} epochs do not fill one batch of ${BATCH} images.`);

  const adam = optim.adam(optim.warmupCosineDecaySchedule(0, 4e-3, steps / 20, steps));
  const step = jit((params: Params, state: optim.State, batch: Batch) => {
    const [value, gradients] = valueAndGrad(loss)(params, batch);
    const [updates, next] = adam.update(gradients, state);
    return [optim.applyUpdates(params, updates), next, value] as const;
  });

  let params = init(key);
  let state = adam.init(params);
  const history = await train("LeNet-5", steps, (done) => {
    let value: Tensor;
    [params, state, value] = step(
      params,
      state,
      batchOf(data, order.slice(done * BATCH, (done + 1) * BATCH)),
    );
    return value;
  });
  return { params, history };
}

async function classify(params: Params, data: Images): Promise<number[]> {
  const guess = jit((params: Params, images: Tensor) => np.argmax(logits(params, images), -1));
  const positions = [...data.labels.keys()];
  const guesses: number[] = [];
  for (let start = 0; start < positions.length; start += 200) {
    const { images } = batchOf(data, positions.slice(start, start + 200));
    guesses.push(...(await readAll(guess(params, images))));
  }
  return guesses;
}

export async function run({ brief, options, number, check, log, plot }: Context): Promise<void> {
  const isStandIn = brief && options.data === undefined;
  if (isStandIn) log("The brief form learns generated stripes, in place of Fashion-MNIST.");
  const { classes, training, test } = isStandIn
    ? await makeStripes()
    : loadFashion(options.data ?? DEBIAN_FOLDER);
  const { params, history } = await learn(training, number("epochs", 3));

  const marks = (await classify(params, test)).map((guess, at) => guess === test.labels[at]);
  const percent = (some: boolean[]) => (100 * some.filter(Boolean).length) / some.length;
  const scores = classes.map((name, label) => ({
    name,
    score: percent(marks.filter((_, at) => test.labels[at] === label)),
  }));
  for (const { name, score } of scores) log(`  ${name.padEnd(12)}${score.toFixed(1).padStart(5)}%`);
  check(`the test accuracy, ${percent(marks).toFixed(1)}%, is at least 87%`, percent(marks) >= 87);

  plot([
    lossPanel({ "one batch": history }),
    {
      title: "Test accuracy by class",
      marginLeft: 80,
      x: { label: "%", domain: [0, 100], grid: true },
      y: { label: null, domain: classes },
      marks: [Plot.barX(scores, { x: "score", y: "name", fill: COLOURS.blue })],
    },
  ]);
}
