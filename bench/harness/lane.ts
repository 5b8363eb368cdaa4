import { availableParallelism } from "node:os";
import { least, median } from "d3-array";
import type { Task, Values } from "../workloads/task.ts";
import type { Contestant, Entry, Fault, Identity, Library, Outcome, Race, Ready } from "./types.ts";

/** How long each stage of timing lasts, in milliseconds of a contestant's own calls. */
export interface Pace {
  readonly warmUp: number;
  /** Quick calls are timed in batches at least this long. */
  readonly sample: number;
  readonly turn: number;
  /** A contestant that has been sampled for this long takes no more turns. */
  readonly budget: number;
}

export const PACE: Pace = { warmUp: 200, sample: 8, turn: 40, budget: 1000 };

/** Loading a library is not timed, but must not hang the run. */
const SETUP_SECONDS = 120;
const OUT_OF_MEMORY =
  /out of memory|allocation (failed|exceeds)|can't allocate|maximum memory|MemoryError|RESOURCE_EXHAUSTED|SIGKILL/i;

class TooSlow extends Error {}

async function within<T>(seconds: number, work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new TooSlow(`over ${seconds} s`)), seconds * 1000);
  });
  return Promise.race([work, expiry]).finally(() => clearTimeout(timer));
}

function faultOf(error: unknown): [Fault, string] {
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof TooSlow) return ["too slow", message];
  // The reason is published, so it keeps no stack and no path of the machine that it came from.
  const [reason] = message.replace(/(\w+:\/\/[\w.:]*)?(\/[\w.@+-]+){2,}/g, "…").split("\n");
  return [OUT_OF_MEMORY.test(message) ? "out of memory" : "failed", reason.slice(0, 200)];
}

export function identityOf({ library, form, role, threads }: Identity): Identity {
  return { library, form, role, threads };
}

/** One entry's way through a race. Once it has an outcome, every further stage does nothing. */
export class Lane {
  outcome: Outcome | undefined;
  results: Values[] = [];
  agreesWith: Library | undefined;
  readonly entry: Entry;
  readonly task: Task;
  readonly #race: Race;
  readonly #pace: Pace;
  #contestant: Contestant | undefined;
  #ready: Ready = {};
  #firstMs = 0;
  #batch = 1;
  #samples: number[] = [];
  #sampledMs = 0;
  #bestThreads: number | undefined;

  constructor(entry: Entry, race: Race, pace: Pace) {
    this.entry = entry;
    this.task = entry.task ?? race.task;
    this.#race = race;
    this.#pace = pace;
  }

  async start(launch: (entry: Entry) => Promise<Contestant>): Promise<void> {
    if (this.outcome) return;
    this.#contestant = await launch(this.entry);
    const { form, threads } = this.entry;
    const device = this.#race.place === "webgpu" ? "webgpu" : undefined;
    await this.#stage(async (contestant) => {
      const ready = contestant.prepare(this.task, { form, threads, device });
      this.#ready = await within(SETUP_SECONDS, ready);
    });
  }

  firstCall(): Promise<void> {
    return this.#stage(async (contestant) => {
      this.#firstMs = await this.#time(contestant, 1);
      this.results = await within(SETUP_SECONDS, contestant.results());
    });
  }

  warmUp(): Promise<void> {
    return this.#stage(async (contestant) => {
      if (this.entry.once) return;
      let spent = await this.#time(contestant, 1);
      // A call that outlasts the whole budget was warmed by the first, and is too dear to waste.
      if (spent >= this.#pace.budget / 2) return this.#record(spent);
      for (let last = spent; spent < this.#pace.warmUp; spent += last) {
        if (last < this.#pace.sample) this.#batch *= 2;
        last = await this.#time(contestant, this.#batch);
      }
      await this.#chooseThreads(contestant);
    });
  }

  takeTurn(): Promise<void> {
    return this.#stage(async (contestant) => {
      if (this.entry.once) return;
      const end = Math.min(this.#sampledMs + this.#pace.turn, this.#pace.budget);
      while (this.#sampledMs < end) this.#record(await this.#time(contestant, this.#batch));
    });
  }

  finish(): Promise<void> {
    return this.#stage(async (contestant) => {
      const { peakBytes, traffic } = await within(SETUP_SECONDS, contestant.usage());
      this.outcome = {
        ...identityOf(this.entry),
        status: "timed",
        firstMs: this.#firstMs,
        warmMs: median(this.#samples) ?? this.#firstMs,
        samples: this.#samples.length,
        peakBytes,
        addedBytes: peakBytes && peakBytes - (this.#ready.idleBytes ?? 0),
        traffic,
        agreesWith: this.agreesWith,
        bestThreads: this.#bestThreads,
        adapter: this.#ready.adapter,
        version: this.#ready.version,
      };
    });
  }

  async retire(status: Fault, reason: string): Promise<void> {
    this.outcome = { ...identityOf(this.entry), status, reason };
    await this.stop();
  }

  async stop(): Promise<void> {
    await this.#contestant?.stop();
    this.#contestant = undefined;
  }

  async #stage(work: (contestant: Contestant) => Promise<void>): Promise<void> {
    const contestant = this.#contestant;
    if (this.outcome || !contestant) return;
    try {
      contestant.resume();
      await work(contestant);
      contestant.pause();
    } catch (error) {
      await this.retire(...faultOf(error));
    }
  }

  #time(contestant: Contestant, calls: number): Promise<number> {
    return within(this.entry.limitSeconds ?? this.#race.limitSeconds, contestant.time(calls));
  }

  #record(milliseconds: number): void {
    this.#samples.push(milliseconds / this.#batch);
    this.#sampledMs += milliseconds;
  }

  async #chooseThreads(contestant: Contestant): Promise<void> {
    if (!contestant.setThreads) return;
    const cores = availableParallelism();
    const trials: { count: number; milliseconds: number }[] = [];
    for (const count of new Set([1, Math.ceil(cores / 2), cores])) {
      await contestant.setThreads(count);
      for (let spent = 0; spent < this.#pace.turn; ) {
        const milliseconds = await this.#time(contestant, this.#batch);
        trials.push({ count, milliseconds });
        spent += milliseconds;
      }
    }
    this.#bestThreads = least(trials, (trial) => trial.milliseconds)?.count ?? cores;
    await contestant.setThreads(this.#bestThreads);
  }
}
