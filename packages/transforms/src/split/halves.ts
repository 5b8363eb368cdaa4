import type { Atom, Builder, Program } from "@cotangent/core";
import type { Lift, Marked } from "../lifting.ts";

/** A program cut in two. The marked results are those that the unknown half gives. */
export interface Halves extends Marked {
  /** From the known inputs to the known results, and then the residuals. */
  readonly known: Program;
  /** From the residuals and then the unknown inputs, to the unknown results. */
  readonly unknown: Program;
  readonly residuals: number;
}

/** An atom of one half or the other. The unknown half may use both. */
export interface Sided {
  readonly atom: Atom;
  readonly isUnknown: boolean;
}

export interface Cutting {
  readonly known: Builder;
  readonly unknown: Builder;
  /** Emits each of a program's equations into the half where it belongs. */
  readonly divert: (program: Program, inputs: readonly Sided[]) => Sided[];
}

export interface SplitContext extends Cutting {
  readonly lift: Lift<Halves>;
}

export function atomsOf(values: readonly Sided[]): Atom[] {
  return values.map(({ atom }) => atom);
}

export function sidesOf(values: readonly Sided[]): boolean[] {
  return values.map(({ isUnknown }) => isUnknown);
}

export function sided(atoms: readonly Atom[], isUnknown: boolean): Sided[] {
  return atoms.map((atom) => ({ atom, isUnknown }));
}
