import { np, random, type Tensor, type TensorLike } from "@cotangent/core/public";
import { checkNumbers, withDefaults } from "../arguments.ts";

interface DropoutOptions {
  /** With `false`, the input passes through unchanged. */
  readonly training?: boolean;
}

/**
 * Zeroes each element with probability `rate`, and scales the rest to keep the mean.
 *
 * @example
 * ```ts
 * import { nn, np, random } from "cotangent";
 *
 * nn.dropout(random.key(0), np.ones([8]), 0.5).max().item(); // 2
 * ```
 */
export function dropout(
  key: TensorLike,
  x: TensorLike,
  rate: number,
  options?: DropoutOptions,
): Tensor {
  const { training } = withDefaults("nn.dropout", options, { training: true });
  checkNumbers("nn.dropout", "from 0 to 1", { rate });
  const values = np.asarray(x);
  if (!training || rate === 0) return values;
  if (rate === 1) return np.zerosLike(values);
  return np.where(random.uniform(key, values.shape).lt(1 - rate), values.div(1 - rate), 0);
}
