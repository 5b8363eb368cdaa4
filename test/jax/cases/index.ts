import { type Case, caseOf, type Entry } from "../case.ts";
import * as arrays from "./arrays.ts";
import * as convolution from "./convolution.ts";
import * as elementwise from "./elementwise.ts";
import * as linalg from "./linalg.ts";
import * as random from "./random.ts";
import * as routines from "./routines.ts";
import * as searching from "./searching.ts";
import * as transforms from "./transforms.ts";

const topics: Record<string, readonly Entry[]> = {
  ...arrays,
  ...convolution,
  ...elementwise,
  ...linalg,
  ...random,
  ...routines,
  ...searching,
  ...transforms,
};

export const TOPICS: [topic: string, cases: Case[]][] = Object.entries(topics).map(
  ([topic, entries]) => [topic, entries.map(caseOf)],
);

export const CASES: Case[] = TOPICS.flatMap(([, cases]) => cases);
