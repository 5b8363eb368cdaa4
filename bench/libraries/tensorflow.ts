import "@tensorflow/tfjs-backend-cpu";
import { fileURLToPath } from "node:url";
import { setWasmPaths } from "@tensorflow/tfjs-backend-wasm";
import "@tensorflow/tfjs-core/dist/register_all_gradients";
import * as tf from "@tensorflow/tfjs-core";
import { makeInputs } from "../workloads/inputs.ts";
import {
  type Layer,
  LEARNING_RATE,
  layersOf,
  type Program,
  type ProgramName,
  type Runner,
  type Settings,
  type Task,
  type Values,
} from "../workloads/task.ts";

type Tensor = tf.Tensor;
type Mapping = (x: Tensor) => Tensor;

/**
 * The built-in gradients of tanh and sigmoid use the saved output, which a second derivative cannot
 * see through: it throws, or silently loses a term. These use the input.
 */
function allowHigherDerivatives(): void {
  const slopes: Record<string, Mapping> = {
    Tanh: (x) => tf.sub(1, tf.square(tf.tanh(x))),
    Sigmoid(x) {
      const y = tf.sigmoid(x);
      return tf.mul(y, tf.sub(1, y));
    },
  };
  for (const [kernelName, slope] of Object.entries(slopes)) {
    tf.unregisterGradient(kernelName);
    tf.registerGradient({
      kernelName,
      inputsToSave: ["x"],
      gradFunc: (dy, [x]) => ({ x: () => tf.mul(dy as Tensor, slope(x)) }),
    });
  }
}

function mlp(weights: Tensor[], activation: Mapping = tf.tanh): Mapping {
  return (x) =>
    layersOf(weights).reduce((h, [w, b], i) => tf.add(tf.matMul(i ? activation(h) : h, w), b), x);
}

const gradient = (loss: (weights: Tensor[]) => Tensor, weights: Tensor[]) =>
  tf.grads((...weights) => loss(weights))(weights);

const odeStep: Program<Tensor> = ([points, ...initial]) => {
  const column = tf.reshape(points, [-1, 1]);
  const step = tf.valueAndGrads((...weights) => {
    const trial = (x: Tensor) => tf.add(tf.mul(x, mlp(weights, tf.sigmoid)(x)), 10);
    const { value, grad } = tf.valueAndGrad(trial)(column);
    return tf.sum(tf.square(tf.add(grad, tf.mul(value, 2))));
  });
  let weights = initial;
  return {
    call() {
      const { value, grads } = step(weights);
      const next = weights.map((w, i) => tf.keep(tf.sub(w, tf.mul(grads[i], LEARNING_RATE))));
      tf.dispose(weights);
      weights = next;
      return [value];
    },
    state: () => weights,
  };
};

/**
 * TensorFlow.js has no `vmap` or forward mode. One copy of each point for each output and input
 * gives all the Hessians from one nested `grad`, as [point, output, input, input].
 */
function hessians(net: Mapping, points: Tensor, outputs: number): Tensor {
  const [count, inputs] = points.shape;
  const shape = [count, outputs, inputs, inputs];
  const rows = (x: Tensor, width: number) =>
    tf.reshape(tf.broadcastTo(x, [count, outputs, inputs, width]), [-1, width]);
  const whichOutput = rows(tf.reshape(tf.eye(outputs), [outputs, 1, outputs]), outputs);
  const slopes = (x: Tensor) => tf.grad(net)(x, whichOutput);
  const copies = rows(tf.reshape(points, [count, 1, 1, inputs]), inputs);
  return tf.reshape(tf.grad(slopes)(copies, rows(tf.eye(inputs), inputs)), shape);
}

const outputsOf = (weights: Tensor[]) => weights[weights.length - 1].size;

const secondJacobian: Program<Tensor> = ([point, ...weights]) => ({
  call: () => [hessians(mlp(weights), tf.expandDims(point), outputsOf(weights))],
});

function pinn(weights: Tensor[], points: Tensor, { activation }: Task): Tensor {
  const net = mlp(weights, activation === "relu" ? tf.relu : tf.tanh);
  return hessians(net, points, outputsOf(weights));
}

const pinnHessian: Program<Tensor> = ([points, ...weights], task) => ({
  call: () => [pinn(weights, points, task)],
});

