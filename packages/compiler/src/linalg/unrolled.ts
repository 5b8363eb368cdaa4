// Cholesky, LU and substitution for small matrices, as formulas with no loop and no branch. They
// fuse with their neighbours, and vectorise across the batch.

import {
  type DType,
  matrixShape,
  type Operation,
  range,
  type Shape,
  sizeOf,
  type Triangle,
} from "@cotangent/core";
import { bufferView, type Graph } from "../graph/graph.ts";
import { broadcastView, type View } from "../graph/view.ts";
import { rowMajor } from "../kernel/affine.ts";
import { buffer } from "../kernel/memory.ts";
import {
  abs,
  and,
  constant,
  div,
  eq,
  gt,
  mul,
  neg,
  type Scalar,
  select,
  sqrt,
  sub,
} from "../kernel/scalar.ts";
import { termsOf } from "../lower/reduce.ts";
import { flipped } from "./stacks.ts";

type Entries = readonly Scalar[];
type Rows = readonly Entries[];

export function cholesky(graph: Graph, operand: View): View {
  const { batch, rows } = matrixShape(operand.shape);
  const results = [{ dtype: operand.source.dtype, extents: [rows, rows] }];
  return spellOut(graph, batch, [operand], results, ([a]) => [factorOf(rowsOf(a, rows)).flat()])[0];
}

function factorOf(a: Rows): Rows {
  const factor: Scalar[][] = a.map(() => []);
  for (const [i, row] of factor.entries()) {
    for (let j = 0; j <= i; j++) {
      const rest = lessProducts(a[i][j], row, factor[j]);
      row.push(j < i ? div(rest, factor[j][j]) : sqrt(rest));
    }
  }
  const isDefinite = factor.map((row, i) => gt(row[i], 0)).reduce(and);
  return a.map((row, i) =>
    row.map(({ dtype }, j) =>
      j <= i ? select(isDefinite, factor[i][j], Number.NaN) : constant(0, dtype),
    ),
  );
}

export function lu(graph: Graph, operand: View, { steps, complete }: Operation<"lu">): View[] {
  const { batch, rows, columns } = matrixShape(operand.shape);
  const { dtype } = operand.source;
  const results: Result[] = [
    { dtype, extents: [rows, columns] },
    { dtype, extents: [] },
    { dtype: "int32", extents: [rows] },
    { dtype: "int32", extents: [columns] },
  ];
  return spellOut(graph, batch, [operand], results, ([entries]) => {
    let a = rowsOf(entries, columns);
    let sign = constant(1, dtype);
    let [rowOrder, columnOrder] = [rows, columns].map((length) => range(length).map(integer));
    for (let step = 0; step < steps; step++) {
      const [row, column] = findPivot(a, step, complete ? columns : step + 1);
      a = transposed(transposed(a).map((line) => exchanged(line, step, row)));
      rowOrder = exchanged(rowOrder, step, row);
      sign = select(eq(row, step), sign, neg(sign));
      if (complete) {
        a = a.map((line) => exchanged(line, step, column));
        columnOrder = exchanged(columnOrder, step, column);
        sign = select(eq(column, step), sign, neg(sign));
      }
      a = eliminatedBelow(a, step);
    }
    return [a.flat(), [sign], rowOrder, columnOrder];
  });
}

function findPivot(a: Rows, step: number, endColumn: number): [row: Scalar, column: Scalar] {
  let [best, row, column] = [abs(a[step][step]), integer(step), integer(step)];
  for (let i = step; i < a.length; i++) {
    for (let j = i === step ? step + 1 : step; j < endColumn; j++) {
      const wins = gt(abs(a[i][j]), best);
      [best, row, column] = [
        select(wins, abs(a[i][j]), best),
        select(wins, i, row),
        select(wins, j, column),
      ];
    }
  }
  return [row, column];
}

/** The entries with the one at `first` and the one at `other`, which is no earlier, exchanged. */
function exchanged(entries: Entries, first: number, other: Scalar): Scalar[] {
  return entries.map((entry, at) => {
    if (at === first) return entryAt(entries, other, first);
    return at < first ? entry : select(eq(other, at), entries[first], entry);
  });
}

function entryAt(entries: Entries, position: Scalar, least = 0): Scalar {
  return entries
    .slice(least)
    .reduce((chosen, entry, at) => select(eq(position, least + at), entry, chosen));
}

function eliminatedBelow(a: Rows, step: number): Rows {
  const top = a[step];
  const pivot = select(eq(top[step], 0), 1, top[step]);
  return a.map((row, i) => {
    if (i <= step) return row;
    const multiplier = div(row[step], pivot);
    return row
      .map((entry, j) => (j > step ? sub(entry, mul(multiplier, top[j])) : entry))
      .with(step, multiplier);
  });
}

