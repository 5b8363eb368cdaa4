import type { Tensor } from "@cotangent/core";
import { recordCall } from "./call.ts";
import { expectAgreement, interpreted, type Tolerance } from "./compare.ts";

/**
 * Checks that two ways of writing a function give the same results, but for rounding.
 *
 * @example
 * ```ts
 * import { jacfwd, jacrev, np } from "cotangent";
 * import { checkSame } from "cotangent/testing";
 *
 * checkSame(jacfwd(np.tanh), jacrev(np.tanh), [np.array([0.5, 20])]);
 * ```
 */
export function checkSame<
  Parameters extends readonly unknown[] = Tensor[],
  Others extends readonly unknown[] = Tensor[],
>(
  f: (...args: Parameters) => unknown,
  reference: (...args: Others) => unknown,
  args: readonly unknown[],
  tolerance: Tolerance = {},
): void {
  const operation = "checkSame";
  expectAgreement(
    operation,
    interpreted("the function", recordCall(operation, f, args)),
    interpreted("the reference", recordCall(operation, reference, args)),
    tolerance,
  );
}
