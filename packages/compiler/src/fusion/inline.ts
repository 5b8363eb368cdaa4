import { type Shape, sizeOf } from "@cotangent/core";
import type { Fixed, Graph, Write } from "../graph/graph.ts";
import { accessOf, type Formula, formulaView, seenThrough, type View } from "../graph/view.ts";
import { affineKey, rowMajor } from "../kernel/affine.ts";
import type { Access, Buffer } from "../kernel/memory.ts";

/** Keeps each kernel quick to compile, and the recursion over its sites shallow. */
export const MAX_KERNEL_COST = 400;
/** The most places that one formula is computed in. */
const MAX_SITES = 16;
/** A formula this cheap is quicker to compute again than to store and load. */
const LIGHT_COST = 3;

/** One use of a view, over the domain of the root that it is part of. */
export interface Site {
  readonly root: Root;
  readonly view: View;
  /** Present if the view's formula is computed on the spot. */
  operands?: readonly Site[];
}

/** A value that is stored, with the tree of formulas that are computed on the way to it. */
export class Root {
  readonly kind = "root";
  readonly domain: Shape;
  readonly target: Access;
  readonly reduction: Write["reduction"];
  readonly overwrites: boolean;
  /** Whether only other roots read it, so that it can stay in a register if they all fuse. */
  readonly transient: boolean;
  readonly sites: Site[] = [];
  readonly gathers: Set<Buffer> = new Set();
  /** The buffers it would read if nothing more were inlined. */
  readonly reads: Set<Buffer> = new Set();
  cost = 0;

  constructor({ value, target, reduction, overwrites = false }: Write, transient: boolean) {
    this.domain = value.shape;
    this.target = target;
    this.reduction = reduction;
    this.overwrites = overwrites;
    this.transient = transient;
  }
}

/**
 * Decides which formulas are stored. Going backwards, every use of a formula is known by the time
 * it is reached, so a value that several operations of one kernel share counts as one use.
 */
export function chooseRoots(graph: Graph): (Root | Fixed)[] {
  const light = lightFormulas(graph);
  const uses = new Uses();
  const items: (Root | Fixed)[] = [];
  for (const task of graph.tasks.toReversed()) {
    if (task.kind === "fixed") items.push(task);
    else if (task.kind === "write") items.push(uses.add(new Root(task, false), task.value).root);
    else {
      const sites = uses.take(task);
      const pinned = graph.pinned.has(task);
      const worthwhile = light.has(task) || footprint(sites) <= sizeOf(task.shape);
      if (!pinned && worthwhile && hasRoom(task, sites, graph.target.maxBuffers)) {
        for (const site of sites) uses.expand(task, site);
      } else items.push(storeFormula(task, pinned, uses));
    }
  }
  return items.reverse();
}

function storeFormula(formula: Formula, pinned: boolean, uses: Uses): Root {
  const value = formulaView(formula);
  const target = rowMajor(formula.buffer, formula.shape);
  const site = { root: new Root({ kind: "write", value, target }, !pinned), view: value };
  site.root.sites.push(site);
  uses.expand(formula, site);
  return site.root;
}

/** The sites of the formulas not yet decided. */
class Uses {
  readonly #sites = new Map<Formula, Map<Root, Map<string, Site>>>();

  add(root: Root, view: View): Site {
    if (view.source.kind !== "formula") return newSite(root, view);
    const byRoot = this.#sites.get(view.source) ?? new Map<Root, Map<string, Site>>();
    const byPosition = byRoot.get(root) ?? new Map<string, Site>();
    const key = view.coordinates.map(affineKey).join(" ");
    const site = byPosition.get(key) ?? newSite(root, view);
    this.#sites.set(view.source, byRoot.set(root, byPosition.set(key, site)));
    return site;
  }

  take(formula: Formula): Site[] {
    const byRoot = this.#sites.get(formula)?.values() ?? [];
    this.#sites.delete(formula);
    return [...byRoot].flatMap((byPosition) => [...byPosition.values()]);
  }

  expand(formula: Formula, site: Site): void {
    const { root, view } = site;
    root.cost += formula.cost;
    root.reads.delete(formula.buffer);
    for (const table of formula.gathers) {
      root.reads.add(table);
      root.gathers.add(table);
    }
    site.operands = formula.operands.map((operand) => this.add(root, seenThrough(operand, view)));
  }
}

function newSite(root: Root, view: View): Site {
  const site = { root, view };
  root.sites.push(site);
  for (const storage of buffersBehind(view)) root.reads.add(storage);
  return site;
}

function buffersBehind({ source }: View): Buffer[] {
  if (source.kind === "memory" && source.shift) return [source.buffer, source.shift.counter];
  return "buffer" in source ? [source.buffer] : [];
}

/** How many elements the sites would compute between them. */
function footprint(sites: readonly Site[]): number {
  return sites.reduce((total, { view }) => total + sizeOf(view.shape), 0);
}

function hasRoom(formula: Formula, sites: readonly Site[], maxBuffers: number): boolean {
  const needed = new Set([...formula.operands.flatMap(buffersBehind), ...formula.gathers]);
  // The formula's own buffer makes way for the target, whose shift may need one more.
  const fits = ({ root }: Site) =>
    root.cost + formula.cost <= MAX_KERNEL_COST &&
    root.reads.size + [...needed].filter((each) => !root.reads.has(each)).length <=
      maxBuffers - Number(root.target.shift !== undefined);
  return sites.length <= MAX_SITES && sites.every(fits);
}

/** The formulas that cost next to nothing, and read no more memory than storing them would. */
function lightFormulas({ tasks, pinned }: Graph): Set<Formula> {
  const light = new Map<Formula, { cost: number; loads: number }>();
  const weigh = (operand: View) => {
    const { source } = operand;
    const inlined = source.kind === "formula" ? light.get(source) : undefined;
    const streams = accessOf(operand)?.strides.every(
      (step, axis) => step !== 0 || operand.shape[axis] === 1,
    );
    return { cost: inlined?.cost ?? 0, loads: streams ? (inlined?.loads ?? 1) : 0 };
  };
  for (const task of tasks) {
    if (task.kind !== "formula" || task.cost > LIGHT_COST || pinned.has(task)) continue;
    const weights = [...new Set(task.operands)].map(weigh);
    const cost = weights.reduce((total, each) => total + each.cost, task.cost);
    const loads = weights.reduce((total, each) => total + each.loads, task.gathers.length);
    if (cost <= LIGHT_COST && loads <= 1) light.set(task, { cost, loads });
  }
  return new Set(light.keys());
}
