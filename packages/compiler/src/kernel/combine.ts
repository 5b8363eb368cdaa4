import type { Combiner } from "@cotangent/core";
import { add, and, max, min, mul, or, type Scalar } from "./scalar.ts";

/** One step of a reduction. */
export function combine(combiner: Combiner, total: Scalar, term: Scalar): Scalar {
  const [maximum, minimum] = total.dtype === "bool" ? [or, and] : [max, min];
  return { add, multiply: mul, maximum, minimum }[combiner](total, term);
}
