// Cholesky, LU and substitution for large matrices. Each works on one half and then on what that
// leaves of the other, so nearly all the arithmetic is in matrix products, which are tuned and shared
// among threads. Small parts go to the loops of elimination.ts.

import { matrixShape, type Operation, range, type Triangle } from "@cotangent/core";
import { bufferView, type Graph } from "../graph/graph.ts";
import {
  broadcastView,
  constantView,
  coordinateOf,
  countingView,
  sliceView,
  type View,
} from "../graph/view.ts";
import { isNan, mul, select, sub } from "../kernel/scalar.ts";
import { contract } from "../lower/dot.ts";
import { lookUp } from "../lower/indexing.ts";
import { concatenate } from "../lower/layout.ts";
import { routine } from "./code.ts";
import * as looped from "./elimination.ts";
import { flipped, joinTriangles } from "./stacks.ts";

/** With fewer right-hand sides, a solve only waits for the matrix to come from memory. */
const MIN_SIDES = 4;

export function cholesky(graph: Graph, a: View): View {
  if (isSmall(graph, matrixShape(a.shape).rows)) return looped.cholesky(graph, a);
  const factor = lowerFactor(graph, a);
  const { shape, source } = factor;
  // A failure in any part spoils all that follow it, and so shows in the last entry.
  const starts = shape.map((extent, axis) => (axis < shape.length - 2 ? 0 : extent - 1));
  const steps = shape.map((_, axis) => Number(axis < shape.length - 2));
  const last = sliceView(factor, shape, { starts, steps });
  const spoiled = graph.formula(source.dtype, [factor, last], ([entry, corner]) =>
    select(isNan(corner), corner, entry),
  );
  return flipped(joinTriangles(graph, flipped(spoiled), constantView(0, source.dtype, shape)));
}

function lowerFactor(graph: Graph, a: View): View {
  const { rows } = matrixShape(a.shape);
  if (isSmall(graph, rows)) return looped.cholesky(graph, a);
  const [[first, unread], [below, rest]] = quarters(a, half(rows));
  const top = lowerFactor(graph, first);
  const beside = triangularSolve(graph, top, flipped(below), { lower: true, unitDiagonal: false });
  const bottom = lowerFactor(graph, minusProduct(graph, rest, flipped(beside), beside));
  const zeros = constantView(0, a.source.dtype, unread.shape);
  return concatenate(
    graph,
    [joined(graph, [top, zeros]), joined(graph, [flipped(beside), bottom])],
    a.shape.length - 2,
  );
}

export function lu(graph: Graph, a: View, operation: Operation<"lu">): View[] {
  const { batch, rows, columns } = matrixShape(a.shape);
  const { steps, complete } = operation;
  if (complete || steps < Math.min(rows, columns) || isSmall(graph, steps))
    return looped.lu(graph, a, operation);
  const shape = [...batch, columns];
  return [...eliminate(graph, a), countingView(coordinateOf(batch.length, shape), shape)];
}

/** The packed factors, the sign, and the order of the rows. */
function eliminate(graph: Graph, a: View): View[] {
  const { batch, rows, columns } = matrixShape(a.shape);
  const steps = Math.min(rows, columns);
  if (isSmall(graph, steps))
    return looped.lu(graph, a, { primitive: "lu", steps, complete: false }).slice(0, 3);
  const [down, count] = [batch.length, half(steps)];
  const [left, right] = cut(a, down + 1, count);
  const [panel, firstSign, firstOrder] = eliminate(graph, left);
  const [corner, multipliers] = cut(panel, down, count);
  const [above, below] = cut(inOrder(graph, right, firstOrder), down, count);
  const upper = triangularSolve(graph, corner, above, { lower: true, unitDiagonal: true });
  const [rest, sign, order] = eliminate(graph, minusProduct(graph, below, multipliers, upper));
  const [settled, open] = cut(firstOrder, down, count);
  const halves = [
    [corner, upper],
    [inOrder(graph, multipliers, order), rest],
  ];
  return [
    concatenate(
      graph,
      halves.map((pair) => joined(graph, pair)),
      down,
    ),
    graph.formula(a.source.dtype, [firstSign, sign], ([first, second]) => mul(first, second)),
    concatenate(graph, [settled, lookUp(graph, open, order, down)], down),
  ];
}

