import { type Buffer, buffer, bytesOf, bytesPerElement, layOut } from "@cotangent/compiler";
import { packedSize, WORKSPACE_BYTES } from "../wasm/gemm/geometry.ts";
import type { Split, Task, Tiled } from "./jobs.ts";
import { divideSums } from "./partials.ts";
import type { Cut, Node } from "./splits.ts";
import type { Work } from "./work.ts";

/** Below this cost, about 20 µs, everything fits in cache and a thread would come too late. */
export const MIN_TILED_COST = 200_000;
/** A tile's temporaries should fit in L2, but must be large enough to repay loading the weights. */
const TILE_BYTES = { least: 384 * 1024, most: 8 * 1024 * 1024 };
/** Enough for threads to share evenly, and for V8 to swap in optimised code between them. */
const WANTED_TILES = 32;
const MAX_CHUNKS = { plain: 128, summing: 16 };
const MAX_PARTIAL_BYTES = 64 * 1024 * 1024;
/** A tile fills at least one vector. */
const GRANULE = 4;
/** Fewer rows than this leave a matrix product waiting for its weights, from L2 or from further. */
const MIN_PRODUCT_ROWS = { near: 24, far: 120 };

export function taskOf({ work, touches }: Node, split?: Split): Task {
  const buffers = [...new Set(touches.map((touch) => touch.buffer))];
  if (work.kind !== "matmul") return { kind: "task", work, buffers, split };
  const { dtype } = work.left.buffer;
  const [columns, depth] = work.domain.slice(-2);
  const packing = work.packed
    ? 0
    : packedSize(dtype, split?.accumulates ? split.mostExtent : depth, columns);
  return {
    kind: "task",
    work,
    buffers,
    split,
    workspace: buffer(dtype, WORKSPACE_BYTES / bytesPerElement(dtype) + packing),
  };
}

/**
 * Cuts a run into tiles, if that is worth it, and gives the work that must follow. `isPrivate` says
 * whether nothing outside the run touches a buffer.
 */
