import { fail } from "../../errors.ts";
import { describe } from "../arguments.ts";

/** A range of positions along one axis. `slice` makes one. */
export interface Slice {
  readonly start: number | null;
  readonly stop: number | null;
  readonly step: number;
}

/** A class, so that an index can tell it from data. */
export class CheckedSlice implements Slice {
  readonly start: number | null;
  readonly stop: number | null;
  readonly step: number;

  constructor(start: number | null, stop: number | null, step: number) {
    const odd = [start, stop, step].filter((part) => part !== null && !Number.isInteger(part));
    if (odd.length > 0) {
      fail(
        "invalid-index",
        `slice: expected whole JavaScript numbers or null, but got ${describe(odd[0])}. For a ` +
          "start that is a tensor, use lax.dynamicSlice.",
      );
    }
    if (step === 0) fail("invalid-index", "slice: the step must not be 0.");
    this.start = start;
    this.stop = stop;
    this.step = step;
  }
}

/**
 * Python's `start:stop:step`, for `get` and `at`. Negative bounds count from the end, and `null`
 * leaves one open. One argument is the start, as with an array's `slice`.
 *
 * @example
 * ```ts
 * import { np, slice } from "cotangent";
 *
 * const x = np.arange(5);
 * x.get(slice(3)).toArray(); // [3, 4]
 * x.get(slice(null, null, -2)).toArray(); // [4, 2, 0]
 * ```
 */
export function slice(start?: number | null, stop?: number | null, step?: number | null): Slice {
  return new CheckedSlice(start ?? null, stop ?? null, step ?? 1);
}

/** `count` positions along an axis. */
export interface Run {
  readonly start: number;
  readonly count: number;
  readonly step: number;
}

export function runOf(start: number, count: number): Run {
  return { start, count, step: 1 };
}

/** As in Python, bounds beyond the axis are brought back to it. */
export function resolveSlice({ start, stop, step }: Slice, extent: number): Run {
  const [low, high] = step > 0 ? [0, extent] : [-1, extent - 1];
  const place = (bound: number) =>
    Math.min(Math.max(bound < 0 ? bound + extent : bound, low), high);
  const [origin, end] = step > 0 ? [low, high] : [high, low];
  const first = start === null ? origin : place(start);
  const count = Math.ceil(((stop === null ? end : place(stop)) - first) / step);
  if (count <= 0) return runOf(0, 0);
  return { start: first, count, step: count === 1 ? 1 : step };
}
