// The symmetric eigenproblem: reflections make the matrix tridiagonal, and implicit QR steps with
// Wilkinson's shift make that diagonal.

import { matrixShape } from "@cotangent/core";
import { bufferView, type Graph } from "../graph/graph.ts";
import type { View } from "../graph/view.ts";
import { add, gt, mul, mulAdd, type Scalar, sub } from "../kernel/scalar.ts";
import { type Code, type Matrix, routine } from "./code.ts";
import { clearTail, multiplyOut } from "./householder.ts";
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
import { flipped, joinTriangles } from "./stacks.ts";
import { dot, rotateRows, subtractMultiple } from "./vectors.ts";

interface Tridiagonal extends Band {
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
    const unsettled = deflate(code, form, epsilonOf(a.dtype) ** 2, (first, last) =>
      chaseBulge(code, form, first, last),
    );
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
      code.replace({ vectors: [row, v, w], start, end: size }, (entry, vj, wj) => [
        sub(entry, add(mul(vi, wj), mul(wi, vj))),
      ]);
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

/** One QR step on rows `first` to `last`. Each rotation pushes the bulge it makes down a row. */
function chaseBulge(code: Code, form: Tridiagonal, first: Scalar, last: Scalar): void {
  const { diagonal, coupling, bases } = form;
  const above = sub(last, 1);
  const shift = wilkinsonShift(diagonal.at(above), coupling.at(above), diagonal.at(last));
  const lead = code.let(sub(diagonal.at(first), shift));
  const bulge = code.let(coupling.at(first));
  code.for(first, last, (k) => {
    const next = code.let(add(k, 1));
    const [c, s, radius] = givens(code, lead, bulge);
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