export function triangularSolve(graph: Graph, a: View, sides: View, part: Triangle): View {
  const { batch, rows, columns } = matrixShape(sides.shape);
  if (isSmall(graph, rows) || columns < MIN_SIDES)
    return looped.triangularSolve(graph, a, sides, part);
  const blocks = quarters(a, half(rows));
  const x = cut(sides, batch.length, half(rows));
  const [first, second] = part.lower ? [0, 1] : [1, 0];
  x[first] = triangularSolve(graph, blocks[first][first], x[first], part);
  const remainder = minusProduct(graph, x[second], blocks[second][first], x[first]);
  x[second] = triangularSolve(graph, blocks[second][second], remainder, part);
  return concatenate(graph, x, batch.length);
}

export function luSolve(graph: Graph, operands: readonly View[], transposed: boolean): View {
  const [packed, order, sides] = operands;
  const { rows, columns } = matrixShape(sides.shape);
  if (isSmall(graph, rows) || columns < MIN_SIDES)
    return looped.luSolve(graph, operands, transposed);
  const factors = transposed ? flipped(packed) : packed;
  const given = transposed ? sides : inOrder(graph, sides, order);
  const halfway = triangularSolve(graph, factors, given, {
    lower: true,
    unitDiagonal: !transposed,
  });
  const x = triangularSolve(graph, factors, halfway, { lower: false, unitDiagonal: transposed });
  return transposed ? inOrder(graph, x, inverse(graph, order)) : x;
}

function inverse(graph: Graph, order: View): View {
  const [batch, length] = [order.shape.slice(0, -1), order.shape[order.shape.length - 1]];
  const given = graph.copy(order);
  return routine(graph, "invertOrder", batch, (code) => {
    const result = code.allocate("int32", length);
    const [from, to] = [code.vector(given), code.vector(result)];
    code.for(0, length, (at) => to.set(from.at(at), at));
    return bufferView(result, order.shape);
  });
}

function isSmall({ target }: Graph, extent: number): boolean {
  return extent <= (target.largestSerialMatrix ?? Infinity);
}

/** About half, in whole vectors. */
function half(extent: number): number {
  return 8 * Math.ceil(extent / 16);
}

/** The first `count` positions along an axis, and the rest. */
function cut(view: View, axis: number, count: number): View[] {
  const { shape } = view;
  const from = (start: number, length: number) =>
    sliceView(view, shape.with(axis, length), {
      starts: shape.map(() => 0).with(axis, start),
      steps: shape.map(() => 1),
    });
  return [from(0, count), from(count, shape[axis] - count)];
}

function quarters(a: View, count: number): View[][] {
  const rank = a.shape.length;
  return cut(a, rank - 2, count).map((rows) => cut(rows, rank - 1, count));
}

function joined(graph: Graph, sideBySide: readonly View[]): View {
  return concatenate(graph, sideBySide, sideBySide[0].shape.length - 1);
}

function inOrder(graph: Graph, a: View, order: View): View {
  const down = order.shape.length - 1;
  return lookUp(graph, a, broadcastView(order, a.shape, range(down + 1)), down);
}

/** C − AB. */
function minusProduct(graph: Graph, c: View, a: View, b: View): View {
  const labels = range(c.shape.length + 1);
  const [row, column, depth] = labels.splice(-3);
  const product = contract(
    graph,
    [a, b],
    {
      left: [...labels, row, depth],
      right: [...labels, depth, column],
      output: [...labels, row, column],
    },
    c.shape,
  );
  return graph.formula(c.source.dtype, [c, product], ([entry, term]) => sub(entry, term));
}
