import { type Buffer, bytesOf, layOut } from "@cotangent/compiler";
import type { Grid } from "./jobs.ts";
import type { Node } from "./splits.ts";

/** Below this cost, about 20 µs, everything fits in cache and a thread would come too late. */
export const MIN_TILED_COST = 200_000;
/** A tile's temporaries should fit in L2, but must be large enough to repay loading the weights. */
const TILE_BYTES = { least: 384 * 1024, most: 8 * 1024 * 1024 };
/** Enough for threads to share evenly, and for V8 to swap in optimised code between them. */
const WANTED_TILES = 32;
const MAX_CHUNKS = { plain: 128, summing: 16 };
const MAX_PARTIAL_BYTES = 64 * 1024 * 1024;
/** A tile fills whole vectors, unless its rows are so wide that vectors can run along them. */
const GRANULE = 4;
/** Fewer rows than this leave a matrix product waiting for its weights, from L2 or from further. */
const MIN_PRODUCT_ROWS = { near: 24, far: 120 };

/** A run of work, with what all its cuts have in common. */
export interface Run {
  readonly nodes: readonly Node[];
  readonly rows: number;
  /** How far one row goes along each node's cut. */
  readonly perRows: readonly number[];
  /** The buffers that are written and read only inside the run, row by row. */
  readonly temporaries: ReadonlySet<Buffer>;
  readonly cost: number;
}

export function chooseGrid(run: Run): Grid {
  const { rows, perRows, nodes } = run;
  const ideal = idealTileRows(run);
  const areRowsWide = ideal <= GRANULE / 2 || perRows.every((perRow) => perRow % GRANULE === 0);
  const granule = areRowsWide ? 1 : GRANULE;
  const tileRows = Math.ceil(ideal / granule) * granule;
  const tiles = Math.floor((rows - granule) / tileRows) + 1;
  const tilesPerChunk = Math.ceil(tiles / mostChunks(nodes));
  return { rows, tileRows, tiles, tilesPerChunk, chunks: Math.ceil(tiles / tilesPerChunk) };
}

function idealTileRows(run: Run): number {
  const { nodes, rows, perRows, cost } = run;
  const weights = nodes.flatMap(({ buffers, local }) => buffers.filter((each) => !local.has(each)));
  const budget = Math.min(Math.max(totalBytes(weights), TILE_BYTES.least), TILE_BYTES.most);
  const fitting = Math.floor((rows * budget) / workingBytes(run));
  const shareable = rows / Math.min(WANTED_TILES, (2 * cost) / MIN_TILED_COST);
  const products = perRows.filter(
    (_, at) => nodes[at].work.kind === "matmul" && nodes[at].work.domain.length === 3,
  );
  const wanted = MIN_PRODUCT_ROWS[budget > 2 * TILE_BYTES.least ? "far" : "near"];
  const least =
    products.length === 0 ? 1 : wanted / products.reduce((most, each) => Math.max(most, each));
  return Math.max(1, Math.min(least, rows / 2), Math.min(fitting, shareable));
}

/** What the run would have in cache at once, if all its rows were one tile. */
function workingBytes({ nodes, temporaries }: Run): number {
  const steps = nodes.map(({ buffers }) => ({
    buffers: buffers.filter((each) => temporaries.has(each)),
  }));
  const passing = nodes.flatMap(({ local }) => [...local].filter((each) => !temporaries.has(each)));
  return layOut({ inputs: [], outputs: [], steps }).bytes + totalBytes(passing);
}

function mostChunks(nodes: readonly Node[]): number {
  const sums = nodes.flatMap(({ cut, written }) => (cut?.accumulates ? written : []));
  if (sums.length === 0) return MAX_CHUNKS.plain;
  const affordable = MAX_PARTIAL_BYTES / totalBytes(sums);
  return Math.min(MAX_CHUNKS.summing, Math.max(4, 2 ** Math.floor(Math.log2(affordable))));
}

function totalBytes(buffers: readonly Buffer[]): number {
  return [...new Set(buffers)].reduce((total, each) => total + bytesOf(each), 0);
}
