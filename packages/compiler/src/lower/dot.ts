import { type DotLabels, isFloat, range, type Shape, sizeOf } from "@cotangent/core";
import { bufferView, type Graph } from "../graph/graph.ts";
import { accessOf, broadcastView, constantView, transposeView, type View } from "../graph/view.ts";
import { alongAxes, reshapeStrides, rowMajor } from "../kernel/affine.ts";
import { type Access, buffer } from "../kernel/memory.ts";
import { add, mul, mulAdd } from "../kernel/scalar.ts";
import { lowerReduce, MAX_UNROLLED_TERMS, termsOf } from "./reduce.ts";
import type { Lowering } from "./rule.ts";

/** Below this many multiplications for each matrix, packing costs more than tiling saves. */
const MIN_MATMUL_VOLUME = 512;

type Labels = readonly number[];

interface Factor {
  readonly view: View;
  readonly labels: Labels;
}

export function lowerDot(labels: DotLabels, ...[graph, inputs, [{ shape }]]: Lowering): View[] {
  const factors = [labels.left, labels.right].map((own, side) => ({
    view: inputs[side],
    labels: own,
  }));
  // The columns come from the operand that supplies the last axis, so the product is stored in order.
  const lastAxis = shape.findLastIndex((extent) => extent > 1);
  if (!labels.right.includes(labels.output[lastAxis])) factors.reverse();
  const [left, right] = factors;
  const product = new Contraction(left, right, labels.output);
  const { dtype } = left.view.source;
  const [rows, columns, depth] = [product.rows, product.columns, product.depth].map((group) =>
    sizeOf(product.extents(group)),
  );
  if (depth === 0) return [constantView(0, dtype, shape)];
  if (depth <= MAX_UNROLLED_TERMS) return [spelledOut(graph, product)];
  const isMatmul =
    isFloat(dtype) && rows > 1 && columns > 1 && rows * columns * depth >= MIN_MATMUL_VOLUME;
  return [isMatmul ? matmul(graph, product) : sumOfProducts(graph, product)];
}

/** The labels of a `dot`, sorted by the part they play. */
class Contraction {
  readonly left: Factor;
  readonly right: Factor;
  readonly output: Labels;
  readonly batch: Labels;
  readonly rows: Labels;
  readonly columns: Labels;
  readonly depth: Labels;

  constructor(left: Factor, right: Factor, output: Labels) {
    this.left = left;
    this.right = right;
    this.output = output;
    this.batch = output.filter(
      (label) => left.labels.includes(label) && right.labels.includes(label),
    );
    this.rows = output.filter((label) => !right.labels.includes(label));
    this.columns = output.filter((label) => !left.labels.includes(label));
    // Any order of summing will do, so it is the one that leaves the larger factor where it is.
    const larger = sizeOf(left.view.shape) >= sizeOf(right.view.shape) ? left : right;
    this.depth = inMemoryOrder(larger).filter((label) => !output.includes(label));
  }

  extents(labels: Labels): Shape {
    const { left, right } = this;
    return labels.map(
      (label) =>
        left.view.shape[left.labels.indexOf(label)] ??
        right.view.shape[right.labels.indexOf(label)],
    );
  }

  /** A factor with one axis for each of these labels, repeated along those it lacks. */
  spread({ view, labels }: Factor, over: Labels): View {
    return broadcastView(
      view,
      this.extents(over),
      labels.map((label) => over.indexOf(label)),
    );
  }

  /** Both factors over the output's axes followed by the summed ones. */
  aligned(): View[] {
    return [this.left, this.right].map((factor) =>
      this.spread(factor, [...this.output, ...this.depth]),
    );
  }
}

/** A factor's labels, from the one whose elements lie furthest apart. */
function inMemoryOrder({ view, labels }: Factor): Labels {
  const strides = accessOf(view)?.strides ?? [];
  const apart = (label: number) => Math.abs(strides[labels.indexOf(label)] ?? 0);
  return labels.toSorted((first, second) => apart(second) - apart(first));
}

function spelledOut(graph: Graph, product: Contraction): View {
  const [lefts, rights] = product.aligned().map((view) => termsOf(view, product.output.length));
  const count = lefts.length;
  const { dtype } = lefts[0].source;
  return graph.formula(
    dtype,
    [...lefts, ...rights],
    (terms) => {
      let total = mul(terms[0], terms[count]);
      for (let at = 1; at < count; at++) {
        const [x, y] = [terms[at], terms[count + at]];
        total = isFloat(dtype) ? mulAdd(x, y, total) : add(mul(x, y), total);
      }
      return total;
    },
    { cost: 2 * count - 1 },
  );
}

function sumOfProducts(graph: Graph, product: Contraction): View {
  const factors = product.aligned();
  const terms = graph.formula(factors[0].source.dtype, factors, ([x, y]) => mul(x, y));
  return lowerReduce(graph, "add", terms, range(terms.shape.length).slice(product.output.length));
}

function matmul(graph: Graph, product: Contraction): View {
  const order = [...product.batch, ...product.rows, ...product.columns];
  const batch = product.extents(product.batch);
  const [rows, columns, depth] = [product.rows, product.columns, product.depth].map((group) =>
    sizeOf(product.extents(group)),
  );
  const left = asMatrices(graph, product, product.left, product.rows, product.depth);
  const right = asMatrices(graph, product, product.right, product.depth, product.columns);
  const result = buffer(left.buffer.dtype, sizeOf(batch) * rows * columns);
  graph.fixed(
    [{ kind: "matmul", batch, rows, columns, depth, left, right, product: result }],
    [result],
  );
  const stored = bufferView(result, product.extents(order));
  return transposeView(
    stored,
    product.output.map((label) => order.indexOf(label)),
  );
}

/** The factor in memory with one stride for each group of labels, copied only if it has none. */
function asMatrices(
  graph: Graph,
  product: Contraction,
  factor: Factor,
  down: Labels,
  across: Labels,
): Access {
  const arranged = (first: Labels, second: Labels) => ({
    view: product.spread(factor, [...product.batch, ...first, ...second]),
    shape: [
      ...product.extents(product.batch),
      ...[first, second].map((group) => sizeOf(product.extents(group))),
    ],
  });
  const { view, shape } = arranged(down, across);
  const access = accessOf(view);
  const strides = access && !access.shift && reshapeStrides(access.strides, view.shape, shape);
  if (strides) return { ...graph.strided(view), strides };
  // The copy keeps the outermost axis outermost, so that its rows stay independent.
  const outermost = inMemoryOrder(factor).find(
    (label) => !product.batch.includes(label) && product.extents([label])[0] > 1,
  );
  if (!across.includes(outermost as number)) return rowMajor(graph.copy(view), shape);
  const swapped = arranged(across, down);
  const rank = product.batch.length;
  return alongAxes(rowMajor(graph.copy(swapped.view), swapped.shape), [
    ...range(rank),
    rank + 1,
    rank,
  ]);
}
