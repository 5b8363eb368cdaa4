import type { Settings, Task, Values } from "../workloads/task.ts";

export type Library = "cotangent" | "jax-js" | "tfjs" | "by-hand" | "jax" | "pytorch" | "numpy";

/** Why a library is entered again in a race, beside its headline entry. */
export type Role = "node20" | "one-thread" | "two-threads" | "tenfold";

/** Who a figure belongs to. */
export interface Identity {
  readonly library: Library;
  readonly form?: string;
  readonly role?: Role;
  readonly threads?: number;
}

export interface Entry extends Identity {
  /** Its own task, where that is not the race's. */
  readonly task?: Task;
  /** The first call is the only one, and stands for the warm time too. */
  readonly once?: boolean;
  /** Its own limit on one call, where that is not the race's. */
  readonly limitSeconds?: number;
  /** Why the library cannot express the task. */
  readonly unsupported?: string;
}

/** The best of these libraries' entries in this role, in the given form or in any. */
export interface Side {
  readonly name: string;
  readonly libraries: readonly Library[];
  readonly form?: string;
  readonly role?: Role;
}

export type Target =
  | {
      readonly measure: "warmMs" | "firstMs" | "addedBytes";
      readonly ours: Side;
      readonly against: Side;
      /** The least that their figure over ours may be. */
      readonly ratio: number;
    }
  | { readonly measure: "peakBytes"; readonly ours: Side; readonly bytes: number };

export interface Race {
  /** The workload's name, then the variant's after a slash. */
  readonly id: string;
  readonly place: "node" | "chromium" | "webgpu";
  readonly task: Task;
  readonly entries: readonly Entry[];
  readonly targets: readonly Target[];
  /** The longest that one call may take. */
  readonly limitSeconds: number;
  /** A smaller race. Whoever ran out of time or memory there is skipped here. */
  readonly after?: string;
}

/** What one call asks of a GPU. */
export interface Traffic {
  readonly dispatches: number;
  /** Submissions that dispatch something. */
  readonly submits: number;
  /** The others, which only copy, as reading a result does. */
  readonly copySubmits: number;
  readonly uploadedBytes: number;
  readonly downloadedBytes: number;
}

export interface Ready {
  readonly version?: string;
  /** The process's peak memory once the library is loaded, before it has any input. */
  readonly idleBytes?: number;
  readonly adapter?: string;
}

export interface Usage {
  readonly peakBytes?: number;
  readonly traffic?: Traffic;
}

export interface Timed extends Identity, Usage {
  readonly status: "timed";
  readonly firstMs: number;
  readonly warmMs: number;
  /** Zero when the first call stands for the warm time. */
  readonly samples: number;
  readonly addedBytes?: number;
  /** The other library that gave the same results, if one finished. */
  readonly agreesWith?: Library;
  /** The thread count that was found quickest, for a library that can change it. */
  readonly bestThreads?: number;
  readonly adapter?: string;
  readonly version?: string;
}

export type Fault =
  "failed" | "disagrees" | "too slow" | "out of memory" | "skipped" | "unsupported";

export interface Untimed extends Identity {
  readonly status: Fault;
  readonly reason: string;
}

export type Outcome = Timed | Untimed;

/** One entry, running in a process or a browser of its own. */
export interface Contestant {
  prepare(task: Task, settings: Settings): Promise<Ready>;
  /** The milliseconds that so many calls take together. */
  time(calls: number): Promise<number>;
  /** The results of the last call. */
  results(): Promise<Values[]>;
  usage(): Promise<Usage>;
  setThreads?(count: number): Promise<void>;
  /** Keeps its threads off the cores while another contestant is timed. */
  pause(): void;
  resume(): void;
  stop(): Promise<void>;
}
