import type { Buffer } from "@cotangent/compiler";
import { type Footprint, footprintOf, type Touch, type Work } from "./work.ts";

/** An axis along which work can be cut. */
export interface Cut {
  readonly axis: number;
  readonly accumulates: boolean;
}

/** A piece of work, and how it would be cut. */
export interface Node extends Footprint {
  readonly work: Work;
  readonly cut?: Cut | undefined;
  /** The buffers of which each fraction of the axis touches only the same fraction. */
  readonly local: ReadonlySet<Buffer>;
  /** Whether a fence stands just before it. */
  readonly isFenced?: boolean;
}

/** Partial results pay only if each is the sum of many more rows than it has. */
const MIN_DEPTH_RATIO = 2;

function cutsOf(work: Work): Cut[] {
  const { domain } = work;
  const first = domain.length > 0 ? [{ axis: 0, accumulates: false }] : [];
  switch (work.kind) {
    case "pack":
      return [];
    case "routine":
      return work.name === "scatter" ? [] : first;
    case "reduce": {
      const isLong = domain[work.keptRank] >= 16;
      return [
        ...(work.keptRank > 0 ? first : []),
        ...(isLong ? [{ axis: work.keptRank, accumulates: true }] : []),
      ];
    }
    case "matmul": {
      const [rows, columns, depth] = domain;
      const isTall = domain.length === 3 && depth >= MIN_DEPTH_RATIO * Math.min(rows, columns);
      return [...first, ...(isTall ? [{ axis: 2, accumulates: true }] : [])];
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

/** Chooses the cut that follows the rows of most of what the work reads, unless one is `chosen`. */
export function nodeOf(work: Work, chosen?: Cut): Node {
  const footprint = footprintOf(work);
  const { touches } = footprint;
  const options = (chosen ? [chosen] : cutsOf(work))
    .map((cut) => ({ cut, local: localBuffers(work, touches, cut) }))
    .filter(({ local }) => work.kind !== "accumulate" || local.has(work.target.buffer));
  const score = ({ cut, local }: (typeof options)[number]) => {
    const followed = [...local].reduce((total, { size }) => total + size, 0);
    // Every chunk of a sum writes a whole result of its own.
    const written = touches.reduce(
      (total, { buffer, writes }) => total + (writes ? buffer.size : 0),
      0,
    );
    return followed - (cut.accumulates ? written : 0);
  };
  const [best] = options.sort((first, second) => score(second) - score(first));
  return { ...footprint, work, cut: best?.cut, local: best?.local ?? new Set() };
}
