import {
  checkOptions,
  checkStructure,
  dtypeOf,
  fail,
  type HostValue,
  interpret,
  isFloat,
  pathsOf,
  sameShape,
  showType,
} from "@cotangent/core";
import { type Call, entryName } from "./call.ts";
import { distance, roundDifferently, smallestNormal } from "./rounding.ts";

/** Differences to allow, beyond those that rounding is found to explain. */
export interface Tolerance {
  /** Relative to the expected value. Default 1e-12, or 1e-5 for float32. */
  readonly rtol?: number;
  /** Default 0. */
  readonly atol?: number;
}

/** A call with its results, under the name that a failure gives it. */
export interface Outcome {
  readonly name: string;
  readonly call: Call;
  readonly results: readonly HostValue[];
}

interface Dispute {
  readonly leaf: number;
  readonly offset: number;
  readonly gap: number;
}

/** A comparison on a knife's edge tips in half of the trials, so this many all but never miss. */
const TRIALS = 48;
/** Where rounding has left some results no digits, others may stray only once in a while. */
const TRIALS_IN_CHAOS = 1000;
const MARGIN = 8;

export function interpreted(name: string, call: Call): Outcome {
  return { name, call, results: interpret(call.program, call.inputs) };
}

/** Throws unless the results have the same types, and the same elements but for rounding. */
export function expectAgreement(
  operation: string,
  actual: Outcome,
  expected: Outcome,
  tolerance: Tolerance,
): void {
  checkOptions(operation, tolerance, ["rtol", "atol"]);
  checkTolerance(operation, tolerance);
  checkStructure(
    operation,
    `the result of ${actual.name}`,
    expected.call.structure,
    actual.call.structure,
  );
  if (expected.results.length === 0) {
    fail(
      "invalid-argument",
      `${operation}: the function returns no tensor, so there is nothing to compare.`,
    );
  }
  const names = pathsOf(expected.call.structure, "result");
  const report = (place: string, mine: unknown, theirs: unknown, note = "") =>
    fail(
      "check-failed",
      `${operation}: for ${place}, ${actual.name} gives ${mine}, but ${expected.name} gives ${theirs}.${note}`,
    );
  for (const [leaf, { type }] of expected.results.entries()) {
    const met = actual.results[leaf].type;
    if (dtypeOf(met.element) !== dtypeOf(type.element) || !sameShape(met.shape, type.shape)) {
      report(names[leaf], showType(met), showType(type));
    }
  }
  const sources = actual.call === expected.call ? [expected] : [expected, actual];
  const disputes = unexplained(findDisputes(actual.results, expected.results, tolerance), sources);
  if (disputes.length === 0) return;
  const [{ leaf, offset }] = disputes;
  report(
    entryName(names[leaf], expected.results[leaf].type.shape, offset),
    actual.results[leaf].data[offset],
    expected.results[leaf].data[offset],
    ` Rounding does not explain ${disputes.length === 1 ? "it" : `it, nor ${disputes.length - 1} more`}.`,
  );
}

export function checkTolerance(operation: string, { rtol = 0, atol = 0 }: Tolerance): void {
  if ([rtol, atol].every((each) => Number.isFinite(each) && each >= 0)) return;
  fail("invalid-argument", `${operation}: rtol and atol must be finite, and not negative.`);
}

function findDisputes(
  actual: readonly HostValue[],
  expected: readonly HostValue[],
  { rtol, atol = 0 }: Tolerance,
): Dispute[] {
  const disputes: Dispute[] = [];
  for (const [leaf, { type, data }] of expected.entries()) {
    const relative = rtol ?? (type.element === "float32" ? 1e-5 : 1e-12);
    const absolute = atol + smallestNormal(type.element);
    for (let offset = 0; offset < data.length; offset++) {
      const gap = distance(actual[leaf].data[offset], data[offset]);
      const allowed = isFloat(type.element) ? absolute + relative * Math.abs(data[offset]) : 0;
      if (gap > allowed || gap === Infinity) disputes.push({ leaf, offset, gap });
    }
  }
  return disputes;
}

/** Drops the disputes over results that move about as far when the program rounds differently. */
function unexplained(disputes: Dispute[], sources: readonly Outcome[]): Dispute[] {
  let [open, trials] = [disputes, TRIALS];
  for (let trial = 0; trial < trials && open.length > 0; trial++) {
    const { call, results } = sources[trial % sources.length];
    const moved = roundDifferently(call.program, call.inputs, trial);
    const shift = (leaf: number, offset: number) =>
      distance(moved[leaf].data[offset], results[leaf].data[offset]);
    const [{ leaf, gap }] = open;
    const isLost = (value: number, offset: number) => shift(leaf, offset) > Math.abs(value) + gap;
    if (results[leaf].data.some(isLost)) trials = TRIALS_IN_CHAOS;
    open = open.filter(({ leaf, offset, gap }) => !explains(shift(leaf, offset), gap));
  }
  return open;
}

/** A trial that overflows, or leaves a function's domain, says nothing about two finite numbers. */
function explains(shift: number, gap: number): boolean {
  return shift === Infinity ? gap === Infinity : gap <= MARGIN * shift;
}
