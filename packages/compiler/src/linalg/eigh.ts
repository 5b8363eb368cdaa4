// The symmetric eigenproblem: reflections make the matrix tridiagonal, and implicit QR steps with
// Wilkinson's shift make that diagonal.

import { matrixShape } from "@cotangent/core";
import { bufferView, type Graph } from "../graph/graph.ts";
import type { View } from "../graph/view.ts";
import {
  abs,
  add,
  and,
  copySign,
  div,
  eq,
  gt,
  max,
  mul,
  mulAdd,
  type Scalar,
  select,
  sub,
} from "../kernel/scalar.ts";
import { type Code, type Matrix, routine, type Vector } from "./code.ts";
import { clearTail, multiplyOut } from "./householder.ts";
import { conclude, epsilonOf, hypotenuse, normalise, sortWithRows } from "./spectrum.ts";
import { flipped, joinTriangles } from "./stacks.ts";
import { dot, rotateRows, subtractMultiple } from "./vectors.ts";

/** An eigenvalue takes about two. */
const MAX_STEPS_PER_VALUE = 30;

interface Tridiagonal {
  readonly size: number;
  readonly diagonal: Vector;
  /** Entry k joins rows k and k + 1. The last is zero. */
  readonly coupling: Vector;
  /** The basis in which the matrix has this form, as rows, if it is wanted. */
  readonly bases: readonly Matrix[];
}

export function eigh(graph: Graph, operand: View, vectors: boolean): View[] {
  const { batch, rows: size } = matrixShape(operand.shape);
  const work = graph.copy(joinTriangles(graph, flipped(operand), operand));
  return routine(graph, "eigh", batch, (code) => {
    const a = code.matrix(work, size);
    const values = code.allocate(a.dtype, size);
    const stored = vectors ? [code.allocate(a.dtype, size * size)] : [];
    const bases = stored.map((storage) => code.matrix(storage, size));
    const diagonal = code.vector(values);
    const form = { size, diagonal, coupling: code.vector(code.allocate(a.dtype, size)), bases };
    const scale = normalise(code, a);
    tridiagonalise(code, a, form);
    const unsettled = diagonalise(code, form);
    sortWithRows(code, diagonal, size, "ascending", bases);
    conclude(code, diagonal, size, bases, scale, unsettled);
    const columns = stored.map((storage) => flipped(bufferView(storage, operand.shape)));
    return [bufferView(values, [...batch, size]), ...columns];
  });
}

function tridiagonalise(
  code: Code,
  a: Matrix,
  { size, diagonal, coupling, bases }: Tridiagonal,
): void {
  const [taus, w] = [size, size].map((length) => code.vector(code.allocate(a.dtype, length)));
  code.for(0, size - 1, (step) => {
    const [v, start] = [a.row(step), code.let(add(step, 1))];
    const { tau } = clearTail(code, v, start, size);
    taus.set(step, tau);
    coupling.set(step, v.at(start));
    v.set(start, 1);
    // Reflecting both sides takes vwᵀ + wvᵀ from A, where w = p − ½τ(p·v)v and p = τAv.
    code.for(start, size, (i) => w.set(i, mul(tau, dot(code, a.row(i), v, start, size))));
    subtractMultiple(code, w, mul(mul(tau, 0.5), dot(code, w, v, start, size)), v, start, size);
    code.for(start, size, (i) => {
      const [row, vi, wi] = [a.row(i), code.let(v.at(i)), code.let(w.at(i))];
      code.for(start, size, (j) =>
        row.set(j, sub(row.at(j), add(mul(vi, w.at(j)), mul(wi, v.at(j))))),
      );
    });
  });
  coupling.set(size - 1, 0);
  code.for(0, size, (i) => diagonal.set(i, a.row(i).at(i)));
  for (const basis of bases) {
    multiplyOut(code, basis, size - 1, (step) => ({
      normal: a.row(step),
      tau: taus.at(step),
      start: add(step, 1),
      end: size,
    }));
  }
}

/** Works on the last block that is still coupled, until none is. Returns whether it gave up. */
function diagonalise(code: Code, form: Tridiagonal): Scalar {
  const { size, diagonal, coupling } = form;
  const epsilon = epsilonOf(diagonal.dtype);
  const joinsPrevious = (row: Scalar) => {
    const above = max(sub(row, 1), 0);
    const beside = add(abs(diagonal.at(above)), abs(diagonal.at(row)));
    return and(gt(row, 0), gt(abs(coupling.at(above)), mulAdd(beside, epsilon / 2, epsilon ** 2)));
  };
  const [last, budget] = [code.let(size - 1), code.let(MAX_STEPS_PER_VALUE * size)];
  code.while(and(gt(last, 0), gt(budget, 0)), () => {
    const first = code.let(last);
    code.while(joinsPrevious(first), () => code.set(first, sub(first, 1)));
    code.if(gt(first, 0), () => coupling.set(sub(first, 1), 0));
    code.if(gt(last, first), () => {
      chaseBulge(code, form, first, last);
      code.set(budget, sub(budget, 1));
    });
    code.if(eq(first, last), () => code.set(last, sub(last, 1)));
  });
  return gt(last, 0);
}

/** One QR step on rows `first` to `last`. Each rotation pushes the bulge it makes down a row. */
function chaseBulge(code: Code, form: Tridiagonal, first: Scalar, last: Scalar): void {
  const { diagonal, coupling, bases } = form;
  const lead = code.let(sub(diagonal.at(first), wilkinsonShift(form, last)));
  const bulge = code.let(coupling.at(first));
  code.for(first, last, (k) => {
    const next = code.let(add(k, 1));
    const radius = code.let(hypotenuse(lead, bulge));
    const c = code.let(select(eq(radius, 0), 1, div(lead, radius)));
    const s = code.let(select(eq(radius, 0), 0, div(bulge, radius)));
    code.if(gt(k, first), () => coupling.set(sub(k, 1), radius));
    const gap = sub(diagonal.at(next), diagonal.at(k));
    const turn = code.let(mulAdd(s, gap, mul(mul(c, 2), coupling.at(k))));
    diagonal.set(k, mulAdd(s, turn, diagonal.at(k)));
    diagonal.set(next, sub(diagonal.at(next), mul(s, turn)));
    code.set(lead, sub(mul(c, turn), coupling.at(k)));
    coupling.set(k, lead);
    code.set(bulge, mul(s, coupling.at(next)));
    coupling.set(next, mul(c, coupling.at(next)));
    for (const basis of bases) rotateRows(code, basis, k, next, [c, s]);
  });
}

/** The eigenvalue of the last 2×2 block that is nearer to its last entry. */
function wilkinsonShift({ diagonal, coupling }: Tridiagonal, last: Scalar): Scalar {
  const link = coupling.at(sub(last, 1));
  const half = mul(sub(diagonal.at(sub(last, 1)), diagonal.at(last)), 0.5);
  const reach = add(half, copySign(hypotenuse(half, link), half));
  return sub(diagonal.at(last), mul(link, div(link, reach)));
}
