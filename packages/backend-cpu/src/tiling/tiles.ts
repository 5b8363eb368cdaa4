import { type Buffer, buffer, bytesPerElement, layOut } from "@cotangent/compiler";
import { packedSize, WORKSPACE_BYTES } from "../wasm/gemm/geometry.ts";
import type { Split, Task, Tiled } from "./jobs.ts";
import { divideSums } from "./partials.ts";
import { chooseGrid, MIN_TILED_COST, type Run } from "./sizing.ts";
import type { Cut, Node } from "./splits.ts";
import type { Work } from "./work.ts";

/** Whether nothing outside a run touches a buffer. */
type Privacy = (buffer: Buffer) => boolean;

export function taskOf({ work, buffers }: Node, split?: Split): Task {
  if (work.kind !== "matmul") return { kind: "task", work, buffers, split };
  const { dtype } = work.left.buffer;
  const largest = split ? work.domain.with(split.axis, split.mostExtent) : work.domain;
  const [columns, depth] = largest.slice(-2);
  const panels = work.packed ? 0 : packedSize(dtype, depth, columns);
  const size = WORKSPACE_BYTES / bytesPerElement(dtype) + panels;
  return { kind: "task", work, buffers, split, workspace: buffer(dtype, size) };
}

/** Cuts a run into tiles, if that is worth it, and gives the work that must follow. */
export function tileRun(
  nodes: readonly Node[],
  isPrivate: Privacy,
): { tiled: Tiled; totals: Work[] } | undefined {
  const run = runOf(nodes, isPrivate);
  const grid = run && chooseGrid(run);
  if (!run || !grid || grid.tiles < 2) return undefined;
  const sizes = [grid.tileRows, grid.rows - (grid.tiles - 1) * grid.tileRows];
  const divided = nodes.map((node) =>
    node.cut?.accumulates ? divideSums(node.work, grid.chunks) : undefined,
  );
  const tasks = nodes.map((node, at) => {
    const task = taskOf(node, splitOf(node.cut as Cut, run.perRows[at], sizes));
    const { work = task.work, partials } = divided[at] ?? {};
    return { ...task, work, buffers: task.buffers.map((each) => partials?.get(each) ?? each) };
  });
  const scratch = layOutScratch(tasks, run.temporaries, Math.max(...sizes) / grid.rows);
  const partials = new Set(divided.flatMap((each) => [...(each?.partials.values() ?? [])]));
  const tiled = { kind: "tiled", tasks, partials, cost: run.cost, ...grid, ...scratch } as const;
  return { tiled, totals: divided.flatMap((each) => each?.totals ?? []) };
}

function runOf(nodes: readonly Node[], isPrivate: Privacy): Run | undefined {
  const cost = nodes.reduce((total, node) => total + node.cost, 0);
  if (cost < MIN_TILED_COST || nodes.some(({ cut }) => cut === undefined)) return undefined;
  const extents = nodes.map(({ work, cut }) => work.domain[cut?.axis as number]);
  const rows = extents.reduce(greatestCommonDivisor);
  const temporaries = new Set(nodes.flatMap(({ buffers }) => buffers.filter(isPrivate)));
  for (const { buffers, local } of nodes) {
    for (const each of buffers) if (!local.has(each)) temporaries.delete(each);
  }
  return { nodes, rows, perRows: extents.map((extent) => extent / rows), temporaries, cost };
}

function splitOf(cut: Cut, perRow: number, sizes: readonly number[]): Split {
  const extents = sizes.map((size) => size * perRow);
  const [leastExtent, mostExtent] = [Math.min(...extents), Math.max(...extents)];
  return {
    ...cut,
    perRow,
    leastExtent,
    mostExtent,
    extentFactor: extents.reduce(greatestCommonDivisor),
  };
}

/** Places this fraction of each temporary, and the products' workspaces. */
function layOutScratch(tasks: readonly Task[], temporaries: ReadonlySet<Buffer>, fraction: number) {
  const partOf = ({ dtype, size }: Buffer) => buffer(dtype, Math.ceil(size * fraction));
  const parts = new Map([...temporaries].map((whole) => [whole, partOf(whole)]));
  for (const { workspace } of tasks) if (workspace) parts.set(workspace, workspace);
  const steps = tasks.map(({ buffers, workspace }) => ({
    buffers: [...buffers, ...(workspace ? [workspace] : [])].flatMap(
      (each) => parts.get(each) ?? [],
    ),
  }));
  const { offsets, bytes } = layOut({ inputs: [], outputs: [], steps });
  const scratch = new Map([...parts].map(([whole, part]) => [whole, offsets.get(part) as number]));
  return { scratch, scratchBytes: bytes };
}

function greatestCommonDivisor(first: number, second: number): number {
  return second === 0 ? first : greatestCommonDivisor(second, first % second);
}
