// Sums of products over labelled axes: what matmul, dot and einsum have in common.

import { fail } from "../errors.ts";
import { checkSize } from "../ir/limits.ts";
import type { Atom } from "../ir/program.ts";
import { otherAxes, pick, range, stridesOf } from "../ir/shape.ts";
import { commonShape } from "./broadcasting.ts";
import { elementwise } from "./elementwise.ts";
import { mergeLast } from "./lines.ts";
import { type Labels, pairOrder, survivors } from "./pair-order.ts";
import { promote, toNumber } from "./promotion.ts";
import { type Scope, showOperands } from "./scope.ts";

interface Term {
  readonly atom: Atom;
  readonly labels: Labels;
}

/**
 * Multiplies the operands and sums over the labels that `output` lacks. The extents of one label
 * must agree, except that 1 stretches to the others. A label repeated in a list takes the diagonal.
 */
export function contract(
  scope: Scope,
  operands: readonly Atom[],
  labels: readonly Labels[],
  output: Labels,
): Atom {
  const { name, builder } = scope;
  const promoted = promote(scope, operands);
  const given = promoted.map((atom, at) => ({ atom: toNumber(scope, atom), labels: labels[at] }));
  const extents = extentsOf(given);
  checkSize(name, pick(extents, output));
  let terms = given.map((term) => takeDiagonals(scope, dropStretched(scope, term, extents)));
  terms = terms.map((term, at) =>
    sumOut(scope, term, [...labelsOf(terms.toSpliced(at, 1)), output]),
  );
  for (const [first, second] of pairOrder(labelsOf(terms), output, extents)) {
    const rest = terms.filter((_, at) => at !== first && at !== second);
    const [left, right] = [terms[first], terms[second]];
    const kept =
      rest.length === 0
        ? output
        : survivors(left.labels, right.labels, [...labelsOf(rest), output]);
    terms = [...rest, multiplyPair(scope, left, right, kept)];
  }
  const [last] = terms;
  const permutation = output.map((label) => last.labels.indexOf(label));
  return builder.convert(builder.transpose(last.atom, permutation), promoted[0].type.element);
}

function labelsOf(terms: readonly Term[]): Labels[] {
  return terms.map(({ labels }) => labels);
}

function extentsOf(terms: readonly Term[]): number[] {
  const extents: number[] = [];
  for (const { atom, labels } of terms) {
    for (const [axis, label] of labels.entries()) {
      if ((extents[label] ?? 1) === 1) extents[label] = atom.type.shape[axis];
    }
  }
  return extents;
}

/** An axis that would be stretched is dropped instead, so a shared matrix stays one matrix. */
function dropStretched({ builder }: Scope, { atom, labels }: Term, extents: Labels): Term {
  const { shape } = atom.type;
  const kept = range(shape.length).filter((axis) => shape[axis] === extents[labels[axis]]);
  return { atom: builder.reshape(atom, pick(shape, kept)), labels: pick(labels, kept) };
}

/** A diagonal is a strided slice of its axes, flattened. No mask multiplies a NaN into it. */
function takeDiagonals(scope: Scope, term: Term): Term {
  const { builder } = scope;
  const { atom, labels } = term;
  const repeated = labels.find((label, axis) => labels.indexOf(label) !== axis);
  if (repeated === undefined) return term;
  const { shape } = atom.type;
  const axes = range(shape.length).filter((axis) => labels[axis] === repeated);
  const others = otherAxes(shape.length, axes);
  const cube = pick(shape, axes);
  const flat = mergeLast(builder, atom, axes);
  const step = stridesOf(cube).reduce((total, stride) => total + stride);
  return takeDiagonals(scope, {
    atom: builder.sliceAxis(flat, others.length, 0, cube[0], step),
    labels: [...pick(labels, others), repeated],
  });
}

/** Sums over the labels that no other list has. */
function sumOut({ builder }: Scope, { atom, labels }: Term, others: readonly Labels[]): Term {
  const kept = survivors(labels, [], others);
  const summed = range(labels.length).filter((axis) => !kept.includes(labels[axis]));
  return { atom: builder.reduce("add", atom, summed), labels: kept };
}

function multiplyPair({ builder }: Scope, left: Term, right: Term, output: Labels): Term {
  const labels = { left: left.labels, right: right.labels, output };
  return { atom: builder.dot(left.atom, right.atom, labels), labels: output };
}

export function matmul(scope: Scope, left: Atom, right: Atom): Atom {
  const [first, second] = [left.type.shape, right.type.shape];
  if (first.length === 0 || second.length === 0) {
    refuse(scope, left, right, "A scalar is not a matrix: use np.multiply.");
  }
  checkDepth(scope, left, right);
  const batch =
    commonShape([first.slice(0, -2), second.slice(0, -2)]) ??
    refuse(scope, left, right, "The axes before the last two must broadcast together.");
  const [row, depth, column] = range(3).map((offset) => batch.length + offset);
  const rows = first.length > 1 ? [row] : [];
  const columns = second.length > 1 ? [column] : [];
  const labels = [
    [...range(batch.length), ...rows, depth].slice(-first.length),
    [...range(batch.length), depth, ...columns].slice(-second.length),
  ];
  return contract(scope, [left, right], labels, [...range(batch.length), ...rows, ...columns]);
}

export function dot(scope: Scope, left: Atom, right: Atom): Atom {
  const [first, second] = [left.type.shape.length, right.type.shape.length];
  if (first === 0 || second === 0) return elementwise(scope, "multiply", left, right);
  checkDepth(scope, left, right);
  const depth = first - 1;
  const free = range(second - 1).map((axis) => first + axis);
  const labels = [range(first), free.toSpliced(Math.max(second - 2, 0), 0, depth)];
  return contract(scope, [left, right], labels, [...range(depth), ...free]);
}

function checkDepth(scope: Scope, left: Atom, right: Atom): void {
  const columns = left.type.shape.at(-1);
  const rows = right.type.shape.at(-2) ?? right.type.shape[0];
  if (columns === rows) return;
  const advice = `The first has ${columns} columns and the second ${rows} rows. Is a .T missing?`;
  refuse(scope, left, right, advice);
}

function refuse({ name }: Scope, left: Atom, right: Atom, advice: string): never {
  const met = showOperands([left, right]);
  return fail("shape-mismatch", `${name}: cannot multiply ${met}. ${advice}`);
}
