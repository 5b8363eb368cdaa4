// The singular value decomposition, after Golub and Kahan: reflections from both sides make the
// matrix bidiagonal, and implicit QR steps on BᵀB, which is never formed, make that diagonal.

import { matrixShape, range } from "@cotangent/core";
import { bufferView, type Graph } from "../graph/graph.ts";
import type { View } from "../graph/view.ts";
import {
  abs,
  add,
  ge,
  gt,
  le,
  lt,
  max,
  mul,
  mulAdd,
  neg,
  type Scalar,
  select,
  sub,
} from "../kernel/scalar.ts";
import { type Code, type Matrix, routine, type Vector } from "./code.ts";
import { clearTail, multiplyOut, type Reflection, reflectRows } from "./householder.ts";
import {
  type Band,
  conclude,
  deflate,
  epsilonOf,
  givens,
  normalise,
  sortWithRows,
  wilkinsonShift,
} from "./spectrum.ts";
import { flipped } from "./stacks.ts";
import { rotateRows, subtractMultiple } from "./vectors.ts";

/** The band is above the diagonal. `left` and `right` hold Uᵀ and Vᵀ, if they are wanted. */
interface Bidiagonal extends Band {
  readonly left: readonly Matrix[];
  readonly right: readonly Matrix[];
}

export function svd(graph: Graph, operand: View, vectors: boolean): View[] {
  const { batch, rows, columns: size } = matrixShape(operand.shape);
  const work = graph.copy(flipped(operand));
  return routine(graph, "svd", batch, (code) => {
    const columns = code.matrix(work, size);
    const values = code.allocate(work.dtype, size);
    const heights = vectors ? [rows, size] : [];
    const stored = heights.map((height) => code.allocate(work.dtype, size * height));
    const bases = stored.map((storage) => code.matrix(storage, size));
    const [diagonal, coupling] = [values, code.allocate(work.dtype, size)].map((each) =>
      code.vector(each),
    );
    const form = { size, diagonal, coupling, left: bases.slice(0, 1), right: bases.slice(1) };
    const scale = normalise(code, columns);
    bidiagonalise(code, columns, form);
    const unsettled = diagonalise(code, form);
    makePositive(code, form);
    sortWithRows(code, diagonal, size, "descending", bases);
    conclude(code, diagonal, size, bases, scale, unsettled);
    const factors = stored.map((storage, at) =>
      flipped(bufferView(storage, [...batch, size, heights[at]])),
    );
    return [bufferView(values, [...batch, size]), ...factors];
  });
}

function bidiagonalise(
  code: Code,
  columns: Matrix,
  { size, diagonal, coupling, left, right }: Bidiagonal,
): void {
  const height = columns.columns;
  const normals = code.matrix(code.allocate(columns.dtype, size * size), size);
  const scratch = code.matrix(code.allocate(columns.dtype, 3 * height), 3);
  const [leftTaus, rightTaus, spare] = range(3).map((at) => scratch.row(at));
  code.for(0, size, (step) => {
    const next = code.let(add(step, 1));
    const down = clearTail(code, columns.row(step), step, height);
    reflectRows(code, columns, next, down);
    leftTaus.set(step, down.tau);
    diagonal.set(step, down.normal.at(step));
    code.if(lt(next, size), () => {
      const row = normals.row(step);
      code.for(next, size, (j) => row.set(j, columns.row(j).at(step)));
      const across = clearTail(code, row, next, size);
      rightTaus.set(step, across.tau);
      coupling.set(step, row.at(next));
      row.set(next, 1);
      mixColumns(code, columns, across, spare);
    });
  });
  coupling.set(size - 1, 0);
  for (const u of left) {
    multiplyOut(code, u, size, (step) => ({
      normal: columns.row(step),
      tau: leftTaus.at(step),
      start: step,
      end: height,
    }));
  }
  for (const v of right) {
    multiplyOut(code, v, size - 1, (step) => ({
      normal: normals.row(step),
      tau: rightTaus.at(step),
      start: add(step, 1),
      end: size,
    }));
  }
}

