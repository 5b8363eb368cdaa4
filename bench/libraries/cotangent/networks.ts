import {
  grad,
  hessian,
  jacfwd,
  jacrev,
  jit,
  laplacian as laplacianOf,
  lax,
  nn,
  np,
  partials,
  type Tensor,
  vmap,
} from "cotangent";
import { type Layer, layersOf, type Program, type Task } from "../../workloads/task.ts";

export type Network = Layer<Tensor>[];

export function mlp(network: Network, activation: (x: Tensor) => Tensor = np.tanh) {
  return (x: Tensor): Tensor =>
    network.reduce((h, [weights, bias], i) => (i ? activation(h) : h).matmul(weights).add(bias), x);
}

export const secondJacobian: Program<Tensor> = ([point, ...weights]) => {
  const network = layersOf(weights);
  const f = jit((network: Network, x: Tensor) => jacfwd(jacrev(mlp(network)))(x));
  return { call: () => [f(network, point)] };
};

function hessianFromPartials(f: (x: Tensor) => Tensor) {
  const orders = [
    [2, 0],
    [1, 1],
    [0, 2],
  ];
  return (x: Tensor) => {
    const [xx, xy, yy] = partials(f, orders)(x);
    return np.stack([xx, xy, xy, yy], -1).reshape([-1, 2, 2]);
  };
}

function hessians({ activation }: Task, form?: string) {
  return (network: Network, points: Tensor): Tensor => {
    const net = mlp(network, activation === "relu" ? nn.relu : np.tanh);
    return vmap(form === "partials" ? hessianFromPartials(net) : jacfwd(jacrev(net)))(points);
  };
}

export const pinnHessian: Program<Tensor> = ([points, ...weights], task, form) => {
  const network = layersOf(weights);
  const f = jit(hessians(task, form));
  return { call: () => [f(network, points)] };
};

export const pinnGradient: Program<Tensor> = ([points, ...weights], task, form) => {
  const network = layersOf(weights);
  const loss = (network: Network, x: Tensor) => np.square(hessians(task, form)(network, x)).mean();
  const f = jit(grad(loss));
  return { call: () => f(network, points).flat() };
};

const scalarMlp = (network: Network) => (x: Tensor) => mlp(network)(x).get(0);

export const mixedPartial: Program<Tensor> = ([point, ...weights]) => {
  const network = layersOf(weights);
  const orders = [Array<number>(point.size).fill(1)];
  const f = jit((network: Network, x: Tensor) => partials(scalarMlp(network), orders)(x)[0]);
  return { call: () => [f(network, point)] };
};

export const laplacian: Program<Tensor> = ([points, ...weights], _task, form) => {
  const network = layersOf(weights);
  const f = jit((network: Network, points: Tensor) => {
    const net = scalarMlp(network);
    const traceOfHessian = (x: Tensor) => np.trace(hessian(net)(x));
    return vmap(form === "trace of hessian" ? traceOfHessian : laplacianOf(net))(points);
  });
  return { call: () => [f(network, points)] };
};

const crossEntropy = (logits: Tensor, labels: Tensor) =>
  nn.logSoftmax(logits, -1).mul(labels).sum().neg();

export const perExampleGrad: Program<Tensor> = ([examples, labels, ...weights]) => {
  const network = layersOf(weights);
  const loss = (network: Network, x: Tensor, label: Tensor) => crossEntropy(mlp(network)(x), label);
  const f = jit(vmap(grad(loss), { inAxes: [null, 0, 0] }));
  return { call: () => f(network, examples, labels).flat() };
};

function convolveAndPool(images: Tensor, [filters, bias]: Layer<Tensor>): Tensor {
  const maps = np.tanh(lax.conv(images, filters, [1, 1], "VALID").add(bias.reshape([-1, 1, 1])));
  const [count, channels, height, width] = maps.shape;
  return maps.reshape([count, channels, height / 2, 2, width / 2, 2]).mean([3, 5]);
}

export const lenetStep: Program<Tensor> = ([images, labels, ...weights]) => {
  const network = layersOf(weights);
  const loss = (network: Network, images: Tensor, labels: Tensor) => {
    const [count] = images.shape;
    const features = network.slice(0, 2).reduce(convolveAndPool, images).reshape([count, -1]);
    return crossEntropy(mlp(network.slice(2))(features), labels).div(count);
  };
  const f = jit(grad(loss));
  return { call: () => f(network, images, labels).flat() };
};
