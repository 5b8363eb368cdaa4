import {
  type IndexingPrimitive,
  type Operation,
  type Rules,
  range,
  type Shape,
  sizeOf,
} from "@cotangent/core";
import { bufferView, type Graph } from "../graph/graph.ts";
import { coordinateOf, countingView, sliceView, type View } from "../graph/view.ts";
import { rowMajor } from "../kernel/affine.ts";
import type { Access, Affine } from "../kernel/memory.ts";
import {
  add,
  and,
  constant,
  eq,
  gather,
  index,
  le,
  load,
  lt,
  max,
  min,
  mul,
  type Scalar,
  select,
} from "../kernel/scalar.ts";
import { argsort, cumsum } from "./lines.ts";
import { isLongLine, parallelArgsort, parallelCumsum } from "./long-lines.ts";
import type { Lowering } from "./rule.ts";

/** Among this few, choosing by comparisons beats indexing memory: it vectorises, and it fuses. */
const MAX_CHOICES = 4;

export const INDEXING_RULES: Rules<Lowering, View[], IndexingPrimitive> = {
  gather: ({ axis }, graph, [table, indices]) => [
    table.shape[axis] <= MAX_CHOICES
      ? choose(graph, table, indices, axis)
      : lookUp(graph, table, indices, axis),
  ],
  scatter: (operation, graph, [table, indices, updates]) => {
    if (sizeOf(indices.shape) === 0) return [table];
    const isLone = indices.shape.every(
      (extent, at) => extent === (at === operation.axis ? 1 : table.shape[at]),
    );
    return [(isLone ? replaceOne : scatter)(graph, operation, table, indices, updates)];
  },
  argsort: ({ axis }, graph, [keys]) => [
    (isLongLine(graph, keys, axis) ? parallelArgsort : argsort)(graph, keys, axis),
  ],
  cumsum: (operation, graph, [terms]) => [
    (isLongLine(graph, terms, operation.axis) ? parallelCumsum : cumsum)(graph, terms, operation),
  ],
};

/** The entries at one position along `axis`, repeated along it and along the shared axes. */
function planeOf(view: View, shape: Shape, axis: number, position: number): View {
  return sliceView(view, shape, {
    starts: shape.map((_, at) => (at === axis ? position : 0)),
    steps: view.shape.map((extent, at) => Number(at !== axis && extent !== 1)),
  });
}

function choose(graph: Graph, table: View, indices: View, axis: number): View {
  const planes = range(table.shape[axis]).map((position) =>
    planeOf(table, indices.shape, axis, position),
  );
  return graph.formula(
    table.source.dtype,
    [indices, ...planes],
    ([chosen, ...entries]) =>
      entries.reduce((earlier, entry, at) => select(lt(chosen, at), earlier, entry)),
    { cost: 2 * planes.length },
  );
}

/** Where the table's line starts, at each point of the indices. */
function lineStart({ offset, strides }: Access, table: Shape, axis: number): Affine {
  return {
    offset,
    strides: strides.map((stride, at) => (at === axis || table[at] === 1 ? 0 : stride)),
  };
}

export function lookUp(graph: Graph, table: View, indices: View, axis: number): View {
  const access = graph.strided(table);
  const { buffer, shift } = access;
  const moved = (start: Scalar) =>
    shift ? add(start, mul(gather(shift.counter, constant(0, "int32")), shift.stride)) : start;
  return graph.formula(
    buffer.dtype,
    [indices, countingView(lineStart(access, table.shape, axis), indices.shape)],
    ([chosen, start]) =>
      gather(
        buffer,
        add(moved(start), mul(max(min(chosen, table.shape[axis] - 1), 0), access.strides[axis])),
      ),
    { cost: 8, gathers: shift ? [buffer, shift.counter] : [buffer] },
  );
}

/** With one update for each line, each element can tell for itself whether it is the target. */
function replaceOne(
  graph: Graph,
  { axis, mode }: Operation<"scatter">,
  table: View,
  indices: View,
  updates: View,
): View {
  const { shape } = table;
  const operands = [
    table,
    countingView(coordinateOf(axis, shape), shape),
    ...[indices, updates].map((view) => planeOf(view, shape, axis, 0)),
  ];
  return graph.formula(
    table.source.dtype,
    operands,
    ([old, own, chosen, update]) =>
      select(eq(own, chosen), mode === "set" ? update : add(old, update), old),
    { cost: 3 },
  );
}

function scatter(
  graph: Graph,
  operation: Operation<"scatter">,
  table: View,
  indices: View,
  updates: View,
): View {
  const target = graph.copy(table);
  scatterInto(graph, operation, rowMajor(target, table.shape), table.shape, indices, updates);
  return bufferView(target, table.shape);
}

/** Changes a table where it lies. */
export function scatterInto(
  graph: Graph,
  { axis, mode }: Operation<"scatter">,
  table: Access,
  shape: Shape,
  indices: View,
  updates: View,
): void {
  if (sizeOf(indices.shape) === 0 || sizeOf(shape) === 0) return;
  const [chosen, value] = [indices, updates].map((view) => load(graph.strided(view)));
  const condition = and(le(0, chosen), lt(chosen, shape[axis]));
  const position = add(index(lineStart(table, shape, axis)), mul(chosen, table.strides[axis]));
  graph.fixed(
    [
      {
        kind: "scatter",
        domain: indices.shape,
        mode,
        target: table.buffer,
        condition,
        position,
        value,
      },
    ],
    [table.buffer],
  );
}
