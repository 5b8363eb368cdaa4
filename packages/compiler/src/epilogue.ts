import { type Shape, sizeOf, stridesOf } from "@cotangent/core";
import type { Access, Buffer } from "./kernel/memory.ts";
import type { MapKernel, MatmulKernel, Plan, ReduceKernel, Step } from "./kernel/plan.ts";
import { bodiesOf, buffersOf, isKernel, nodesOf, scalarsOf } from "./kernel/traverse.ts";

type Producer = MatmulKernel | ReduceKernel;

/** A map that runs on each element of a producer's results while it is still in a register. */
export interface Epilogue {
  readonly map: MapKernel;
  /** The map reads every result at these strides, which visit each element exactly once. */
  readonly strides: readonly number[];
  /** The results that nothing else reads, and so need not be stored. */
  readonly consumed: ReadonlySet<Buffer>;
}

export interface Joined {
  readonly kind: "joined";
  readonly producer: Producer;
  readonly epilogue: Epilogue;
}

/**
 * Gives a function that rewrites one of the plan's lists of steps, joining each matrix product or
 * reduction to the map that first reads it. The producer moves down to the map's place, so
 * lifetimes must be taken afterwards.
 */
export function epilogueJoiner(
  plan: Plan,
  maxBuffers: number,
): (steps: readonly Step[]) => (Step | Joined)[] {
  const readers = countReaders(plan);
  return (steps) => {
    const waiting = new Waiting();
    const moved = new Set<Step | Joined>();
    const rewritten = steps.map((step) => {
      const joined = waiting
        .producersFor(step)
        .map((producer) => step.kind === "map" && join(producer, step, readers))
        .find((candidate) => candidate && countBindings(candidate) <= maxBuffers);
      if (joined) moved.add(joined.producer);
      waiting.pass(step);
      return joined || step;
    });
    return rewritten.filter((step) => !moved.has(step));
  };
}

/** The producers that could still move down to the next step. */
class Waiting {
  readonly #movable = new Set<Producer>();
  readonly #writers = new Map<Buffer, Producer>();
  readonly #readers = new Map<Buffer, Producer[]>();

  producersFor(step: Step): Producer[] {
    const writers = buffersOf(step).reads.flatMap((buffer) => this.#writers.get(buffer) ?? []);
    return [...new Set(writers)].filter((producer) => this.#movable.has(producer));
  }

  pass(step: Step): void {
    if (!isKernel(step)) this.#movable.clear();
    const { reads, writes } = buffersOf(step);
    const pinned = [
      ...[...reads, ...writes].flatMap((buffer) => this.#writers.get(buffer) ?? []),
      ...writes.flatMap((buffer) => this.#readers.get(buffer) ?? []),
    ];
    for (const producer of pinned) this.#movable.delete(producer);
    if (step.kind !== "matmul" && step.kind !== "reduce") return;
    this.#movable.add(step);
    for (const buffer of writes) this.#writers.set(buffer, step);
    for (const buffer of reads) {
      this.#readers
        .set(buffer, this.#readers.get(buffer) ?? [])
        .get(buffer)
        ?.push(step);
    }
  }
}

function countReaders({ steps, outputs }: Plan): Map<Buffer, number> {
  const readers = new Map(outputs.map((buffer) => [buffer, 1]));
  const visit = (step: Step): void => {
    for (const buffer of buffersOf(step).reads) readers.set(buffer, (readers.get(buffer) ?? 0) + 1);
    bodiesOf(step).flat().forEach(visit);
  };
  steps.forEach(visit);
  return readers;
}

function join(
  producer: Producer,
  map: MapKernel,
  readers: ReadonlyMap<Buffer, number>,
): Joined | undefined {
  const { reads, writes: results } = buffersOf(producer);
  const effects = buffersOf(map);
  if (effects.writes.some((buffer) => reads.includes(buffer) || results.includes(buffer))) return;
  const shared = results.filter((buffer) => effects.reads.includes(buffer));
  const fits = (buffer: Buffer) => buffer.size === sizeOf(map.domain) && fills(producer, buffer);
  const strides = shared.every(fits) ? commonStrides(map, shared) : undefined;
  if (strides === undefined || !visitsEachOnce(map.domain, strides)) return;
  const consumed = new Set(shared.filter((buffer) => readers.get(buffer) === 1));
  return { kind: "joined", producer, epilogue: { map, strides, consumed } };
}

/** Whether the producer's nth result is the buffer's nth element, for every element. */
function fills(producer: Producer, buffer: Buffer): boolean {
  if (producer.kind === "matmul") return true;
  const kept = producer.domain.slice(0, producer.keptRank);
  const { access } = producer.stores.find((store) => store.access.buffer === buffer) as {
    access: Access;
  };
  return sizeOf(kept) === buffer.size && hasStrides(access, kept, stridesOf(kept));
}

/** The strides at which the map loads all these buffers, if it uses them in no other way. */
function commonStrides(map: MapKernel, buffers: readonly Buffer[]): readonly number[] | undefined {
  const loads: Access[] = [];
  for (const node of nodesOf(scalarsOf(map))) {
    if (node.kind === "gather" && buffers.includes(node.buffer)) return;
    if (node.kind === "load") loads.push(node.access);
  }
  const accesses = [...loads, ...map.stores.map(({ access }) => access)];
  if (accesses.some(({ shift }) => shift && buffers.includes(shift.counter))) return;
  const relevant = loads.filter(({ buffer }) => buffers.includes(buffer));
  const { strides } = relevant[0];
  return relevant.every((load) => hasStrides(load, map.domain, strides)) ? strides : undefined;
}

function hasStrides(access: Access, domain: Shape, strides: readonly number[]): boolean {
  const isAlike = (extent: number, axis: number) =>
    extent === 1 || access.strides[axis] === strides[axis];
  return access.offset === 0 && access.shift === undefined && domain.every(isAlike);
}

/** Whether the strides are row-major for some order of the axes. */
function visitsEachOnce(domain: Shape, strides: readonly number[]): boolean {
  const axes = [...domain.keys()].filter((axis) => domain[axis] > 1);
  axes.sort((first, second) => strides[second] - strides[first]);
  const expected = stridesOf(axes.map((axis) => domain[axis]));
  return axes.every((axis, rank) => strides[axis] === expected[rank]);
}

/**
 * A backend may bind a product's operands in a form of their own, and may stage a long reduction
 * through one buffer, so neither is assumed to share a binding with the map.
 */
function countBindings({ producer, epilogue: { map, consumed } }: Joined): number {
  const { reads, writes } = buffersOf(producer);
  const effects = buffersOf(map);
  const others = new Set([...writes, ...effects.reads, ...effects.writes]);
  const operands = producer.kind === "matmul" ? 2 : Math.max(1, reads.length);
  return operands + others.size - consumed.size;
}
