// An extended Kalman filter and smoother for any model with one measurement a step.

import { jacfwd, lax, np, slice, type Tensor, tree } from "cotangent";

export interface Belief {
  mean: Tensor;
  covariance: Tensor;
}

export interface Model {
  /** From one state to the next. */
  advance(state: Tensor): Tensor;
  /** From a state to the scalar that is measured. */
  observe(state: Tensor): Tensor;
  processCovariance: Tensor;
  measurementVariance: Tensor;
}

function predict(model: Model, { mean, covariance }: Belief): Belief & { transition: Tensor } {
  const transition = jacfwd(model.advance)(mean);
  return {
    transition,
    mean: model.advance(mean),
    covariance: transition.matmul(covariance).matmul(transition.T).add(model.processCovariance),
  };
}

/** The belief after each measurement, and the logarithm of the likelihood of them all. */
export function filter(model: Model, prior: Belief, measurements: Tensor): [Belief, Tensor] {
  const step = (last: Belief, measured: Tensor): [Belief, [Belief, Tensor]] => {
    const { mean, covariance } = predict(model, last);
    const sensitivity = jacfwd(model.observe)(mean);
    const surprise = measured.sub(model.observe(mean));
    const variance = sensitivity
      .matmul(covariance)
      .matmul(sensitivity)
      .add(model.measurementVariance);
    const gain = covariance.matmul(sensitivity).div(variance);
    const belief = {
      mean: mean.add(gain.mul(surprise)),
      covariance: covariance.sub(np.outer(gain, gain).mul(variance)),
    };
    const logDensity = surprise
      .pow(2)
      .div(variance)
      .add(np.log(variance.mul(2 * np.pi)))
      .div(-2);
    return [belief, [belief, logDensity]];
  };
  const [, [beliefs, logDensities]] = lax.scan(step, prior, measurements);
  return [beliefs, logDensities.sum()];
}

/** Rauch, Tung and Striebel's backward pass: each state's mean, given every measurement. */
export function smooth(model: Model, filtered: Belief): Tensor {
  const step = (later: Tensor, belief: Belief): [Tensor, Tensor] => {
    const { mean, covariance, transition } = predict(model, belief);
    const gain = np.linalg.solve(covariance, transition.matmul(belief.covariance)).T;
    const smoothed = belief.mean.add(gain.matmul(later.sub(mean)));
    return [smoothed, smoothed];
  };
  const last = filtered.mean.get(-1);
  const earlier = tree.map((leaf) => leaf.get(slice(0, -1)), filtered);
  return np.concatenate([lax.scan(step, last, earlier, { reverse: true })[1], [last]]);
}
