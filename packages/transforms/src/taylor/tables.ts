import {
  type HostValue,
  type Listing,
  type ListingGroup,
  range,
  type Variable,
  variable,
} from "@cotangent/core";

/** The terms of a product: for each, a row of the result, of the first factor and of the second. */
export type Terms = readonly [readonly number[], readonly number[], readonly number[]];

export interface ProductTable {
  readonly listings: readonly Listing[];
  readonly table: Variable;
}

/**
 * The `int32` vectors that a transformed program reads. The IR has no constant data, so they become
 * its first inputs. Equal vectors are one input, and so the layers of a network share theirs.
 */
export class Tables {
  readonly inputs: Variable[] = [];
  readonly values: HostValue[] = [];
  readonly #byHash = new Map<number, number[]>();

  vector(entries: ArrayLike<number>): Variable {
    const data = entries instanceof Int32Array ? entries : Int32Array.from(entries);
    const hash = data.reduce((mixed, entry) => (Math.imul(mixed, 31) + entry) | 0, data.length);
    const candidates = this.#byHash.get(hash) ?? [];
    const twin = candidates.find((at) => sameEntries(this.values[at].data, data));
    if (twin !== undefined) return this.inputs[twin];
    const input = variable({ shape: [data.length], element: "int32" });
    this.#byHash.set(hash, [...candidates, this.inputs.push(input) - 1]);
    this.values.push({ kind: "host", type: input.type, data });
    return input;
  }

  /** The table of a `seriesProduct` with these terms, whose three tensors have so many rows. */
  product(terms: Terms, rows: readonly number[]): ProductTable {
    const pairs = 2 * terms[0].length;
    const data = new Int32Array(rows[0] + rows[1] + rows[2] + 3 * pairs);
    let end = 0;
    const listings = range(3).map((role): Listing => {
      const start = end;
      end += rows[role] + pairs;
      const rotated: Terms = [terms[role], terms[(role + 1) % 3], terms[(role + 2) % 3]];
      return [start, writeListing(data.subarray(start, end), rotated, rows[role])];
    });
    return { listings, table: this.vector(data) };
  }
}

function sameEntries(first: ArrayLike<number>, second: Int32Array): boolean {
  return first.length === second.length && second.every((entry, at) => entry === first[at]);
}

/** A counting sort of the terms by their own row, with the rows in order of their counts. */
function writeListing(data: Int32Array, [own, first, second]: Terms, rows: number): ListingGroup[] {
  const counts = new Int32Array(rows);
  for (const row of own) counts[row]++;
  const cursors = new Int32Array(rows);
  const groups = new Map<number, number>();
  let next = rows;
  for (const [place, row] of range(rows)
    .sort((x, y) => counts[x] - counts[y])
    .entries()) {
    data[row] = place;
    cursors[row] = next;
    next += 2 * counts[row];
    groups.set(counts[row], (groups.get(counts[row]) ?? 0) + 1);
  }
  for (let term = 0; term < own.length; term++) {
    data[cursors[own[term]]++] = first[term];
    data[cursors[own[term]]++] = second[term];
  }
  return Array.from(groups, ([terms, count]) => [count, terms]);
}
