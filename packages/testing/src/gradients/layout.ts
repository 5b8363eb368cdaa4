import { type HostValue, range, sizeOf, type TensorType } from "@cotangent/core";
import { entryName } from "../call.ts";
import { weight } from "../scramble.ts";

/** A run of entries of one tensor that are checked together, with random weights. */
export interface Probe {
  readonly start: number;
  readonly end: number;
}

/** Named float tensors, laid end to end as one vector. */
export class Layout {
  readonly types: readonly TensorType[];
  readonly names: readonly string[];
  readonly size: number;
  readonly #tensors: readonly Probe[];

  constructor(types: readonly TensorType[], names: readonly string[]) {
    let end = 0;
    this.#tensors = types.map(({ shape }) => {
      const start = end;
      end += sizeOf(shape);
      return { start, end };
    });
    this.types = types;
    this.names = names;
    this.size = end;
  }

  /** Views of the vector, in double precision. */
  split(vector: Float64Array): HostValue[] {
    return this.#tensors.map(({ start, end }, at) => {
      const { shape, element } = this.types[at];
      const type = { shape, element: element === "weak" ? element : ("float64" as const) };
      return { kind: "host", type, data: vector.subarray(start, end) };
    });
  }

  /** About this many probes, which between them hold every entry. */
  probes(count: number): Probe[] {
    const length = Math.max(Math.ceil(this.size / count), 1);
    return this.#tensors.flatMap(({ start, end }) =>
      range(Math.ceil((end - start) / length)).map((at) => ({
        start: start + at * length,
        end: Math.min(start + (at + 1) * length, end),
      })),
    );
  }

  entryName(entry: number): string {
    const at = this.#tensors.findIndex(({ end }) => entry < end);
    return entryName(this.names[at], this.types[at].shape, entry - this.#tensors[at].start);
  }
}

export function join(values: readonly HostValue[]): Float64Array {
  const vector = new Float64Array(values.reduce((total, { data }) => total + data.length, 0));
  let start = 0;
  for (const { data } of values) {
    vector.set(data, start);
    start += data.length;
  }
  return vector;
}

export function isSingle({ start, end }: Probe): boolean {
  return end === start + 1;
}

export function halves({ start, end }: Probe): Probe[] {
  const middle = (start + end) >>> 1;
  return [
    { start, end: middle },
    { start: middle, end },
  ];
}

/** An entry's weight in any probe that holds it. */
export function weightOf(entry: number): number {
  return weight(entry, 0);
}

/** The sum of `term` over the probe's entries. */
export function sumOver({ start, end }: Probe, term: (entry: number) => number): number {
  let total = 0;
  for (let entry = start; entry < end; entry++) total += term(entry);
  return total;
}

/** Remembers what `compute` gives for each probe. */
export function perProbe<Result>(compute: (probe: Probe) => Result): (probe: Probe) => Result {
  const known = new Map<string, Result>();
  return (probe) => {
    const key = `${probe.start} ${probe.end}`;
    if (!known.has(key)) known.set(key, compute(probe));
    return known.get(key) as Result;
  };
}
