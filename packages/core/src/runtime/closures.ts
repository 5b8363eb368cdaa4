import { programOf } from "../ir/print.ts";
import { type Program, variable } from "../ir/program.ts";
import { type Closure, identityOfValue, type Value } from "./trace.ts";

export interface JoinedClosures {
  readonly programs: readonly Program[];
  readonly captured: readonly Value[];
}

/** Makes every program take all that any of them captured, and these `others` too. */
export function joinClosures(
  closures: readonly Closure[],
  others: readonly Value[] = [],
): JoinedClosures {
  const all = [...others, ...closures.flatMap(({ captured }) => captured)];
  const captured = [...new Map(all.map((value) => [identityOfValue(value), value])).values()];
  const programs = closures.map(({ program, captured: own }) => {
    const inputs = new Map(own.map((value, at) => [identityOfValue(value), program.inputs[at]]));
    const shared = captured.map(
      (value) => inputs.get(identityOfValue(value)) ?? variable(value.type),
    );
    return programOf(
      [...shared, ...program.inputs.slice(own.length)],
      program.equations,
      program.outputs,
    );
  });
  return { programs, captured };
}
