import { type Buffer, bytesOf } from "../kernel/memory.ts";
import { type Demand, lifetimesOf } from "./lifetimes.ts";

export interface Layout {
  /** In bytes from the start of the arena. */
  readonly offsets: ReadonlyMap<Buffer, number>;
  readonly bytes: number;
}

const CACHE_LINE = 64;

/** Places a plan's buffers in one arena, reusing the space of those that are finished with. */
export function layOut(demand: Demand): Layout {
  const { apart = [] } = demand;
  const lifetimes = lifetimesOf(demand);
  for (const storage of apart) lifetimes.delete(storage);
  const events = [...lifetimes].flatMap(([storage, { first, last }]) => [
    { storage, time: first, frees: false },
    { storage, time: last + 0.5, frees: true },
  ]);
  const arena = new Arena();
  const offsets = new Map<Buffer, number>();
  for (const { storage, frees } of events.sort((early, late) => early.time - late.time)) {
    if (frees) arena.release(offsets.get(storage) as number, roundedBytes(storage));
    else offsets.set(storage, arena.claim(roundedBytes(storage)));
  }
  let bytes = arena.peak;
  for (const storage of apart) {
    offsets.set(storage, bytes);
    bytes += roundedBytes(storage);
  }
  return { offsets, bytes };
}

function roundedBytes(storage: Buffer): number {
  const bytes = Math.max(bytesOf(storage), 1);
  const unit = bytes <= 16 ? 16 : CACHE_LINE;
  return Math.ceil(bytes / unit) * unit;
}

/**
 * Large blocks come from the first gap that fits, and merge when freed. Small ones are pooled by
 * size instead: a long program has so many that searching their gaps would be quadratic.
 */
class Arena {
  static readonly #POOLED_BYTES = 1024;
  peak = 0;
  /** In address order. The last has no end. */
  readonly #gaps = [{ start: 0, end: Infinity }];
  readonly #pools = new Map<number, number[]>();

  claim(bytes: number): number {
    const pooled = this.#pools.get(bytes)?.pop();
    if (pooled !== undefined) return pooled;
    const taken = Math.max(bytes, CACHE_LINE);
    const position = this.#gaps.findIndex(({ start, end }) => end - start >= taken);
    const gap = this.#gaps[position];
    const { start } = gap;
    gap.start += taken;
    if (gap.start === gap.end) this.#gaps.splice(position, 1);
    this.peak = Math.max(this.peak, start + taken);
    for (let spare = bytes; spare < taken; spare += bytes) this.release(start + spare, bytes);
    return start;
  }

  release(start: number, bytes: number): void {
    if (bytes <= Arena.#POOLED_BYTES) {
      const pool = this.#pools.get(bytes) ?? [];
      pool.push(start);
      this.#pools.set(bytes, pool);
      return;
    }
    const position = this.#gaps.findIndex((gap) => gap.start > start);
    const [before, after] = [this.#gaps[position - 1], this.#gaps[position]];
    if (after.start === start + bytes) after.start = start;
    else this.#gaps.splice(position, 0, { start, end: start + bytes });
    if (before?.end !== start) return;
    this.#gaps[position].start = before.start;
    this.#gaps.splice(position - 1, 1);
  }
}
