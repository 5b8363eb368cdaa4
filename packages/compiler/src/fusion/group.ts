import { type Shape, sizeOf } from "@cotangent/core";
import type { Fixed } from "../graph/graph.ts";
import { accessOf } from "../graph/view.ts";
import { accessKey, alongAxes } from "../kernel/affine.ts";
import type { Access, Affine, Buffer } from "../kernel/memory.ts";
import { MAX_KERNEL_COST, type Root } from "./inline.ts";

/** Kernels this small cost mostly their launch, so they merge even if they share nothing. */
const TINY_DOMAIN = 1024;

/** Roots that run as one kernel. */
export interface Group {
  readonly kind: "group";
  readonly position: number;
  readonly roots: Root[];
  /** The buffers that it reads from memory or writes to it. */
  readonly touched: Set<Buffer>;
  /** Where each root would store, by `accessKey`. */
  readonly produced: Set<string>;
  cost: number;
}

/**
 * Gives kernels several outputs. A root joins the latest kernel over the same domain that shares a
 * buffer with it and runs no earlier than its inputs are ready; so a value and its derivative,
 * however far apart in the program, come from one pass over their argument.
 */
export function groupRoots(
  items: readonly (Root | Fixed)[],
  maxBuffers: number,
): (Group | Fixed)[] {
  const timeline = new Timeline(items, maxBuffers);
  for (const item of items) {
    if (item.kind === "fixed") timeline.appendFixed(item);
    else timeline.place(item);
  }
  return timeline.entries;
}

class Timeline {
  readonly entries: (Group | Fixed)[] = [];
  readonly #maxBuffers: number;
  /** The position of the last entry that writes each buffer. */
  readonly #written = new Map<Buffer, number>();
  /** For each signature, the latest group that touches each buffer, and the latest of all. */
  readonly #latest = new Map<string, Map<Buffer | "any", Group>>();
  /** For each transient buffer, how many readers have not taken it from a register. */
  readonly #readers = new Map<Buffer, number>();

  constructor(items: readonly (Root | Fixed)[], maxBuffers: number) {
    this.#maxBuffers = maxBuffers;
    for (const item of items) {
      if (item.kind === "fixed") continue;
      if (item.transient) this.#readers.set(item.target.buffer, 0);
      for (const storage of item.reads) this.#countReaders(storage, 1);
    }
  }

  appendFixed(fixed: Fixed): void {
    for (const storage of fixed.writes) this.#written.set(storage, this.entries.length);
    this.entries.push(fixed);
  }

  place(root: Root): void {
    const signature = signatureOf(root);
    const latest = this.#latest.get(signature) ?? new Map<Buffer | "any", Group>();
    this.#latest.set(signature, latest);
    const links = [...root.reads, root.target.buffer];
    const host = [...links, ...(sizeOf(root.domain) <= TINY_DOMAIN ? ["any" as const] : [])]
      .flatMap((link) => latest.get(link) ?? [])
      .sort((first, second) => second.position - first.position)
      .find((group) => this.#admits(group, root));
    const group = host ?? this.#open();
    this.#join(group, root);
    for (const link of [...links, "any" as const]) {
      if ((latest.get(link)?.position ?? -1) < group.position) latest.set(link, group);
    }
  }

  #open(): Group {
    const position = this.entries.length;
    const group: Group = {
      kind: "group",
      position,
      roots: [],
      touched: new Set(),
      produced: new Set(),
      cost: 0,
    };
    this.entries.push(group);
    return group;
  }

  #admits(group: Group, root: Root): boolean {
    if (group.cost + root.cost > MAX_KERNEL_COST) return false;
    if (root.overwrites && !this.#isReady(root.target.buffer, group)) return false;
    const pending = [...root.reads].filter((storage) => !this.#isReady(storage, group));
    if (!pending.every((storage) => this.#canForward(storage, group, root))) return false;
    const added = buffersOfRoot(root).filter((storage) => !group.touched.has(storage));
    const freed = pending.filter((storage) => this.#readers.get(storage) === 1);
    return group.touched.size + added.length - freed.length <= this.#maxBuffers;
  }

  #isReady(storage: Buffer, group: Group): boolean {
    return (this.#written.get(storage) ?? -1) < group.position;
  }

  /** Whether the root reads this buffer only where the group has just computed it. */
  #canForward(storage: Buffer, group: Group, root: Root): boolean {
    if (root.reduction !== undefined || root.gathers.has(storage)) return false;
    if (this.#written.get(storage) !== group.position) return false;
    const accesses = loadsOf(root).filter(({ buffer }) => buffer === storage);
    return accesses.length > 0 && accesses.every((each) => group.produced.has(keyIn(root, each)));
  }

  #join(group: Group, root: Root): void {
    const forwarded = [...root.reads].filter((storage) => !this.#isReady(storage, group));
    for (const storage of buffersOfRoot(root)) group.touched.add(storage);
    for (const storage of forwarded) {
      if (this.#countReaders(storage, -1) === 0) group.touched.delete(storage);
    }
    const { buffer } = root.target;
    this.#written.set(buffer, Math.max(this.#written.get(buffer) ?? -1, group.position));
    group.produced.add(keyIn(root, root.target));
    group.roots.push(root);
    group.cost += Math.max(root.cost, 1);
  }

  #countReaders(storage: Buffer, change: number): number | undefined {
    const count = this.#readers.get(storage);
    if (count !== undefined) this.#readers.set(storage, count + change);
    return this.#readers.get(storage);
  }
}

function buffersOfRoot({ reads, target }: Root): Buffer[] {
  return [...new Set([...reads, target.buffer, ...(target.shift ? [target.shift.counter] : [])])];
}

function loadsOf({ sites }: Root): Access[] {
  return sites.flatMap(({ view, operands }) => (operands ? [] : (accessOf(view) ?? [])));
}

/** Axes of extent 1 say nothing, so roots that differ only in those can share a kernel. */
export function squeezed<Position extends Affine>({ domain }: Root, position: Position): Position {
  return alongAxes(
    position,
    [...domain.keys()].filter((axis) => domain[axis] !== 1),
  );
}

export function squeezedDomain({ domain, reduction }: Root): { domain: Shape; keptRank: number } {
  const isReal = (extent: number) => extent !== 1;
  const kept = domain.slice(0, reduction?.keptRank);
  return { domain: domain.filter(isReal), keptRank: kept.filter(isReal).length };
}

function signatureOf(root: Root): string {
  const { domain, keptRank } = squeezedDomain(root);
  return `${domain} ${root.reduction === undefined ? "map" : keptRank}`;
}

function keyIn(root: Root, access: Access): string {
  return accessKey(squeezed(root, access));
}
