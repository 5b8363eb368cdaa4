import { type Verdict, verdictOn } from "../harness/targets.ts";
import type { Outcome, Race, Target } from "../harness/types.ts";
import { RACES } from "../races.ts";
import type { Results } from "./results.ts";

export interface Row {
  readonly race: Race;
  readonly outcomes: readonly Outcome[];
  readonly verdicts: readonly Verdict[];
}

/** The races that have results, in the order in which they are run. */
export function rowsOf({ races }: Results): Row[] {
  return RACES.filter(({ id }) => id in races).map((race) => {
    const { outcomes } = races[race.id];
    return { race, outcomes, verdicts: race.targets.map((target) => verdictOn(target, outcomes)) };
  });
}

/** The verdicts on one measure of Cotangent's headline entries. */
export function headlines({ verdicts }: Row, measure: Target["measure"]): Verdict[] {
  return verdicts.filter(({ target }) => target.measure === measure && !target.ours.role);
}
