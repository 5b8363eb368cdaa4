import { jit, type Tensor } from "cotangent";
import type { Program } from "../../workloads/task.ts";

export const matmul: Program<Tensor> = ([left, right], { transposed }) => {
  const f = jit((a: Tensor, b: Tensor) =>
    (transposed === "left" ? a.T : a).matmul(transposed === "right" ? b.T : b),
  );
  return { call: () => [f(left, right)] };
};

export const eagerOp: Program<Tensor> = ([x, y]) => ({ call: () => [x.add(y)] });
