// jax-js moves an array into each operation, so every use but the last takes a `.ref`.
import {
  grad,
  hessian,
  jacfwd,
  jit,
  lax,
  nn,
  numpy as np,
  type Array as Tensor,
  tree,
  vjp,
  vmap,
} from "@jax-js/jax";
import {
  type Layer,
  layersOf,
  type Prepared,
  type Program,
  type Task,
} from "../../workloads/task.ts";

type Mapping = (x: Tensor) => Tensor;

export function mlp(weights: Tensor[], activation: Mapping = np.tanh): Mapping {
  return (x) =>
    layersOf(weights).reduce((h, [w, b], i) => np.dot(i ? activation(h) : h, w.ref).add(b.ref), x);
}

/** Jits `f` and lends it the same arguments on every call. */
export function jitted(f: (...inputs: Tensor[]) => Tensor[], inputs: Tensor[]): Prepared<Tensor> {
  const compiled = jit(f);
  return { call: () => compiled(...tree.ref(inputs)) };
}

/** jax-js's own `jacrev` takes only square Jacobians. */
function jacrev(f: Mapping): Mapping {
  return (x) => {
    const [y, pullback] = vjp(f, [x]);
    const basis = np.eye(y.shape[0], undefined, { dtype: y.dtype });
    y.dispose();
    const rows = vmap((cotangent: Tensor) => pullback(cotangent)[0])(basis);
    pullback.dispose();
    return rows;
  };
}

/** Its `jacfwd` puts the input axis first. */
function secondDerivatives(f: Mapping): Mapping {
  return (x) => np.moveaxis(jacfwd(jacrev(f))(x), 0, -1);
}

export const secondJacobian: Program<Tensor> = (inputs) =>
  jitted((point, ...weights) => [secondDerivatives(mlp(weights))(point)], inputs);

function hessians(weights: Tensor[], points: Tensor, { activation }: Task): Tensor {
  return vmap(secondDerivatives(mlp(weights, activation === "relu" ? nn.relu : np.tanh)))(points);
}

export const pinnHessian: Program<Tensor> = (inputs, task) =>
  jitted((points, ...weights) => [hessians(weights, points, task)], inputs);

export const pinnGradient: Program<Tensor> = (inputs, task) => {
  const loss = (weights: Tensor[], x: Tensor) => np.square(hessians(weights, x, task)).mean();
  return jitted((points, ...weights) => grad(loss)(weights, points), inputs);
};

export const mixedPartial: Program<Tensor> = (inputs) =>
  jitted((point, ...weights) => {
    let f = (x: Tensor) => mlp(weights)(x).slice(0);
    for (let axis = 0; axis < point.size; axis++) {
      const gradient = grad(f);
      // Under `jit`, the derivative of `.slice(axis)` comes out wrong.
      const direction = Array.from({ length: point.size }, (_, i) => Number(i === axis));
      f = (x) => gradient(x).mul(np.array(direction)).sum();
    }
    return [f(point)];
  }, inputs);

export const laplacian: Program<Tensor> = (inputs) =>
  jitted((points, ...weights) => {
    const net = (x: Tensor) => mlp(weights)(x).slice(0);
    return [vmap((x: Tensor) => np.trace(hessian(net)(x)))(points)];
  }, inputs);

const crossEntropy = (logits: Tensor, labels: Tensor) =>
  nn.logSoftmax(logits, -1).mul(labels).sum().neg();

export const perExampleGrad: Program<Tensor> = (inputs) =>
  jitted((examples, labels, ...weights) => {
    const loss = (weights: Tensor[], x: Tensor, y: Tensor) => crossEntropy(mlp(weights)(x), y);
    const slope = (x: Tensor, y: Tensor) => grad(loss)(tree.ref(weights), x, y);
    return vmap(slope)(examples, labels);
  }, inputs);

function convolveAndPool(images: Tensor, [filters, bias]: Layer<Tensor>): Tensor {
  const maps = np.tanh(lax.conv(images, filters, [1, 1], "VALID").add(bias.reshape([-1, 1, 1])));
  const [count, channels, height, width] = maps.shape;
  return maps.reshape([count, channels, height / 2, 2, width / 2, 2]).mean([3, 5]);
}

export const lenetStep: Program<Tensor> = (inputs) => {
  const loss = (weights: Tensor[], images: Tensor, labels: Tensor) => {
    const [count] = images.shape;
    const features = layersOf(weights.slice(0, 4)).reduce(convolveAndPool, images);
    return crossEntropy(mlp(weights.slice(4))(features.reshape([count, -1])), labels).div(count);
  };
  return jitted((images, labels, ...weights) => grad(loss)(weights, images, labels), inputs);
};
