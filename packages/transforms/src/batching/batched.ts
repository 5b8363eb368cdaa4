import { type Atom, type Builder, type Operation, type Program, range } from "@cotangent/core";
import type { Lift, Marked, Marks } from "../lifting.ts";

/** A value that either has the batch axis, always in front, or is the same for the whole batch. */
export interface Batched {
  readonly atom: Atom;
  readonly isBatched: boolean;
}

export interface BatchedProgram extends Marked {
  readonly program: Program;
}

export interface BatchContext {
  readonly builder: Builder;
  readonly size: number;
  /** Emits a program's equations for the whole batch. */
  readonly push: (program: Program, inputs: readonly Batched[]) => Batched[];
  readonly lift: Lift<BatchedProgram>;
  /** The same batch, in another program. */
  readonly within: (builder: Builder) => BatchContext;
}

/** What a batching rule gets after its operation. At least one operand has the batch axis. */
export type Batching = [context: BatchContext, inputs: readonly Batched[]];

export function marksOf(values: readonly Batched[]): boolean[] {
  return values.map(({ isBatched }) => isBatched);
}

export function withMarks(atoms: readonly Atom[], marks: Marks): Batched[] {
  return atoms.map((atom, at) => ({ atom, isBatched: marks[at] }));
}

export function allBatched(atoms: readonly Atom[]): Batched[] {
  return atoms.map((atom) => ({ atom, isBatched: true }));
}

/** The value with a batch axis, repeated along it if it had none. */
export function expand(
  { builder, size }: Pick<BatchContext, "builder" | "size">,
  { atom, isBatched }: Batched,
): Atom {
  const { shape } = atom.type;
  return isBatched ? atom : builder.broadcast(atom, [size, ...shape], shifted(range(shape.length)));
}

/** The atoms, with a batch axis on each of the marked ones. */
export function expandMarked(
  context: BatchContext,
  values: readonly Batched[],
  marks: Marks,
): Atom[] {
  return values.map((value, at) => (marks[at] ? expand(context, value) : value.atom));
}

export function shifted(axes: readonly number[]): number[] {
  return axes.map((axis) => axis + 1);
}

/** The rule of an operation that treats leading axes alike, whatever their number. */
export function leading(operation: Operation, ...[context, inputs]: Batching): Batched[] {
  return allBatched(
    context.builder.emit(
      operation,
      inputs.map((input) => expand(context, input)),
    ),
  );
}
