import { grad, hessian, jit, lax, nn, np, type Tensor, valueAndGrad, vmap } from "cotangent";
import {
  LEARNING_RATE,
  layersOf,
  OBSERVATION,
  type Program,
  TRANSITION,
} from "../../workloads/task.ts";
import { mlp } from "./networks.ts";

function odeLoss(weights: Tensor[], points: Tensor): Tensor {
  const net = mlp(layersOf(weights), nn.sigmoid);
  const trial = (x: Tensor) => x.mul(net(x.reshape([1])).get(0)).add(10);
  const residual = (x: Tensor) => grad(trial)(x).add(trial(x).mul(2));
  return np.square(vmap(residual)(points)).sum();
}

function descend(weights: Tensor[], points: Tensor): [Tensor[], Tensor] {
  const [loss, slopes] = valueAndGrad(odeLoss)(weights, points);
  return [weights.map((weight, i) => weight.sub(slopes[i].mul(LEARNING_RATE))), loss];
}

export const odeStep: Program<Tensor> = ([points, ...initial]) => {
  const step = jit(descend);
  let weights = initial;
  return {
    call() {
      const [next, loss] = step(weights, points);
      weights = next;
      return [loss];
    },
    state: () => weights,
  };
};

export const odeScan: Program<Tensor> = ([points, ...initial], { steps }) => {
  const train = jit((initial: Tensor[], points: Tensor) => {
    const step = (weights: Tensor[]) => descend(weights, points);
    const [weights, losses] = lax.scan(step, initial, null, { length: steps });
    return [losses, ...weights];
  });
  return { call: () => train(initial, points) };
};

function logLikelihood(logNoise: Tensor, observations: Tensor): Tensor {
  const [F, H] = [np.array(TRANSITION), np.array(OBSERVATION)];
  const noise = np.exp(logNoise);
  const [Q, R] = [np.diag(noise.get([0, 0, 1, 1])), np.diag(noise.get([2, 3]))];
  const step = ([mean, covariance]: Tensor[], observed: Tensor): [Tensor[], Tensor] => {
    const predicted = F.matmul(mean);
    const P = F.matmul(covariance).matmul(F.T).add(Q);
    const innovation = observed.sub(H.matmul(predicted));
    const S = H.matmul(P).matmul(H.T).add(R);
    const precision = np.linalg.inv(S);
    const gain = P.matmul(H.T).matmul(precision);
    const surprise = innovation
      .matmul(precision)
      .matmul(innovation)
      .add(np.log(np.linalg.det(S)));
    return [[predicted.add(gain.matmul(innovation)), P.sub(gain.matmul(H).matmul(P))], surprise];
  };
  const [, surprises] = lax.scan(step, [np.zeros([4]), np.eye(4)], observations);
  return surprises.sum().mul(-0.5);
}

export const kalmanHessian: Program<Tensor> = ([observations, logNoise]) => {
  const f = jit(hessian(logLikelihood));
  return { call: () => [f(logNoise, observations)] };
};
