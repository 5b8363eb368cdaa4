import { type DotLabels, isFloat, range, type Shape } from "@cotangent/core";
import type { Graph } from "../graph/graph.ts";
import { constantView, type View } from "../graph/view.ts";
import { add, mul, mulAdd } from "../kernel/scalar.ts";
import { Contraction } from "./contraction.ts";
import { lowerMatmul } from "./matmul.ts";
import { lowerReduce, MAX_UNROLLED_TERMS, termsOf } from "./reduce.ts";

/** Below this many multiplications for each matrix, packing costs more than tiling saves. */
const MIN_MATMUL_VOLUME = 512;

export function contract(
  graph: Graph,
  inputs: readonly View[],
  labels: DotLabels,
  shape: Shape,
): View {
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
    product.size(group),
  );
  if (depth === 0) return constantView(0, dtype, shape);
  if (depth <= MAX_UNROLLED_TERMS) return spelledOut(graph, product);
  const isMatmul =
    isFloat(dtype) && rows > 1 && columns > 1 && rows * columns * depth >= MIN_MATMUL_VOLUME;
  return isMatmul ? lowerMatmul(graph, product) : sumOfProducts(graph, product);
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
