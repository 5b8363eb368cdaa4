import type { Backend } from "cotangent";
import { checkBackends } from "cotangent/testing";
import { describe, test } from "vitest";
import { isFloatOperand } from "./cases/case.ts";
import { CASES } from "./cases/index.ts";
import { forInstances } from "./for-instances.ts";
import { withDerivatives } from "./functions.ts";

/** The one suite that judges every backend. `undefined` among the dtypes stands for weak. */
export function judgeBackends(backends: Backend[], dtypes: (string | undefined)[], runs: number) {
  describe.each(dtypes.map((dtype) => [dtype ?? "weak floats", dtype]))("in %s", (_, dtype) => {
    const retype = (operand) => (operand.dtype === undefined ? { ...operand, dtype } : operand);

    test.each(CASES)("%s and its derivatives match the interpreter", (_, each) =>
      forInstances(each, { runs, vary: retype }, (f, args) =>
        checkBackends(withDerivatives(each, f), args, backends),
      ),
    );

    const extreme = (operand) =>
      isFloatOperand(operand) ? { ...retype(operand), domain: "any" } : operand;
    test.each(CASES.filter(([, { total }]) => total))(
      "%s does at NaN and in the tails",
      (_, each) =>
        forInstances(each, { runs: runs - 1, vary: extreme }, (f, args) =>
          checkBackends(f, args, backends),
        ),
    );
  });
}
