import {
  type Atom,
  type Builder,
  buildProgram,
  literal,
  type Operation,
  range,
  stacked,
  type TensorType,
  unstacked,
} from "@cotangent/core";
import { batchContext } from "../batching/batch.ts";
import { type Batched, expand } from "../batching/batched.ts";
import type { Monomial } from "./monomial.ts";
import type { Tables } from "./tables.ts";

/** A normalised Taylor coefficient: a tensor of its own, or one `row` of a stack of them. */
export interface Coefficient {
  readonly atom: Atom;
  readonly row?: number | undefined;
}

/** A truncated power series. A coefficient that is known to be zero is absent. */
export type Series = ReadonlyMap<Monomial, Coefficient | undefined>;

/** Past this many separate pieces, rows are picked by an index vector and not by slices. */
const MAX_SLICES = 24;

/** The coefficient as a tensor of its own, with a zero spelled out. */
export function plain(
  builder: Builder,
  type: TensorType,
  coefficient: Coefficient | undefined,
): Atom {
  if (coefficient === undefined) return literal(0, type);
  const { atom, row } = coefficient;
  return row === undefined ? atom : builder.reshape(builder.sliceAxis(atom, 0, row, 1), type.shape);
}

export function rowsOf(atom: Atom): Coefficient[] {
  return range(atom.type.shape[0]).map((row) => ({ atom, row }));
}

/** Neighbouring rows of one stack, or neighbouring zeros, or one tensor. */
interface Run {
  readonly first: Coefficient | undefined;
  length: number;
}

/** The coefficients along a new first axis. Rows that are already together stay together. */
export function stack(
  builder: Builder,
  tables: Tables,
  type: TensorType,
  coefficients: readonly (Coefficient | undefined)[],
): Atom {
  const runs = runsOf(coefficients);
  const sources = new Set(runs.map(({ first }) => first?.atom));
  if (runs.length > Math.max(MAX_SLICES, 2 * sources.size))
    return pickRows(builder, tables, type, coefficients);
  return join(
    builder,
    runs.map((run) => pieceOf(builder, type, run)),
  );
}

function runsOf(coefficients: readonly (Coefficient | undefined)[]): Run[] {
  const runs: Run[] = [];
  for (const next of coefficients) {
    const run = runs.at(-1);
    if (run !== undefined && continues(run, next)) run.length++;
    else runs.push({ first: next, length: 1 });
  }
  return runs;
}

function continues({ first, length }: Run, next: Coefficient | undefined): boolean {
  if (first === undefined || next === undefined) return first === next;
  return first.atom === next.atom && first.row !== undefined && next.row === first.row + length;
}

function pieceOf(builder: Builder, type: TensorType, { first, length }: Run): Atom {
  if (first === undefined) return literal(0, stacked(type, length));
  if (first.row === undefined) return builder.reshape(first.atom, [1, ...type.shape]);
  return builder.sliceAxis(first.atom, 0, first.row, length);
}

function join(builder: Builder, pieces: readonly Atom[]): Atom {
  return pieces.length === 1 ? pieces[0] : builder.concatenate(pieces, 0);
}

function pickRows(
  builder: Builder,
  tables: Tables,
  type: TensorType,
  coefficients: readonly (Coefficient | undefined)[],
): Atom {
  const starts = new Map<Atom | undefined, number>();
  const pieces: Atom[] = [];
  let end = 0;
  const rows = coefficients.map((each) => {
    if (!starts.has(each?.atom)) {
      const piece =
        each?.row === undefined ? pieceOf(builder, type, { first: each, length: 1 }) : each.atom;
      starts.set(each?.atom, end);
      pieces.push(piece);
      end += piece.type.shape[0];
    }
    return (starts.get(each?.atom) as number) + (each?.row ?? 0);
  });
  return takeRows(builder, join(builder, pieces), tables.vector(rows));
}

/** The rows of a tensor that an `int32` vector names. */
export function takeRows(builder: Builder, atom: Atom, rows: Atom): Atom {
  return builder.gather(
    atom,
    builder.broadcast(rows, atom.type.shape.with(0, rows.type.shape[0]), [0]),
    0,
  );
}

/** Applies an operation to each of so many rows of the operands that are stacks, all at once. */
export function overRows(
  builder: Builder,
  operation: Operation,
  rows: number,
  operands: readonly Batched[],
): Atom {
  const types = operands.map(({ atom, isBatched }) =>
    isBatched ? unstacked(atom.type) : atom.type,
  );
  const program = buildProgram(types, (inner, inputs) => inner.emit(operation, inputs));
  const context = batchContext(builder, rows);
  return expand(context, context.push(program, operands)[0]);
}

/** Between a derivative and its normalised coefficient. No factor is too large for a `float32`. */
export function factorialsOf({ exponents }: Monomial): number[] {
  const factors = [1];
  for (const integer of exponents.flatMap((exponent) => range(exponent + 1).slice(2))) {
    if (factors[0] * integer > 2 ** 100) factors.unshift(integer);
    else factors[0] *= integer;
  }
  return factors;
}

/** A division, or the quicker multiplication where that is exact. */
export function divideBy(builder: Builder, atom: Atom, divisor: number): Atom {
  return Number.isInteger(Math.log2(divisor))
    ? builder.mul(atom, 1 / divisor)
    : builder.div(atom, divisor);
}
