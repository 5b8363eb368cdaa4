// Each loss gives one value for each example, to be weighted or averaged as the caller likes.

import { sameShape } from "@cotangent/core";
import { nn, np, type Tensor, type TensorLike } from "@cotangent/core/public";
import { asFloat, checkNumbers, refuse, show, withDefaults } from "../arguments.ts";

/** Broadcasting [n, 1] against [n] would give a plausible loss over n² pairs, so it is refused. */
function paired(name: string, predictions: TensorLike, targets: TensorLike): [Tensor, Tensor] {
  const [left, right] = [np.asarray(predictions), np.asarray(targets)];
  if (right.ndim === 0 || sameShape(left.shape, right.shape))
    return [asFloat(left), asFloat(right)];
  const why = `the predictions are ${show(left)} but the targets ${show(right)}. Give both one shape.`;
  return refuse(name, why, "shape-mismatch");
}

/** (prediction − target)². */
export function squaredError(predictions: TensorLike, targets: TensorLike): Tensor {
  return np.square(np.subtract(...paired("nn.squaredError", predictions, targets)));
}

/** Half the squared error up to an error of `delta`, 1 by default, and linear beyond it. */
export function huberLoss(
  predictions: TensorLike,
  targets: TensorLike,
  options?: { readonly delta?: number },
): Tensor {
  const name = "nn.huberLoss";
  const { delta } = withDefaults(name, options, { delta: 1 });
  checkNumbers(name, "a positive number", { delta });
  const error = np.subtract(...paired(name, predictions, targets));
  const size = np.abs(error);
  return np.where(size.le(delta), np.square(error).div(2), size.sub(delta / 2).mul(delta));
}

/** The cross entropy of sigmoid(logits) against labels from 0 to 1, exact for logits of any size. */
export function sigmoidBinaryCrossEntropy(logits: TensorLike, labels: TensorLike): Tensor {
  const [x, p] = paired("nn.sigmoidBinaryCrossEntropy", logits, labels);
  return weighted(p, nn.softplus(x.neg())).add(weighted(np.subtract(1, p), nn.softplus(x)));
}

/** The cross entropy of softmax(logits) against probabilities, both [..., classes]. */
export function softmaxCrossEntropy(logits: TensorLike, labels: TensorLike): Tensor {
  const [x, p] = [np.asarray(logits), np.asarray(labels)];
  if (x.ndim === 0 || !sameShape(x.shape, p.shape)) {
    refuse(
      "nn.softmaxCrossEntropy",
      `the logits and the labels must both be [..., classes], but are ${show(x)} and ${show(p)}. ` +
        "For class numbers, use nn.softmaxCrossEntropyWithIntegerLabels.",
      "shape-mismatch",
    );
  }
  return weighted(p, nn.logSoftmax(x).neg()).sum(-1);
}

/**
 * The cross entropy of softmax(logits), [..., classes], against class numbers, [...]. A label that
 * is not the number of a class gives NaN.
 *
 * @example
 * ```ts
 * import { nn } from "cotangent";
 *
 * nn.softmaxCrossEntropyWithIntegerLabels([[1000, 0], [1000, 0]], [0, 1]).toArray(); // [0, 1000]
 * ```
 */
export function softmaxCrossEntropyWithIntegerLabels(
  logits: TensorLike,
  labels: TensorLike,
): Tensor {
  const [x, classes] = [np.asarray(logits), np.asarray(labels)];
  if (x.ndim === 0 || !sameShape(x.shape.slice(0, -1), classes.shape)) {
    refuse(
      "nn.softmaxCrossEntropyWithIntegerLabels",
      `the logits must be [..., classes] and the labels [...], but they are ${show(x)} and ` +
        `${show(classes)}. For one-hot labels, use nn.softmaxCrossEntropy.`,
      "shape-mismatch",
    );
  }
  const dtype = classes.dtype === "uint32" ? "uint32" : "int32";
  const isLabel = classes.get("...", null).eq(np.arange(x.shape[x.ndim - 1], { dtype }));
  // With no such class, every logit is picked and times NaN, which spoils the gradient too.
  const exists = np.any(isLabel, -1, { keepdims: true });
  const surprise = nn.logSoftmax(x).mul(np.where(exists, -1, np.nan));
  return np.where(np.logicalOr(isLabel, np.logicalNot(exists)), surprise, 0).sum(-1);
}

/** A class that a logit of −∞ rules out costs nothing, so long as its probability is 0. */
function weighted(probability: Tensor, surprise: Tensor): Tensor {
  return np
    .where(np.logicalAnd(probability.eq(0), np.isinf(surprise)), 0, surprise)
    .mul(probability);
}