export function tileRun(
  run: readonly Node[],
  isPrivate: (buffer: Buffer) => boolean,
): { tiled: Tiled; totals: Work[] } | undefined {
  const cost = run.reduce((total, node) => total + node.cost, 0);
  if (cost < MIN_TILED_COST || run.some(({ cut }) => cut === undefined)) return undefined;
  const extents = run.map(({ work, cut }) => work.domain[cut?.axis as number]);
  const rows = extents.reduce(greatestCommonDivisor);
  const perRows = extents.map((extent) => extent / rows);
  const temporaries = temporariesOf(run, isPrivate);
  const granule = perRows.every((perRow) => perRow % GRANULE === 0) ? 1 : GRANULE;
  const tileRows =
    Math.ceil(chooseTileRows(run, perRows, temporaries, rows, cost) / granule) * granule;
  const tiles = Math.floor((rows - granule) / tileRows) + 1;
  if (tiles < 2) return undefined;

  const tilesPerChunk = Math.ceil(tiles / mostChunks(run));
  const chunks = Math.ceil(tiles / tilesPerChunk);
  const sizes = [tileRows, rows - (tiles - 1) * tileRows];
  const capacity = Math.max(...sizes);
  const splits = run.map(({ cut }, at) => splitOf(cut as Cut, perRows[at], sizes));
  const divided = run.map((node) =>
    node.cut?.accumulates ? divideSums(node.work, chunks) : undefined,
  );
  const tasks = run.map((node, at) => {
    const task = taskOf(node, splits[at]);
    const { work = task.work, partials } = divided[at] ?? {};
    return { ...task, work, buffers: task.buffers.map((each) => partials?.get(each) ?? each) };
  });
  const { offsets: scratch, bytes: scratchBytes } = layOutScratch(
    tasks,
    temporaries,
    capacity / rows,
  );
  const partials = new Set(divided.flatMap((each) => [...(each?.partials.values() ?? [])]));
  return {
    tiled: {
      kind: "tiled",
      tasks,
      rows,
      tileRows,
      tiles,
      tilesPerChunk,
      chunks,
      scratch,
      scratchBytes,
      partials,
      cost,
    },
    totals: divided.flatMap((each) => each?.totals ?? []),
  };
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

/** The buffers that are written and read only inside the run, row by row. */
function temporariesOf(run: readonly Node[], isPrivate: (buffer: Buffer) => boolean): Set<Buffer> {
  const temporaries = new Set(run.flatMap(({ local }) => [...local].filter(isPrivate)));
  for (const { touches, local } of run) {
    for (const touch of touches) if (!local.has(touch.buffer)) temporaries.delete(touch.buffer);
  }
  return temporaries;
}

function chooseTileRows(
  run: readonly Node[],
  perRows: readonly number[],
  temporaries: ReadonlySet<Buffer>,
  rows: number,
  cost: number,
): number {
  const steps = run.map(({ local }) => ({
    buffers: [...local].filter((each) => temporaries.has(each)),
  }));
  const passing = new Set(
    run.flatMap(({ local }) => [...local].filter((each) => !temporaries.has(each))),
  );
  const whole = layOut({ inputs: [], outputs: [], steps }).bytes + totalBytes([...passing]);
  const weights = new Set(
    run.flatMap(({ touches, local }) =>
      touches.map((touch) => touch.buffer).filter((each) => !local.has(each)),
    ),
  );
  const budget = Math.min(Math.max(totalBytes([...weights]), TILE_BYTES.least), TILE_BYTES.most);
  const fitting = Math.floor((rows * budget) / whole);
  const products = perRows.filter(
    (_, at) => run[at].work.kind === "matmul" && run[at].work.domain.length === 3,
  );
  const least =
    MIN_PRODUCT_ROWS[budget > 2 * TILE_BYTES.least ? "far" : "near"] /
    Math.max(...products, products.length > 0 ? 0 : Infinity);
  const shared = rows / Math.min(WANTED_TILES, (2 * cost) / MIN_TILED_COST);
  return Math.max(1, Math.min(least, rows / 2), Math.min(fitting, shared));
}

function mostChunks(run: readonly Node[]): number {
  const sums = run.flatMap(({ cut, touches }) =>
    cut?.accumulates ? touches.filter(({ writes }) => writes) : [],
  );
  if (sums.length === 0) return MAX_CHUNKS.plain;
  const affordable = MAX_PARTIAL_BYTES / totalBytes(sums.map((touch) => touch.buffer));
  return Math.min(MAX_CHUNKS.summing, Math.max(4, 2 ** Math.floor(Math.log2(affordable))));
}

/** Places this fraction of each temporary, and the products' workspaces. */
function layOutScratch(tasks: readonly Task[], temporaries: ReadonlySet<Buffer>, fraction: number) {
  const parts = new Map(
    [...temporaries].map((whole) => [whole, buffer(whole.dtype, Math.ceil(whole.size * fraction))]),
  );
  for (const { workspace } of tasks) if (workspace) parts.set(workspace, workspace);
  const steps = tasks.map(({ buffers, workspace }) => ({
    buffers: [...buffers, ...(workspace ? [workspace] : [])].flatMap(
      (each) => parts.get(each) ?? [],
    ),
  }));
  const { offsets, bytes } = layOut({ inputs: [], outputs: [], steps });
  return {
    offsets: new Map([...parts].map(([whole, part]) => [whole, offsets.get(part) as number])),
    bytes,
  };
}

function totalBytes(buffers: readonly Buffer[]): number {
  return buffers.reduce((total, each) => total + bytesOf(each), 0);
}

function greatestCommonDivisor(first: number, second: number): number {
  return second === 0 ? first : greatestCommonDivisor(second, first % second);
}
