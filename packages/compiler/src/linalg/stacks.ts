// Views of stacks of matrices.

import { range } from "@cotangent/core";
import type { Graph } from "../graph/graph.ts";
import { coordinateOf, countingView, transposeView, type View } from "../graph/view.ts";
import { le, select } from "../kernel/scalar.ts";

/** Each matrix transposed. */
export function flipped(view: View): View {
  const rank = view.shape.length;
  return transposeView(view, [...range(rank - 2), rank - 1, rank - 2]);
}

/** One view on and above the diagonal, and another below it. */
export function joinTriangles(graph: Graph, upper: View, lower: View): View {
  const { shape, source } = upper;
  const position = [2, 1].map((back) =>
    countingView(coordinateOf(shape.length - back, shape), shape),
  );
  return graph.formula(
    source.dtype,
    [upper, lower, ...position],
    ([above, below, row, column]) => select(le(row, column), above, below),
    { cost: 2 },
  );
}