/** Reflects the matrix's rows, which are not contiguous, by taking multiples of Av from its columns. */
function mixColumns(
  code: Code,
  columns: Matrix,
  { normal, tau, start, end }: Reflection,
  image: Vector,
): void {
  const height = columns.columns;
  code.for(start, height, (i) => image.set(i, 0));
  code.for(start, end, (j) =>
    subtractMultiple(code, image, neg(normal.at(j)), columns.row(j), start, height),
  );
  code.for(start, end, (j) =>
    subtractMultiple(code, columns.row(j), mul(tau, normal.at(j)), image, start, height),
  );
}

/** A zero on the diagonal would stall the QR steps, so it is used to split the matrix instead. */
function diagonalise(code: Code, form: Bidiagonal): Scalar {
  const floor = epsilonOf(form.diagonal.dtype) / 2;
  return deflate(code, form, floor, (first, last) => {
    const vanished = code.let(-1);
    code.for(first, last, (k) =>
      code.set(vanished, select(le(abs(form.diagonal.at(k)), floor), k, vanished)),
    );
    code.if(ge(vanished, 0), () => clearRow(code, form, vanished, last));
    code.if(lt(vanished, 0), () => chaseBulge(code, form, first, last));
  });
}

/** Rotates what is left of a row whose diagonal entry has vanished into the rows below it. */
function clearRow(
  code: Code,
  { diagonal, coupling, left }: Bidiagonal,
  row: Scalar,
  last: Scalar,
): void {
  const bulge = code.let(coupling.at(row));
  diagonal.set(row, 0);
  coupling.set(row, 0);
  code.for(add(row, 1), add(last, 1), (k) => {
    const [c, s, radius] = givens(code, diagonal.at(k), bulge);
    diagonal.set(k, radius);
    code.set(bulge, neg(mul(s, coupling.at(k))));
    coupling.set(k, mul(c, coupling.at(k)));
    for (const u of left) rotateRows(code, u, k, row, [c, s]);
  });
}

/** One QR step. A rotation of two columns makes a bulge below the band, and one of two rows moves it on. */
function chaseBulge(code: Code, form: Bidiagonal, first: Scalar, last: Scalar): void {
  const { diagonal, coupling, left, right } = form;
  const top = diagonal.at(first);
  const lead = code.let(sub(mul(top, top), shiftFor(form, first, last)));
  const bulge = code.let(mul(top, coupling.at(first)));
  /** Clears the bulge by turning the pair (x[i], y[j]), and takes the next one out of z[k]. */
  const turn = ([x, y, z]: Vector[], [i, j, k]: Scalar[], bases: readonly Matrix[]) => {
    const [c, s, radius] = givens(code, lead, bulge);
    code.set(lead, mulAdd(c, x.at(i), mul(s, y.at(j))));
    y.set(j, sub(mul(c, y.at(j)), mul(s, x.at(i))));
    x.set(i, lead);
    code.set(bulge, mul(s, z.at(k)));
    z.set(k, mul(c, z.at(k)));
    for (const basis of bases) rotateRows(code, basis, i, k, [c, s]);
    return radius;
  };
  code.for(first, last, (k) => {
    const next = code.let(add(k, 1));
    const above = turn([diagonal, coupling, diagonal], [k, k, next], right);
    code.if(gt(k, first), () => coupling.set(sub(k, 1), above));
    diagonal.set(k, turn([coupling, diagonal, coupling], [k, next, next], left));
  });
}

/** Wilkinson's shift for the last 2×2 block of BᵀB. */
function shiftFor({ diagonal, coupling }: Bidiagonal, first: Scalar, last: Scalar): Scalar {
  const above = sub(last, 1);
  const [upper, link, lower] = [diagonal.at(above), coupling.at(above), diagonal.at(last)];
  const before = select(gt(above, first), coupling.at(max(sub(above, 1), 0)), 0);
  const squares = (x: Scalar, y: Scalar) => mulAdd(x, x, mul(y, y));
  return wilkinsonShift(squares(upper, before), mul(upper, link), squares(lower, link));
}

function makePositive(code: Code, { size, diagonal, right }: Bidiagonal): void {
  code.for(0, size, (i) => {
    for (const v of right) {
      const row = v.row(i);
      code.if(lt(diagonal.at(i), 0), () => code.for(0, size, (j) => row.set(j, neg(row.at(j)))));
    }
    diagonal.set(i, abs(diagonal.at(i)));
  });
}
