import { CotangentError, checkFunction, fail, type Tensor } from "@cotangent/core";
import type { Arbitrary, IProperty } from "fast-check";
import { auditGradients, type CheckGradsOptions, settingsOf } from "./check-grads.ts";
import { fastCheck, isArbitrary } from "./fast-check.ts";
import { sourceOf } from "./snippet.ts";

/**
 * The fast-check property that `checkGrads` passes at any arguments that these arbitraries draw.
 * Where the arguments depend on each other, give one arbitrary for the whole list. A failure
 * shrinks, and ends with a call that repeats it. A draw with no elements does not count as a run.
 *
 * @example
 * ```ts
 * import { np, type Tensor } from "cotangent";
 * import { arb, derivativeProperty } from "cotangent/testing";
 * import fc from "fast-check";
 *
 * const f = (x: Tensor) => np.log(x).sum();
 * const positive = arb.tensor({ shape: [3], domain: "positive" });
 * fc.assert(derivativeProperty(f, [positive]), { numRuns: 20 });
 * ```
 */
export function derivativeProperty<Parameters extends readonly unknown[] = Tensor[]>(
  f: (...args: Parameters) => unknown,
  args: readonly Arbitrary<unknown>[] | Arbitrary<readonly unknown[]>,
  options: CheckGradsOptions = {},
): IProperty<[readonly unknown[]]> {
  const fc = fastCheck();
  checkFunction("derivativeProperty", f);
  const settings = settingsOf(options);
  if (![args].flat().every(isArbitrary)) {
    fail(
      "invalid-argument",
      "derivativeProperty: expected a list with an arbitrary for each argument, such as " +
        "[arb.tensor({ shape: [3] })]. To check fixed arguments, use checkGrads.",
    );
  }
  const lists = (Array.isArray(args) ? fc.tuple(...args) : args) as Arbitrary<readonly unknown[]>;
  const snippet = (list: unknown) => {
    const name = /^[A-Za-z_$][\w$]*$/.test(f.name) ? f.name : "f";
    const rest = Object.keys(options).length === 0 ? "" : `, ${JSON.stringify(options)}`;
    return `checkGrads(${name}, ${sourceOf(list)}${rest});`;
  };
  // fast-check prints the counterexample, but only attaches the error, and some runners hide that.
  const failures = new WeakMap<object, string>();
  const printable = lists.map((list) =>
    Object.defineProperty([...list], fc.toStringMethod, {
      value(this: object) {
        return `\n  ${failures.get(this) ?? ""}\n  ${snippet(this)}\n`;
      },
    }),
  ) as unknown as typeof lists;
  return fc.property(printable, (list) => {
    try {
      if (auditGradients(f, list, settings) === undefined) throw new fc.PreconditionFailure();
    } catch (error) {
      if (error instanceof CotangentError) failures.set(list, error.message.split("\n")[0]);
      throw error;
    }
  });
}
