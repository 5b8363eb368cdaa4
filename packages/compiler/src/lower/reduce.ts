import {
  type Axes,
  type Combiner,
  identityOf,
  otherAxes,
  range,
  type Shape,
  sizeOf,
  stridesOf,
} from "@cotangent/core";
import { bufferView, type Graph } from "../graph/graph.ts";
import { constantView, fixLastAxes, transposeView, type View } from "../graph/view.ts";
import { combine } from "../kernel/combine.ts";
import { buffer } from "../kernel/memory.ts";

/** A reduction over this few terms is spelled out, which makes it elementwise work that fuses. */
export const MAX_UNROLLED_TERMS = 4;

export function lowerReduce(graph: Graph, combiner: Combiner, operand: View, axes: Axes): View {
  const { dtype } = operand.source;
  const kept = otherAxes(operand.shape.length, axes);
  const arranged = transposeView(operand, [...kept, ...axes]);
  const shape = arranged.shape.slice(0, kept.length);
  const count = sizeOf(arranged.shape.slice(kept.length));
  if (count === 0) return constantView(identityOf(combiner, dtype), dtype, shape);
  if (count <= MAX_UNROLLED_TERMS) {
    return graph.formula(
      dtype,
      termsOf(arranged, kept.length),
      (terms) => terms.reduce((total, term) => combine(combiner, total, term)),
      { cost: count },
    );
  }
  const result = buffer(dtype, sizeOf(shape));
  const strides = [...stridesOf(shape), ...axes.map(() => 0)];
  const reduction = { combiner, keptRank: kept.length };
  graph.write(arranged, { buffer: result, offset: 0, strides }, { reduction });
  return bufferView(result, shape);
}

/** One view for each point of the axes after the first `keptRank`. */
export function termsOf(view: View, keptRank: number): View[] {
  return pointsOf(view.shape.slice(keptRank)).map((point) => fixLastAxes(view, point));
}

function pointsOf(shape: Shape): number[][] {
  const strides = stridesOf(shape);
  return range(sizeOf(shape)).map((flat) =>
    shape.map((extent, axis) => Math.floor(flat / strides[axis]) % extent),
  );
}