export function triangularSolve(graph: Graph, matrix: View, sides: View, part: Triangle): View {
  return solveEachSide(graph, [matrix], sides, ([a], b) =>
    substitute(rowsOf(a, b.length), b, part),
  );
}

export function luSolve(
  graph: Graph,
  [packed, order, sides]: readonly View[],
  transposed: boolean,
): View {
  const factors = transposed ? flipped(packed) : packed;
  return solveEachSide(graph, [factors, order], sides, ([entries, from], b) => {
    const a = rowsOf(entries, b.length);
    const given = transposed ? b : from.map((position) => entryAt(b, position));
    const halfway = substitute(a, given, { lower: true, unitDiagonal: !transposed });
    const x = substitute(a, halfway, { lower: false, unitDiagonal: transposed });
    if (!transposed) return x;
    return x.map((_, row) =>
      x.reduce((chosen, entry, at) => select(eq(from[at], row), entry, chosen)),
    );
  });
}

function substitute(a: Rows, b: Entries, { lower, unitDiagonal }: Triangle): Entries {
  if (!lower) {
    const turned = a.map((row) => row.toReversed()).reverse();
    return substitute(turned, b.toReversed(), { lower: true, unitDiagonal }).toReversed();
  }
  const x: Scalar[] = [];
  for (const [i, row] of a.entries()) {
    const rest = lessProducts(b[i], x, row);
    x.push(unitDiagonal ? rest : div(rest, row[i]));
  }
  return x;
}

/** Makes each right-hand side a point of its own, so that there may be any number of them. */
function solveEachSide(
  graph: Graph,
  shared: readonly View[],
  sides: View,
  solve: (shared: Rows, side: Entries) => Entries,
): View {
  const { batch, rows, columns } = matrixShape(sides.shape);
  const repeated = shared.map((view) => {
    const shape = view.shape.toSpliced(batch.length, 0, columns);
    return broadcastView(view, shape, range(shape.length).toSpliced(batch.length, 1));
  });
  const result = buffer(sides.source.dtype, sizeOf(sides.shape));
  const { strides } = rowMajor(result, sides.shape);
  const [unknowns] = formulasOf(
    graph,
    [...batch, columns],
    [flipped(sides), ...repeated],
    [{ dtype: result.dtype, extents: [rows] }],
    ([side, ...rest]) => [solve(rest, side)],
  );
  for (const [row, unknown] of unknowns.entries()) {
    graph.write(unknown, {
      buffer: result,
      offset: row * columns,
      strides: strides.toSpliced(-2, 1),
    });
  }
  return bufferView(result, sides.shape);
}

/** What an algorithm gives at each point. */
interface Result {
  readonly dtype: DType;
  readonly extents: Shape;
}

/** From the row-major entries of each operand at one point, those of each result. */
type Algorithm = (operands: Rows) => Rows;

function spellOut(
  graph: Graph,
  domain: Shape,
  operands: readonly View[],
  results: readonly Result[],
  algorithm: Algorithm,
): View[] {
  return formulasOf(graph, domain, operands, results, algorithm).map((entries, at) => {
    const shape = [...domain, ...results[at].extents];
    const storage = buffer(results[at].dtype, sizeOf(shape));
    const strides = rowMajor(storage, shape).strides.slice(0, domain.length);
    for (const [offset, entry] of entries.entries())
      graph.write(entry, { buffer: storage, offset, strides });
    return bufferView(storage, shape);
  });
}

/**
 * One formula for each entry of each result. Each spells out the whole algorithm, but they read
 * the same operands over the same domain, so they meet in one kernel, which computes it once.
 */
function formulasOf(
  graph: Graph,
  domain: Shape,
  operands: readonly View[],
  results: readonly Result[],
  algorithm: Algorithm,
): View[][] {
  const terms = operands.map((operand) => termsOf(operand, domain.length));
  const run = (scalars: Entries) => {
    let next = 0;
    return algorithm(terms.map((entries) => entries.map(() => scalars[next++])));
  };
  return results.map(({ dtype, extents }, at) =>
    range(sizeOf(extents)).map((entry) =>
      graph.formula(dtype, terms.flat(), (scalars) => run(scalars)[at][entry], {
        cost: ENTRY_COST,
      }),
    ),
  );
}

/** An entry's share of the work, roughly. */
const ENTRY_COST = 8;

/** `start` less the products of `x`'s entries with as many of `y`'s. */
function lessProducts(start: Scalar, x: Entries, y: Entries): Scalar {
  return x.reduce((rest, entry, at) => sub(rest, mul(entry, y[at])), start);
}

function rowsOf(entries: Entries, width: number): Rows {
  return range(entries.length / width).map((row) => entries.slice(row * width, (row + 1) * width));
}

function transposed(a: Rows): Rows {
  return a[0].map((_, column) => a.map((row) => row[column]));
}

function integer(value: number): Scalar {
  return constant(value, "int32");
}
