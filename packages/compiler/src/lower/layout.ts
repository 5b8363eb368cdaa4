import { type LayoutPrimitive, type Operation, type Rules, sizeOf } from "@cotangent/core";
import { bufferView, type Graph } from "../graph/graph.ts";
import {
  broadcastView,
  constantView,
  coordinateOf,
  countingView,
  overRegion,
  sliceView,
  transposeView,
  type View,
} from "../graph/view.ts";
import { rowMajor } from "../kernel/affine.ts";
import { buffer } from "../kernel/memory.ts";
import { and, eq, select } from "../kernel/scalar.ts";
import type { Lowering } from "./rule.ts";
import { overlapAdd, windowsView } from "./windows.ts";

export const LAYOUT_RULES: Rules<Lowering, View[], LayoutPrimitive> = {
  broadcast: ({ shape, axes }, _, [operand]) => [broadcastView(operand, shape, axes)],
  reshape: ({ shape }, graph, [operand]) => [graph.reshape(operand, shape)],
  transpose: ({ permutation }, _, [operand]) => [transposeView(operand, permutation)],
  slice: (region, _, [operand]) => [sliceView(operand, region.shape, region)],
  embed: (region, graph, [operand]) => [embed(graph, operand, region)],
  concatenate: ({ axis }, graph, pieces) => [concatenate(graph, pieces, axis)],
  windows: (windowing, _, [operand], [{ shape }]) => [windowsView(operand, windowing, shape)],
  overlapAdd: (operation, graph, [windows]) => [overlapAdd(graph, windows, operation)],
};

export function concatenate(graph: Graph, pieces: readonly View[], axis: number): View {
  const shape = pieces[0].shape.with(
    axis,
    pieces.reduce((total, piece) => total + piece.shape[axis], 0),
  );
  const result = buffer(pieces[0].source.dtype, sizeOf(shape));
  const whole = rowMajor(result, shape);
  let offset = 0;
  for (const piece of pieces) {
    graph.write(piece, { ...whole, offset });
    offset += piece.shape[axis] * whole.strides[axis];
  }
  return bufferView(result, shape);
}

function embed(graph: Graph, operand: View, region: Operation<"embed">): View {
  const { shape, steps } = region;
  const zeros = constantView(0, operand.source.dtype, shape);
  if (sizeOf(operand.shape) === 0) return zeros;
  const narrowed = [...shape.keys()].filter(
    (axis) => operand.shape[axis] !== shape[axis] || steps[axis] !== 1,
  );
  if (narrowed.length === 0) return operand;
  if (narrowed.every((axis) => operand.shape[axis] === 1)) {
    return embedPlane(graph, operand, region, narrowed);
  }
  const result = graph.copy(zeros);
  graph.write(operand, overRegion(rowMajor(result, shape), region), { overwrites: true });
  return bufferView(result, shape);
}

/** The gradient of `x.get(i)` is a choice between zero and a broadcast, so it can fuse. */
function embedPlane(
  graph: Graph,
  operand: View,
  { shape, starts }: Operation<"embed">,
  narrowed: readonly number[],
): View {
  const steps = shape.map((_, axis) => Number(!narrowed.includes(axis)));
  const repeated = sliceView(operand, shape, { starts: shape.map(() => 0), steps });
  const coordinates = narrowed.map((axis) => countingView(coordinateOf(axis, shape), shape));
  return graph.formula(
    operand.source.dtype,
    [repeated, ...coordinates],
    ([value, ...point]) => {
      const matches = point.map((coordinate, each) => eq(coordinate, starts[narrowed[each]]));
      return select(matches.reduce(and), value, 0);
    },
    { cost: 2 * narrowed.length },
  );
}
