import { styleText } from "node:util";
import type { Footprint } from "../harness/footprint.ts";
import { nameOf } from "../harness/names.ts";
import { verdictOn } from "../harness/targets.ts";
import type { Outcome, Race } from "../harness/types.ts";
import { achieved, bytes, describeTarget, duration } from "./format.ts";

function describeOutcome(outcome: Outcome): string {
  if (outcome.status !== "timed") return `${outcome.status}: ${outcome.reason}`;
  const { warmMs, firstMs, addedBytes, traffic, bestThreads, agreesWith, samples } = outcome;
  return [
    duration(warmMs).padStart(8),
    `first ${duration(firstMs).padStart(8)}`,
    addedBytes !== undefined && `memory +${bytes(addedBytes).padEnd(9)}`,
    `${samples} samples`,
    traffic && `${traffic.dispatches} dispatches, ${traffic.submits} submits`,
    bestThreads && `threads: ${bestThreads}`,
    !agreesWith && "unchecked",
  ]
    .filter(Boolean)
    .join("  ");
}

export function describeRace(race: Race, outcomes: readonly Outcome[], seconds: number): string {
  const width = Math.max(...outcomes.map((outcome) => nameOf(outcome).length));
  const figures = outcomes.map((o) => `  ${nameOf(o).padEnd(width)}  ${describeOutcome(o)}`);
  const verdicts = race.targets
    .map((target) => verdictOn(target, outcomes))
    .filter(({ result }) => result !== "not run")
    .map((verdict) => {
      const { result, target } = verdict;
      const line = `  ${result}: ${describeTarget(target)}  ${achieved(verdict)}`;
      return result === "missed" ? styleText("red", line) : line;
    });
  const title = `${styleText("bold", race.id)} (${seconds.toFixed(1)} s)`;
  return [title, ...figures, ...verdicts, ""].join("\n");
}

export function describeFootprint(footprint: Footprint): string {
  const { importMs, gzippedBytes } = footprint;
  const size = `${(gzippedBytes / 1000).toFixed(1)} KB`;
  return `${nameOf(footprint)}: imports in ${duration(importMs)}, bundles to ${size} gzipped`;
}
