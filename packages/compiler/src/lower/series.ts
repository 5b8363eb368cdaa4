import {
  type Operation,
  placeGroups,
  type Rules,
  type SeriesPrimitive,
  type Shape,
  sizeOf,
} from "@cotangent/core";
import type { Graph } from "../graph/graph.ts";
import { constantView, countingView, memoryView, type View } from "../graph/view.ts";
import { type Buffer, buffer } from "../kernel/memory.ts";
import { add, gather, mul } from "../kernel/scalar.ts";
import type { Lowering } from "./rule.ts";

export const SERIES_RULES: Rules<Lowering, View[], SeriesPrimitive> = {
  seriesProduct: lowerProduct,
};

/** One reduction for each group of rows, and then the rows put back in order. */
function lowerProduct(
  { axis, listings: [listing] }: Operation<"seriesProduct">,
  ...[graph, inputs, [{ shape }]]: Lowering
): View[] {
  const [first, second, table] = inputs.map((input) => graph.contiguous(input));
  const [outer, inner] = [shape.slice(0, axis), shape.slice(axis + 1)].map(sizeOf);
  const { dtype } = first;
  const grouped = buffer(dtype, sizeOf(shape));
  for (const { rows, terms, firstRow, firstPair } of placeGroups(listing)) {
    const kept = [outer, rows, inner];
    const strides = [shape[axis] * inner, inner, 1];
    const target = { buffer: grouped, offset: firstRow * inner, strides };
    if (terms === 0) {
      graph.write(constantView(0, dtype, kept), target);
      continue;
    }
    const domain = terms === 1 ? kept : [...kept, terms];
    const factors = [first, second].map((factor, side) => {
      const steps = [0, 2 * terms, 0, 2].slice(0, domain.length);
      const partners = { buffer: table, offset: firstPair + side, strides: steps };
      return takeRows(graph, factor, memoryView(partners, domain));
    });
    const products = graph.formula(dtype, factors, ([x, y]) => mul(x, y));
    if (terms === 1) graph.write(products, target);
    else {
      const reduction = { combiner: "add", keptRank: kept.length } as const;
      graph.write(products, { ...target, strides: [...strides, 0] }, { reduction });
    }
  }
  const domain: Shape = [outer, shape[axis], inner];
  const places = memoryView({ buffer: table, offset: listing[0], strides: [0, 1, 0] }, domain);
  return [graph.reshape(takeRows(graph, grouped, places), shape)];
}

/** Reads an [outer, rows, inner] buffer at these rows, whose own axes start in the same way. */
function takeRows(graph: Graph, source: Buffer, rows: View): View {
  const [outer, , inner] = rows.shape;
  const strides = [source.size / outer, 0, 1, 0].slice(0, rows.shape.length);
  return graph.formula(
    source.dtype,
    [rows, countingView({ offset: 0, strides }, rows.shape)],
    ([row, base]) => gather(source, add(mul(row, inner), base)),
    { cost: 3, gathers: [source] },
  );
}
