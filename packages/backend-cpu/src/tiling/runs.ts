import type { Buffer } from "@cotangent/compiler";
import type { Node } from "./splits.ts";

/** `to` must wait for `from`: only for the same rows if the edge is local, and else for all. */
interface Edge {
  readonly from: number;
  readonly to: number;
  readonly isLocal: boolean;
}

/** Orders straight-line work into runs, within each of which every row is independent. */
export function runsOf(nodes: readonly Node[]): Node[][] {
  const edges = edgesOf(nodes);
  const stages = stagesOf(nodes, edges);
  const leaders = nodes.map((_, at) => at);
  const leaderOf = (start: number): number => {
    let at = start;
    for (; leaders[at] !== at; at = leaders[at]) leaders[at] = leaders[leaders[at]];
    return at;
  };
  for (const { from, to } of edges) {
    if (stages[from] === stages[to]) leaders[leaderOf(to)] = leaderOf(from);
  }
  const runs = new Map<number, Node[]>();
  for (const at of [...nodes.keys()].sort((first, second) => stages[first] - stages[second])) {
    const run = runs.get(leaderOf(at)) ?? [];
    runs.set(leaderOf(at), run);
    run.push(nodes[at]);
  }
  return [...runs.values()];
}

/** In the order of `to`. */
function edgesOf(nodes: readonly Node[]): Edge[] {
  const histories = new Map<Buffer, { writer?: number; readers: number[] }>();
  const edges: Edge[] = [];
  for (const [to, { touches, local }] of nodes.entries()) {
    for (const { buffer, writes } of touches) {
      const { writer, readers } = histories.get(buffer) ?? { readers: [] };
      for (const from of [writer ?? to, ...(writes ? readers : [])]) {
        if (from !== to)
          edges.push({ from, to, isLocal: local.has(buffer) && nodes[from].local.has(buffer) });
      }
      if (!writes) readers.push(to);
      histories.set(buffer, writes ? { writer: to, readers: [] } : { writer, readers });
    }
  }
  return edges;
}

/**
 * An edge that is not local crosses to a later stage. Work first goes as early as it can, which
 * keeps a sum with the rows that feed it; then what feeds later rows moves up to join them.
 */
function stagesOf(nodes: readonly Node[], edges: readonly Edge[]): number[] {
  const [before, after] = [nodes.map((): Edge[] => []), nodes.map((): Edge[] => [])];
  for (const edge of edges) {
    before[edge.to].push(edge);
    after[edge.from].push(edge);
  }
  const gap = ({ isLocal }: Edge) => (isLocal ? 0 : 1);
  const stages: number[] = [];
  let [floor, reached] = [0, 0];
  for (const [at, { isFenced }] of nodes.entries()) {
    if (isFenced) floor = reached;
    stages[at] = before[at].reduce(
      (stage, edge) => Math.max(stage, stages[edge.from] + gap(edge)),
      floor,
    );
    if (after[at].some(({ isLocal }) => isLocal)) reached = Math.max(reached, stages[at]);
  }
  for (let at = nodes.length - 1; at >= 0; at--) {
    const latest = after[at].reduce(
      (stage, edge) => Math.min(stage, stages[edge.to] - gap(edge)),
      Infinity,
    );
    const joinsLater = after[at].some(({ to, isLocal }) => isLocal && stages[to] === latest);
    if (joinsLater || (latest < Infinity && !before[at].some(({ isLocal }) => isLocal)))
      stages[at] = latest;
  }
  return stages;
}
