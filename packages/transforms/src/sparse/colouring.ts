import { lengthOf, type Pattern, transposePattern } from "./pattern.ts";

/** The colour of a line that no product needs. */
const NONE = -1;

/** Lines of one colour share no entry's place, so one product with their sum finds them all. */
export interface Colouring {
  readonly count: number;
  readonly colours: Int32Array;
}

/** Rows of up to `threshold` entries come from jvps, and longer ones from vjps. */
export interface Compression {
  readonly threshold: number;
  readonly columns: Colouring;
  readonly rows: Colouring;
}

export function compress(pattern: Pattern, threshold: number): Compression {
  const isShort = (row: number) => lengthOf(pattern, row) <= threshold;
  const long = transposePattern(pattern, (row) => !isShort(row));
  return {
    threshold,
    columns: colour(transposePattern(pattern, isShort), pattern),
    rows: colour(transposePattern(long), long),
  };
}

/**
 * A row of k entries needs k jvps but only one vjp, and for a column it is the other way round. This
 * finds the cut between short and long rows with the least such bound, a vjp counting double.
 */
export function bestThreshold(pattern: Pattern): number {
  const lengths = Int32Array.from({ length: pattern.rows }, (_, row) => lengthOf(pattern, row));
  const longestFirst = Int32Array.from(lengths.keys()).sort((x, y) => lengths[y] - lengths[x]);
  const loads = new Int32Array(pattern.columns);
  let [best, least, heaviest] = [0, Infinity, 0];
  for (const row of longestFirst) {
    const cost = lengths[row] + 2 * heaviest;
    if (cost < least) [best, least] = [lengths[row], cost];
    for (let at = pattern.starts[row]; at < pattern.starts[row + 1]; at++) {
      heaviest = Math.max(heaviest, ++loads[pattern.indices[at]]);
    }
  }
  return 2 * heaviest < least ? 0 : best;
}

/**
 * Gives each of `lines` the first colour that no line crossing it anywhere has. `crossings` lists,
 * for each place along them, the lines that have an entry there.
 */
function colour(lines: Pattern, crossings: Pattern): Colouring {
  const colours = new Int32Array(lines.rows).fill(NONE);
  /** For each colour, the latest line that may not have it. */
  const barred = new Int32Array(lines.rows + 1).fill(NONE);
  let count = 0;
  for (let line = 0; line < lines.rows; line++) {
    if (lengthOf(lines, line) === 0) continue;
    // Once every colour is barred the search is over, which keeps dense blocks from cubic time.
    let free = count;
    for (let entry = lines.starts[line]; free > 0 && entry < lines.starts[line + 1]; entry++) {
      const place = lines.indices[entry];
      for (let at = crossings.starts[place]; crossings.indices[at] < line; at++) {
        const taken = colours[crossings.indices[at]];
        if (barred[taken] !== line) free--;
        barred[taken] = line;
      }
    }
    colours[line] = barred.findIndex((latest) => latest !== line);
    count = Math.max(count, colours[line] + 1);
  }
  return { count, colours };
}
