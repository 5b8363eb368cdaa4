import {
  type Atom,
  type Builder,
  buildProgram,
  dtypeOf,
  type Program,
  type TensorType,
} from "@cotangent/core";
import type { Named, Type, Writer } from "./writer.ts";

export interface Context {
  readonly writer: Writer;
  /** Writes a program's equations on these values. */
  readonly write: (program: Program, inputs: readonly Named[]) => Named[];
}

/** What a rule gets after its operation. At least one result has elements. */
export type Writing = [context: Context, inputs: readonly Named[], types: readonly Type[]];

export function typeOf({ shape, element }: TensorType): Type {
  return { shape, dtype: dtypeOf(element) };
}

/** The program that `body` builds on values like these. */
export function programOn(
  inputs: readonly Named[],
  body: (builder: Builder, atoms: readonly Atom[]) => readonly Atom[],
): Program {
  return buildProgram(
    inputs.map(({ shape, dtype }) => ({ shape, element: dtype })),
    body,
  );
}

/** Writes an operation that StableHLO lacks, spelled with other primitives. */
export function spell(
  { write }: Context,
  inputs: readonly Named[],
  body: (builder: Builder, atoms: readonly Atom[]) => Atom,
): Named[] {
  return write(
    programOn(inputs, (builder, atoms) => [body(builder, atoms)]),
    inputs,
  );
}
