// Factorisations by reflections and by Jacobi's rotations, which are slow but short and accurate.

import { pick, range } from "../../ir/shape.ts";
import { identity, inner, largest, lengthOf, type Matrix, tabulate, transposed } from "./matrix.ts";

/** Jacobi's methods converge quadratically, in about ten sweeps. */
const MAX_SWEEPS = 100;
/** Beside entries of size 1, this cannot matter, and its square does not underflow. */
const NEGLIGIBLE = 1e-100;

export function qr(a: Matrix, complete: boolean): [q: Matrix, r: Matrix] {
  const columns = transposed(a);
  const count = Math.min(a.length, columns.length);
  const normals = range(count).map((step) => {
    const normal = normalFor(columns[step].slice(step));
    for (const column of columns.slice(step)) reflect(column, normal);
    return normal;
  });
  const basis = identity(complete ? a.length : count, a.length);
  for (const normal of normals.reverse()) for (const column of basis) reflect(column, normal);
  const r = tabulate(basis.length, columns.length, (i, j) => (i <= j ? columns[j][i] : 0));
  return [transposed(basis), r];
}

/** The unit normal of the mirror that takes `x` to its first axis. Empty if it is there already. */
function normalFor(x: number[]): number[] {
  if (x.slice(1).every((entry) => entry === 0)) return [];
  const peak = largest(x);
  const normal = x.map((entry) => entry / peak);
  normal[0] += (x[0] < 0 || Object.is(x[0], -0) ? -1 : 1) * lengthOf(normal);
  const length = lengthOf(normal);
  return normal.map((entry) => entry / length);
}

/** Reflects as many of the last entries as the normal has. */
function reflect(x: number[], normal: number[]): void {
  const start = x.length - normal.length;
  const along = 2 * inner(normal, x.slice(start));
  for (const [at, entry] of normal.entries()) x[start + at] -= along * entry;
}

export function eigh(lower: Matrix): [values: number[], vectors: Matrix] {
  const size = lower.length;
  const [a, scale] = normalised(
    tabulate(size, size, (i, j) => lower[Math.max(i, j)][Math.min(i, j)]),
  );
  const vectors = identity(size);
  const settled = sweep(size, (p, q) => {
    const [first, second, coupling] = [a[p][p], a[q][q], a[p][q]];
    const noise = Number.EPSILON * Math.sqrt(Math.abs(first * second)) + NEGLIGIBLE;
    if (!(Math.abs(coupling) > noise)) return false;
    const tangent = jacobiTangent(first, second, coupling);
    for (const rows of [a, vectors]) rotate(rows[p], rows[q], tangent);
    [a[p][p], a[q][q]] = [first - tangent * coupling, second + tangent * coupling];
    [a[p][q], a[q][p]] = [0, 0];
    for (const [k, row] of a.entries()) [row[p], row[q]] = [a[p][k], a[q][k]];
    return true;
  });
  if (!settled || Number.isNaN(scale)) return [unknown(1, size)[0], unknown(size, size)];
  const order = range(size).sort((p, q) => a[p][p] - a[q][q]);
  return [order.map((at) => a[at][at] * scale), transposed(pick(vectors, order))];
}

/** Rotates pairs of columns until all are orthogonal. Their lengths are then the singular values. */
export function svd(a: Matrix): [values: number[], u: Matrix, v: Matrix] {
  const [columns, scale] = normalised(transposed(a));
  const size = columns.length;
  const right = identity(size);
  const settled = sweep(size, (p, q) => {
    const [x, y] = [columns[p], columns[q]];
    const [first, second, coupling] = [inner(x, x), inner(y, y), inner(x, y)];
    const noise = Number.EPSILON * Math.sqrt(4 * a.length * first * second);
    if (!(Math.abs(coupling) > noise) || Math.min(first, second) < NEGLIGIBLE) return false;
    const tangent = jacobiTangent(first, second, coupling);
    for (const rows of [columns, right]) rotate(rows[p], rows[q], tangent);
    return true;
  });
  if (!settled || Number.isNaN(scale)) {
    return [unknown(1, size)[0], unknown(a.length, size), unknown(size, size)];
  }
  const lengths = columns.map(lengthOf);
  const order = range(size).sort((p, q) => lengths[q] - lengths[p]);
  // Unlike a division by the lengths, this gives a direction to the columns that vanished.
  const [q, r] = qr(transposed(pick(columns, order)), false);
  const u = q.map((row) => row.map((entry, at) => (r[at][at] < 0 ? -entry : entry)));
  return [order.map((at) => lengths[at] * scale), u, transposed(pick(right, order))];
}

/** The matrix over a power of two near its largest entry, and that power: NaN if there is none. */
function normalised(a: Matrix): [Matrix, number] {
  const peak = largest(a.map(largest));
  const power = peak === 0 ? 1 : 2 ** Math.min(Math.floor(Math.log2(peak)), 1023);
  const scale = Number.isFinite(peak) ? power : Number.NaN;
  return [a.map((row) => row.map((entry) => entry / scale)), scale];
}

function unknown(rows: number, columns: number): Matrix {
  return tabulate(rows, columns, () => Number.NaN);
}

/** Visits every pair until no visit changes anything, and says whether that happened. */
function sweep(size: number, visit: (p: number, q: number) => boolean): boolean {
  for (let count = 0; count < MAX_SWEEPS; count++) {
    let changed = false;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) changed = visit(p, q) || changed;
    }
    if (!changed) return true;
  }
  return false;
}

/** The tangent of the smaller angle that makes [[first, coupling], [coupling, second]] diagonal. */
function jacobiTangent(first: number, second: number, coupling: number): number {
  const cotangent = (second - first) / (2 * coupling);
  return (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.hypot(1, cotangent));
}

function rotate(x: number[], y: number[], tangent: number): void {
  const cosine = 1 / Math.hypot(1, tangent);
  for (const [at, entry] of x.entries()) {
    x[at] = cosine * (entry - tangent * y[at]);
    y[at] = cosine * (y[at] + tangent * entry);
  }
}