/** A Hessian does not depend on the last bias, and TensorFlow.js refuses to differentiate by it. */
const pinnGradient: Program<Tensor> = ([points, ...weights], task) => {
  const [used, bias] = [weights.slice(0, -1), weights[weights.length - 1]];
  const loss = (used: Tensor[]) => tf.mean(tf.square(pinn([...used, bias], points, task)));
  return { call: () => [...gradient(loss, used), tf.zerosLike(bias)] };
};

const mixedPartial: Program<Tensor> = ([point, ...weights]) => {
  let f = mlp(weights);
  for (const direction of tf.unstack(tf.eye(point.size))) {
    const slope = tf.grad(f);
    f = (x) => tf.sum(tf.mul(slope(x), direction));
  }
  return { call: () => [f(tf.expandDims(point))] };
};

const laplacian: Program<Tensor> = ([points, ...weights]) => ({
  call: () => [
    tf.sum(tf.mul(hessians(mlp(weights), points, 1), tf.eye(points.shape[1] ?? 0)), [1, 2, 3]),
  ],
});

const crossEntropy = (logits: Tensor, labels: Tensor) =>
  tf.neg(tf.sum(tf.mul(tf.logSoftmax(logits), labels)));

/** A copy of the weights for each example gives every gradient from one batched pass. */
const perExampleGrad: Program<Tensor> = ([examples, labels, ...weights]) => {
  const [count] = examples.shape;
  const [x, y] = [examples, labels].map((batch) => tf.expandDims(batch, 1));
  const copy = (w: Tensor) => tf.tile(tf.reshape(w, [1, -1, w.shape[w.rank - 1]]), [count, 1, 1]);
  return { call: () => gradient((copies) => crossEntropy(mlp(copies)(x), y), weights.map(copy)) };
};

/** Transposing first is much the quicker on Wasm, whose tuned product takes no transposed operand. */
const matmul: Program<Tensor> = ([a, b], { transposed }) => ({
  call: () => [
    tf.matMul(
      transposed === "left" ? tf.transpose(a) : a,
      transposed === "right" ? tf.transpose(b) : b,
    ),
  ],
});

/** Its convolutions want the channels last. */
function convolveAndPool(images: tf.Tensor4D, [filters, bias]: Layer<Tensor>): tf.Tensor4D {
  const maps = tf.conv2d(images, tf.transpose(filters as tf.Tensor4D, [2, 3, 1, 0]), 1, "valid");
  return tf.avgPool(tf.tanh(tf.add<tf.Tensor4D>(maps, bias)), 2, 2, "valid");
}

const lenetStep: Program<Tensor> = ([channelsFirst, labels, ...weights]) => {
  const images = tf.transpose(channelsFirst as tf.Tensor4D, [0, 2, 3, 1]);
  const [count] = images.shape;
  const loss = (weights: Tensor[]) => {
    const maps = layersOf(weights.slice(0, 4)).reduce(convolveAndPool, images);
    const features = tf.reshape(tf.transpose(maps, [0, 3, 1, 2]), [count, -1]);
    return tf.div(crossEntropy(mlp(weights.slice(4))(features), labels), count);
  };
  return { call: () => gradient(loss, weights) };
};

const programs: Partial<Record<ProgramName, Program<Tensor>>> = {
  odeStep,
  secondJacobian,
  pinnHessian,
  pinnGradient,
  mixedPartial,
  laplacian,
  perExampleGrad,
  lenetStep,
  matmul,
  eagerOp: ([x, y]) => ({ call: () => [tf.add(x, y)] }),
};

function read(compute: () => Tensor[]): Values[] {
  // `tidy` searches whatever is returned for tensors, element by element, so nothing is.
  let values: Values[] = [];
  tf.tidy(() => {
    values = compute().map((tensor) => tensor.dataSync() as Float32Array);
  });
  return values;
}

export async function prepare(task: Task, { form }: Settings): Promise<Runner> {
  const program = programs[task.program];
  if (!program) throw new Error(`${task.program} is not written for TensorFlow.js`);
  tf.enableProdMode();
  if (task.program !== "perExampleGrad" && task.program !== "lenetStep") allowHigherDerivatives();
  setWasmPaths(fileURLToPath(new URL(".", import.meta.resolve("@tensorflow/tfjs-backend-wasm"))));
  if (!(await tf.setBackend(form === "Wasm" ? "wasm" : "cpu"))) throw new Error("no backend");
  const inputs = makeInputs(task).map((values, i) =>
    tf.tensor(values as Float32Array, [...task.inputs[i].shape]),
  );
  const { call, state = () => [] } = program(inputs, task);
  return { run: () => read(call), state: () => read(state) };
}
