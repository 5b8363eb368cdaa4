import type { Combiner } from "@cotangent/core";
import type { Graph } from "../graph/graph.ts";
import { accessOf } from "../graph/view.ts";
import { accessKey, alongAxes, mergeAxes } from "../kernel/affine.ts";
import type { Access, Affine } from "../kernel/memory.ts";
import type { Kernel, Step } from "../kernel/plan.ts";
import { constant, index, load, type Scalar } from "../kernel/scalar.ts";
import { inBlocks } from "./blocking.ts";
import { type Group, groupRoots, squeezed, squeezedDomain } from "./group.ts";
import { chooseRoots, type Root, type Site } from "./inline.ts";

/** Divides a graph's work into kernels. */
export function fuse(graph: Graph): Step[] {
  return groupRoots(chooseRoots(graph), graph.target.maxBuffers).flatMap((entry) =>
    entry.kind === "fixed" ? entry.steps : [kernelOf(entry)],
  );
}

function kernelOf({ roots, touched }: Group): Kernel {
  const full = squeezedDomain(roots[0]);
  const positions = roots.flatMap(positionsOf);
  const { domain, axes } = mergeAxes(full.domain, positions, full.keptRank);
  const isMap = roots[0].reduction === undefined;
  const blocks = inBlocks(
    domain,
    isMap ? positions.flatMap((each) => ("buffer" in each ? alongAxes(each, axes) : [])) : [],
  );
  const computed = new Map<string, Scalar>();
  const read = (access: Access) => computed.get(accessKey(access)) ?? load(access);
  const stores = roots.flatMap((root) => {
    const place: Place = (position) => blocks.place(alongAxes(squeezed(root, position), axes));
    const access = place(root.target);
    const value = expressionOf(root, place, read);
    computed.set(accessKey(access), value);
    const combiner = root.reduction?.combiner as Combiner;
    return touched.has(access.buffer) ? [{ access, value, combiner }] : [];
  });
  if (isMap) return { kind: "map", domain: blocks.domain, stores };
  const keptRank = axes.filter((axis) => axis < full.keptRank).length;
  return { kind: "reduce", domain, keptRank, stores };
}

/** Moves a position from a root's domain to its kernel's. */
type Place = <Position extends Affine>(position: Position) => Position;

function positionsOf(root: Root): Affine[] {
  const leaves = root.sites.flatMap(({ view, operands }) =>
    operands ? [] : (accessOf(view) ?? view.coordinates),
  );
  return [root.target, ...leaves].map((position) => squeezed(root, position));
}

function expressionOf(root: Root, place: Place, read: (access: Access) => Scalar): Scalar {
  const known = new Map<Site, Scalar>();
  const evaluate = (site: Site): Scalar => {
    const value = known.get(site) ?? evaluateAfresh(site);
    known.set(site, value);
    return value;
  };
  const evaluateAfresh = ({ view, operands }: Site): Scalar => {
    const { source } = view;
    if (source.kind === "constant") return constant(source.value, source.dtype);
    if (source.kind === "counting") return index(place(view.coordinates[0]));
    if (source.kind === "formula" && operands) return source.compute(operands.map(evaluate));
    return read(place(accessOf(view) as Access));
  };
  return evaluate(root.sites[0]);
}
