import { group } from "d3-array";
import type { Task } from "../workloads/task.ts";
import { type Answer, judge } from "./agreement.ts";
import { Lane, type Pace } from "./lane.ts";
import { isNative, nameOf } from "./names.ts";
import type { Contestant, Entry, Outcome, Race } from "./types.ts";

export const ROUNDS = 5;

/** Keeps peers' answers between runs, so that Cotangent is checked even when it runs alone. */
export interface Archive {
  recall(task: Task): Answer | undefined;
  keep(task: Task, answer: Answer): void;
}

export interface Course {
  readonly launch: (entry: Entry) => Promise<Contestant>;
  readonly pace: Pace;
  /** The outcomes of the races run so far, by id. */
  readonly earlier: ReadonlyMap<string, readonly Outcome[]>;
  readonly archive?: Archive;
  readonly announce?: (activity: string) => void;
}

/** Starts every entry, takes first calls, checks the results, and only then times them in turns. */
export async function runRace(race: Race, course: Course): Promise<Outcome[]> {
  const lanes = race.entries.map((entry) => new Lane(entry, race, course.pace));
  const inTurn = async (activity: string, stage: (lane: Lane) => Promise<void>) => {
    for (const lane of lanes.filter(({ outcome }) => !outcome)) {
      course.announce?.(`${activity}: ${nameOf(lane.entry)}`);
      await stage(lane);
    }
  };
  try {
    for (const lane of lanes) await excuse(lane, race, course);
    course.announce?.("starting");
    await Promise.all(lanes.map((lane) => lane.start(course.launch)));
    await inTurn("first call", (lane) => lane.firstCall());
    const running = lanes.filter(({ outcome }) => !outcome);
    for (const [task, rivals] of group(running, (lane) => lane.task)) {
      await check(task, rivals, course.archive);
    }
    await inTurn("warming up", (lane) => lane.warmUp());
    for (let round = 1; round <= ROUNDS; round++) {
      await inTurn(`round ${round}`, (lane) => lane.takeTurn());
    }
    await inTurn("finishing", (lane) => lane.finish());
    return lanes.flatMap(({ outcome }) => outcome ?? []);
  } finally {
    await Promise.all(lanes.map((lane) => lane.stop()));
  }
}

async function excuse(lane: Lane, { after }: Race, { earlier }: Course): Promise<void> {
  const { entry } = lane;
  if (entry.unsupported) return lane.retire("unsupported", entry.unsupported);
  // Cotangent is always run: its figures are the point, however bad.
  if (after === undefined || entry.library === "cotangent") return;
  const before = earlier.get(after)?.find((outcome) => nameOf(outcome) === nameOf(entry));
  if (before?.status === "skipped") return lane.retire("skipped", before.reason);
  if (before?.status === "too slow") return lane.retire("skipped", `${before.reason} on ${after}`);
  if (before?.status === "out of memory")
    return lane.retire("skipped", `out of memory on ${after}`);
}

async function check(task: Task, lanes: Lane[], archive?: Archive): Promise<void> {
  const answers = lanes.map(({ entry, results }) => ({ library: entry.library, results }));
  const alone = answers.every(({ library }) => library === "cotangent");
  const recalled = alone ? archive?.recall(task) : undefined;
  const rulings = judge(recalled ? [...answers, recalled] : answers, task.dtype);
  const sound = answers.find(
    ({ library }, i) => library !== "cotangent" && !("fault" in rulings[i]),
  );
  // A native answer is the stricter judge, so a JavaScript peer's never replaces one.
  if (sound && (isNative(sound.library) || !archive?.recall(task))) archive?.keep(task, sound);
  for (const [i, lane] of lanes.entries()) {
    const ruling = rulings[i];
    lane.results = [];
    if ("fault" in ruling) await lane.retire("disagrees", ruling.fault);
    else lane.agreesWith = ruling.agreesWith;
  }
}
