import { fail } from "@cotangent/core";

/** The most entries that a pattern, with the sets made on the way to it, may hold. */
const MAX_ENTRIES: number = 2 ** 27;

/** The number of the empty set. That of the set {i} is i + 1. */
export const EMPTY = 0;

/**
 * Sets of the integers below `universe`, each known by a number. A tensor of those numbers says what
 * each element depends on, and can be sliced, gathered and padded with zeros like any other.
 */
export class Sets {
  readonly universe: number;
  readonly #name: string;
  /** The members of every set, in ascending order, one set after another. */
  #members: Int32Array;
  /** Set k runs from `#ends[k - 1]` to `#ends[k]`. */
  readonly #ends: number[] = [0];
  #latest: readonly [number, number, number] = [EMPTY, EMPTY, EMPTY];

  constructor(name: string, universe: number) {
    this.#name = name;
    this.universe = universe;
    this.#members = new Int32Array(2 * universe);
    for (let member = 0; member < universe; member++) {
      this.#members[member] = member;
      this.#ends.push(member + 1);
    }
  }

  sizeOf(set: number): number {
    return set === EMPTY ? 0 : this.#ends[set] - this.#ends[set - 1];
  }

  membersOf(set: number): Int32Array {
    return this.#members.subarray(this.#ends[set] - this.sizeOf(set), this.#ends[set]);
  }

  /** Gives `first` itself if `second` adds nothing, which is how a loop sees that it has settled. */
  union(first: number, second: number): number {
    if (first === second || second === EMPTY) return first;
    if (first === EMPTY) return second;
    if (first === this.#latest[0] && second === this.#latest[1]) return this.#latest[2];
    if (this.#holds(first, second)) return first;
    if (this.#holds(second, first)) return second;
    this.#latest = [first, second, this.#merge(first, second)];
    return this.#latest[2];
  }

  /** The union of many, without the sets that joining them in pairs would leave behind. */
  unionOf(sets: readonly number[]): number {
    if (sets.length <= 2) return this.union(sets[0] ?? EMPTY, sets[1] ?? EMPTY);
    const distinct = [...new Set(sets)];
    const members = new Set<number>();
    for (const set of distinct) for (const member of this.membersOf(set)) members.add(member);
    const whole = distinct.find((set) => this.sizeOf(set) === members.size);
    if (whole !== undefined) return whole;
    const start = this.#reserve(members.size);
    this.#members.set(Int32Array.from(members).sort(), start);
    return this.#ends.push(start + members.size) - 1;
  }

  /** Refuses a pattern of this many entries if it is past the limit. */
  checkEntries(entries: number): void {
    if (entries <= MAX_ENTRIES) return;
    fail(
      "limit-exceeded",
      `${this.#name}: the pattern is too dense, with at least ${entries} entries where the limit is ` +
        `${MAX_ENTRIES}. Use jvp, vjp or hvp, which apply the matrix without forming it.`,
    );
  }

  #holds(outer: number, inner: number): boolean {
    if (this.sizeOf(inner) > this.sizeOf(outer)) return false;
    const [members, end] = [this.#members, this.#ends[outer]];
    let low = this.#ends[outer - 1];
    for (let at = this.#ends[inner - 1]; at < this.#ends[inner]; at++, low++) {
      for (let high = members[low] === members[at] ? low : end; low < high; ) {
        const middle = (low + high) >>> 1;
        if (members[middle] < members[at]) low = middle + 1;
        else high = middle;
      }
      if (low >= end || members[low] !== members[at]) return false;
    }
    return true;
  }

  #merge(first: number, second: number): number {
    let next = this.#reserve(this.sizeOf(first) + this.sizeOf(second));
    const [members, ends] = [this.#members, this.#ends];
    for (let x = ends[first - 1], y = ends[second - 1]; x < ends[first] || y < ends[second]; ) {
      const left = x < ends[first] ? members[x] : this.universe;
      const right = y < ends[second] ? members[y] : this.universe;
      members[next++] = Math.min(left, right);
      if (left <= right) x++;
      if (right <= left) y++;
    }
    return ends.push(next) - 1;
  }

  /** Makes room for a set of at most this size, and gives its start. */
  #reserve(size: number): number {
    const start = this.#ends[this.#ends.length - 1];
    this.checkEntries(start + size);
    if (start + size > this.#members.length) {
      const grown = new Int32Array(Math.min(2 * (start + size), MAX_ENTRIES));
      grown.set(this.#members);
      this.#members = grown;
    }
    return start;
  }
}
