import { least } from "d3-array";
import type { Outcome, Side, Target, Timed } from "./types.ts";

export const OURS: Side = { name: "Cotangent", libraries: ["cotangent"] };
export const JS: Side = { name: "JS", libraries: ["jax-js", "tfjs"] };
export const NATIVE: Side = { name: "native", libraries: ["jax", "pytorch"] };
export const COMPILING: Side = { name: "compiling peers", libraries: ["jax-js", "jax"] };

export function membersOf(
  { libraries, form, role }: Side,
  outcomes: readonly Outcome[],
): Outcome[] {
  return outcomes.filter(
    (outcome) =>
      libraries.includes(outcome.library) &&
      outcome.role === role &&
      (form === undefined || outcome.form === form),
  );
}

export function bestOf(
  side: Side,
  outcomes: readonly Outcome[],
  measure: Target["measure"] = "warmMs",
): Timed | undefined {
  const timed = membersOf(side, outcomes).filter((outcome) => outcome.status === "timed");
  return least(timed, (outcome) => outcome[measure]);
}

export interface Verdict {
  readonly target: Target;
  readonly result: "met" | "missed" | "no peer finished" | "not run";
  readonly ours?: Timed;
  readonly theirs?: Timed;
  /** Their figure over ours. There is none unless both finished. */
  readonly ratio?: number;
}

export function verdictOn(target: Target, outcomes: readonly Outcome[]): Verdict {
  const { measure } = target;
  if (membersOf(target.ours, outcomes).length === 0) return { target, result: "not run" };
  const ours = bestOf(target.ours, outcomes, measure);
  const figure = ours?.[measure];
  if (measure === "peakBytes") {
    return {
      target,
      ours,
      result: figure !== undefined && figure < target.bytes ? "met" : "missed",
    };
  }
  const theirs = bestOf(target.against, outcomes, measure);
  if (figure === undefined) return { target, theirs, result: "missed" };
  if (theirs?.[measure] === undefined) {
    if (membersOf(target.against, outcomes).length === 0)
      return { target, ours, result: "not run" };
    // Our own failure is never a free pass.
    const own = target.against.libraries.includes("cotangent");
    return { target, ours, result: own ? "missed" : "no peer finished" };
  }
  const ratio = theirs[measure] / figure;
  return { target, ours, theirs, ratio, result: ratio >= target.ratio ? "met" : "missed" };
}
