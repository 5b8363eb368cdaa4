import type { Buffer } from "@cotangent/compiler";
import { sizeOf } from "@cotangent/core";
import { type Footprint, footprintOf, type Touch, type Work } from "./work.ts";

/** An axis along which work can be cut. */
export interface Cut {
  readonly axis: number;
  readonly accumulates: boolean;
}

/** A piece of work, and how it would be cut. */
export interface Node extends Footprint {
  readonly work: Work;
  /** Each buffer that it touches, once; and those that it writes. */
  readonly buffers: readonly Buffer[];
  readonly written: readonly Buffer[];
  readonly cut?: Cut | undefined;
  /** The buffers of which each fraction of the axis touches only the same fraction. */
  readonly local: ReadonlySet<Buffer>;
  /** Whether a fence stands just before it. */
  readonly isFenced?: boolean;
}

export const BY_ROWS: Cut = { axis: 0, accumulates: false };
/** For a product of few rows whose right operand outgrows the cache: each tile packs its own part. */
export const BY_COLUMNS: Cut = { axis: 1, accumulates: false };
const WIDE = { ratio: 16, elements: 2 ** 20 };

/** Partial results pay only if each is the sum of many more rows than it has. */
const MIN_DEPTH_RATIO = 2;
const MIN_SUMMED_EXTENT = 16;

function cutsOf(work: Work): Cut[] {
  const { domain } = work;
  const first = domain.length > 0 ? [BY_ROWS] : [];
  switch (work.kind) {
    case "pack":
      return [];
    case "routine":
      return work.name === "scatter" ? [] : first;
    case "reduce": {
      // Partial results stand in for whole buffers, so a sum that fills only part of one cannot have them.
      const results = sizeOf(domain.slice(0, work.keptRank));
      const isLong =
        domain[work.keptRank] >= MIN_SUMMED_EXTENT &&
        work.stores.every(({ access }) => access.buffer.size === results);
      return [
        ...(work.keptRank > 0 ? first : []),
        ...(isLong ? [{ axis: work.keptRank, accumulates: true }] : []),
      ];
    }
    case "matmul": {
      const [rows, columns, depth] = domain;
      const isTall = domain.length === 3 && depth >= MIN_DEPTH_RATIO * Math.min(rows, columns);
      const isWide =
        domain.length === 3 && columns >= WIDE.ratio * rows && depth * columns >= WIDE.elements;
      return [isWide ? BY_COLUMNS : BY_ROWS, ...(isTall ? [{ axis: 2, accumulates: true }] : [])];
    }
    default:
      return first;
  }
}

function isLocal({ buffer, access }: Touch, { domain }: Work, axis: number): boolean {
  if (access === undefined || access.strides[axis] * domain[axis] !== buffer.size) return false;
  const spans = domain.map((extent, each) =>
    each === axis ? 0 : (extent - 1) * access.strides[each],
  );
  const [least, most] = [Math.min, Math.max].map((bound) =>
    spans.reduce((sum, span) => sum + bound(span, 0), access.offset),
  );
  return least >= 0 && most < access.strides[axis];
}

function localBuffers(work: Work, touches: readonly Touch[], { axis }: Cut): Set<Buffer> {
  const local = new Set(touches.map(({ buffer }) => buffer));
  for (const touch of touches) if (!isLocal(touch, work, axis)) local.delete(touch.buffer);
  return local;
}

/**
 * Chooses the cut that follows the rows of most of what the work touches. Rows that earlier work has
 * just made one by one, the `streamed` buffers, count far more than those that are there already.
 */
export function nodeOf(work: Work, streamed: ReadonlySet<Buffer> = new Set()): Node {
  const footprint = footprintOf(work);
  const score = ({ cut, local, written }: Node) => {
    const followed = [...local].reduce(
      (total, each) => total + each.size * (streamed.has(each) ? 64 : 1),
      0,
    );
    // Every chunk of a sum writes a whole result of its own.
    return (
      followed - (cut?.accumulates ? 8 * written.reduce((total, { size }) => total + size, 0) : 0)
    );
  };
  const options = cutsOf(work)
    .map((cut) => cutAlong(work, cut, footprint))
    .filter(({ local }) => work.kind !== "accumulate" || local.has(work.target.buffer));
  return (
    options.sort((first, second) => score(second) - score(first))[0] ??
    cutAlong(work, undefined, footprint)
  );
}

export function cutAlong(
  work: Work,
  cut: Cut | undefined,
  footprint: Footprint = footprintOf(work),
): Node {
  const { touches } = footprint;
  const distinct = (some: readonly Touch[]) => [...new Set(some.map(({ buffer }) => buffer))];
  const [buffers, written] = [touches, touches.filter(({ writes }) => writes)].map(distinct);
  return {
    ...footprint,
    work,
    buffers,
    written,
    cut,
    local: cut ? localBuffers(work, touches, cut) : new Set(),
  };
}
