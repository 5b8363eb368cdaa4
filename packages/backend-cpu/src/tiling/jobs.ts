import type { Assertion, Branch, Buffer, Repeat, While } from "@cotangent/compiler";
import type { Work } from "./work.ts";

/** A plan's steps, arranged for caches and threads. */
export type Job = Task | Tiled | Repeat<Job> | While<Job> | Branch<Job> | Assertion;

/** The axis along which a kernel is cut, in a run whose kernels all count the same rows. */
export interface Split {
  readonly axis: number;
  /** How far one row goes along the axis. */
  readonly perRow: number;
  /** Whether the axis is summed over, so that each chunk of rows gives a partial result. */
  readonly accumulates: boolean;
  /** How far the smallest tile and the largest go along the axis, and what divides all of them. */
  readonly leastExtent: number;
  readonly mostExtent: number;
  readonly extentFactor: number;
}

export interface Task {
  readonly kind: "task";
  readonly work: Work;
  /** What it reads and writes. */
  readonly buffers: readonly Buffer[];
  /** Room that a matrix product needs while it runs. */
  readonly workspace?: Buffer;
  readonly split?: Split;
}

/** How a run's rows are divided. */
export interface Grid {
  readonly rows: number;
  /** The last tile takes whatever is left, which may be a little more. */
  readonly tileRows: number;
  readonly tiles: number;
  readonly tilesPerChunk: number;
  readonly chunks: number;
}

/**
 * Takes one tile of rows through all the tasks before it starts the next, so that temporaries stay
 * in cache. Threads claim whole chunks of tiles. Nothing here depends on how many threads there are.
 */
export interface Tiled extends Grid {
  readonly kind: "tiled";
  readonly tasks: readonly Task[];
  /** Offsets in each thread's scratch space, of the buffers that only ever hold one tile. */
  readonly scratch: ReadonlyMap<Buffer, number>;
  readonly scratchBytes: number;
  /** The buffers that have one section for each chunk. */
  readonly partials: ReadonlySet<Buffer>;
  readonly cost: number;
}
