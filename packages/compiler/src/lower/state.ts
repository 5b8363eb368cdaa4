import { divide } from "@cotangent/core";
import { fuse } from "../fusion/fuse.ts";
import { bufferView, Graph } from "../graph/graph.ts";
import { memoryView, type View, wholeBuffer } from "../graph/view.ts";
import { rowMajor } from "../kernel/affine.ts";
import type { Buffer } from "../kernel/memory.ts";
import type { Step } from "../kernel/plan.ts";
import type { Update } from "./in-place.ts";
import { scatterInto } from "./indexing.ts";

/** The view with no work left in it, so that another graph can read it. */
export function settled(graph: Graph, view: View): View {
  return view.source.kind === "formula" ? memoryView(graph.strided(view), view.shape) : view;
}

/** The steps of a graph of their own. */
export function block(outer: Graph, fill: (inner: Graph) => void): Step[] {
  const inner = new Graph(outer.target);
  fill(inner);
  return fuse(inner);
}

export function writeAll(graph: Graph, views: readonly View[], targets: readonly Buffer[]): void {
  for (const [at, view] of views.entries()) graph.write(view, rowMajor(targets[at], view.shape));
}

/** The values that a loop replaces at each step, each in a buffer of its own. */
export class State {
  readonly buffers: readonly Buffer[];
  readonly views: readonly View[];
  readonly #outer: Graph;
  readonly #own: ReadonlySet<Buffer>;

  constructor(outer: Graph, initial: readonly View[]) {
    this.#outer = outer;
    this.buffers = initial.map((view) => outer.copy(view));
    this.#own = new Set(this.buffers);
    this.views = this.buffers.map((storage, at) => bufferView(storage, initial[at].shape));
  }

  /**
   * The steps of one pass. `advance` gives the new values, and then the indices and values of each
   * update. All are complete before any old value is replaced.
   */
  pass(updates: readonly Update[], advance: (graph: Graph) => readonly View[]): Step[] {
    let results: (View | undefined)[] = [];
    const work = block(this.#outer, (graph) => {
      results = advance(graph).map((view, at) =>
        at < this.buffers.length && wholeBuffer(view) === this.buffers[at]
          ? undefined
          : this.#detached(graph, view),
      );
    });
    const commit = block(this.#outer, (graph) => {
      const [values, operands] = divide(results, this.buffers.length);
      for (const [at, view] of values.entries())
        if (view) writeAll(graph, [view], [this.buffers[at]]);
      for (const [at, { carry, operation, shape }] of updates.entries()) {
        const [indices, entries] = operands.slice(2 * at) as View[];
        scatterInto(
          graph,
          operation,
          rowMajor(this.buffers[carry], shape),
          shape,
          indices,
          entries,
        );
      }
    });
    return [...work, ...commit];
  }

  /** The view in memory that replacing the state leaves alone. */
  #detached(graph: Graph, view: View): View {
    const next = settled(graph, view);
    const { source } = next;
    const isAtRisk =
      source.kind === "memory" && (source.shift !== undefined || this.#own.has(source.buffer));
    return isAtRisk ? bufferView(graph.copy(next), view.shape) : next;
  }
}
