import { pick, range, stridesOf } from "@cotangent/core";
import { bufferView, type Graph } from "../graph/graph.ts";
import { transposeView, type View } from "../graph/view.ts";
import { type Access, buffer } from "../kernel/memory.ts";
import { Contraction, type Factor, inMemoryOrder } from "./contraction.ts";
import { lowerReduce } from "./reduce.ts";

/** Fewer columns than this would leave a tile of the product mostly empty. */
const MIN_COLUMNS = 16;

/**
 * A contraction as matrix products, arranged so that the result's outermost axis, which is mostly a
 * batch of independent examples, stays outermost in every buffer.
 */
export function lowerMatmul(graph: Graph, given: Contraction): View {
  const product = withOuterAxisFirst(given);
  const partial = byOuterDepth(product);
  return partial
    ? lowerReduce(graph, "add", multiply(graph, partial), [0])
    : multiply(graph, product);
}

/** In `nchw` order, images and pixels come from one factor and channels from the other. */
function withOuterAxisFirst(product: Contraction): Contraction {
  const { left, right, output, rows, columns } = product;
  const firstRow = output.findIndex((label) => rows.includes(label) && product.size([label]) > 1);
  const outer = columns.filter((label) => output.indexOf(label) < firstRow);
  if (product.size(outer) === 1) return product;
  const remaining = product.size(columns) / product.size(outer);
  return remaining >= MIN_COLUMNS
    ? new Contraction(left, right, output, outer)
    : new Contraction(right, left, output);
}

/** Small products for each position along the first summed axis, if that saves transposing a factor. */
function byOuterDepth(product: Contraction): Contraction | undefined {
  const { left, right, output, depth } = product;
  if (depth.length < 2 || product.batch.length > 0) return undefined;
  const partial = new Contraction(left, right, [depth[0], ...output]);
  const [rows, columns, inner] = [partial.rows, partial.columns, partial.depth].map((group) =>
    partial.size(group),
  );
  const isSmall = inner >= 4 * Math.min(rows, columns);
  return isSmall && partial.countCopies() < product.countCopies() ? partial : undefined;
}

function multiply(graph: Graph, product: Contraction): View {
  const order = [...product.batch, ...product.rows, ...product.columns];
  const [rows, columns, depth] = [product.rows, product.columns, product.depth].map((group) =>
    product.size(group),
  );
  const [left, right] = [product.left, product.right].map((factor) =>
    asMatrices(graph, product, factor),
  );
  const result = buffer(left.buffer.dtype, product.size(order));
  const batch = product.extents(product.batch);
  graph.fixed(
    [{ kind: "matmul", batch, rows, columns, depth, left, right, product: result }],
    [result],
  );
  return transposeView(
    bufferView(result, product.extents(order)),
    product.output.map((label) => order.indexOf(label)),
  );
}

/** The factor in memory with one stride for each group of labels, copied only if it has none. */
function asMatrices(graph: Graph, product: Contraction, factor: Factor): Access {
  const groups = product.groupsOf(factor);
  const strides = product.stridesOf(factor, groups);
  if (strides) return { ...graph.strided(product.spread(factor, groups.flat())), strides };
  const order = copyOrder(product, factor, groups).filter((at) =>
    groups[at].every((label) => factor.labels.includes(label)),
  );
  const stored = stridesOf(pick(groups, order).map((group) => product.size(group)));
  const storage = graph.contiguous(product.spread(factor, pick(groups, order).flat()));
  return {
    buffer: storage,
    offset: 0,
    strides: groups.map((_, at) => stored[order.indexOf(at)] ?? 0),
  };
}

/** A copy keeps the outermost axis outermost, or failing that the innermost innermost. */
function copyOrder(
  product: Contraction,
  factor: Factor,
  groups: readonly (readonly number[])[],
): number[] {
  const labels = inMemoryOrder(factor).filter((label) => product.size([label]) > 1);
  const last = groups.length - 1;
  const swaps = product.batch.includes(labels[0])
    ? groups[last - 1].includes(labels[labels.length - 1])
    : groups[last].includes(labels[0]);
  return swaps ? [...range(last - 1), last, last - 1] : range(groups.length);
}
