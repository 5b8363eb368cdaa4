import {
  grad,
  hessian,
  jit,
  nn,
  numpy as np,
  type Array as Tensor,
  tree,
  valueAndGrad,
  vmap,
} from "@jax-js/jax";
import { LEARNING_RATE, OBSERVATION, type Program, TRANSITION } from "../../workloads/task.ts";
import { mlp } from "./networks.ts";

function odeLoss(weights: Tensor[], points: Tensor): Tensor {
  const net = mlp(weights, nn.sigmoid);
  const trial = (x: Tensor) => x.ref.mul(net(x.reshape([1])).slice(0)).add(10);
  const residual = (x: Tensor) => grad(trial)(x.ref).add(trial(x).mul(2));
  return np.square(vmap(residual)(points)).sum();
}

export const odeStep: Program<Tensor> = ([points, ...initial]) => {
  const step = jit((weights: Tensor[], points: Tensor) => {
    const [loss, slopes] = valueAndGrad(odeLoss)(tree.ref(weights), points);
    return [loss, ...weights.map((weight, i) => weight.sub(slopes[i].mul(LEARNING_RATE)))];
  });
  let weights = initial;
  return {
    call() {
      const [loss, ...next] = step(weights, points.ref);
      weights = next;
      return [loss];
    },
    state: () => tree.ref(weights),
  };
};

const product = (...factors: Tensor[]) => factors.reduce((a, b) => np.dot(a, b));

function filterStep(mean: Tensor, covariance: Tensor, observed: Tensor, noise: Tensor): Tensor[] {
  const [F, H] = [TRANSITION, OBSERVATION].map((rows) => np.array(rows, { dtype: np.float64 }));
  const Q = np.diag(np.repeat(noise.ref.slice([0, 2]), 2));
  const R = np.diag(noise.slice([2, 4]));
  const predicted = product(F.ref, mean);
  const P = product(F.ref, covariance, F.transpose()).add(Q);
  const innovation = observed.sub(product(H.ref, predicted.ref));
  const S = product(H.ref, P.ref, H.ref.transpose()).add(R);
  const [a, b, c, d] = S.reshape([4]);
  const determinant = a.ref.mul(d.ref).sub(b.ref.mul(c.ref));
  const precision = np.stack([d, b.neg(), c.neg(), a]).reshape([2, 2]).div(determinant.ref);
  const gain = product(P.ref, H.ref.transpose(), precision.ref);
  return [
    predicted.add(product(gain.ref, innovation.ref)),
    P.ref.sub(product(gain, H, P)),
    product(innovation.ref, precision, innovation).add(np.log(determinant)),
  ];
}

/** jax-js has no `scan`, so a host loop calls a jitted step. */
export const kalmanHessian: Program<Tensor> = ([observations, logNoise]) => {
  const step = jit(filterStep);
  const dtype = np.float64;
  const logLikelihood = (logNoise: Tensor) => {
    const noise = np.exp(logNoise);
    let [mean, covariance] = [np.zeros([4], { dtype }), np.eye(4, undefined, { dtype })];
    let total = np.zeros([], { dtype });
    for (const observed of observations.ref) {
      const next = step(mean, covariance, observed, noise.ref);
      [mean, covariance, total] = [next[0], next[1], total.add(next[2])];
    }
    tree.dispose([mean, covariance, noise]);
    return total.mul(-0.5);
  };
  return { call: () => [hessian(logLikelihood)(logNoise.ref)] };
};
