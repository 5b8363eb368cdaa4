import { type DType, type Shape, sizeOf } from "@cotangent/core";
import type { Graph } from "../graph/graph.ts";
import { rowMajor } from "../kernel/affine.ts";
import { type Access, type Buffer, buffer } from "../kernel/memory.ts";
import type { Statement, Sweep } from "../kernel/plan.ts";
import {
  add,
  constant,
  gather,
  ge,
  index,
  lt,
  mul,
  type Scalar,
  sub,
  type Term,
} from "../kernel/scalar.ts";

export type Local = Scalar & { readonly kind: "local" };

/** Elements in memory. A scalar from `at` reads them when its statement runs, not before. */
export interface Vector {
  readonly dtype: DType;
  /** Whether it is contiguous, and long enough to repay vector instructions. */
  readonly suitsLanes: boolean;
  at(position: Term): Scalar;
  set(position: Term, value: Term): void;
}

export interface Matrix {
  readonly dtype: DType;
  readonly rows: number;
  readonly columns: number;
  row(position: Term): Vector;
}

const MIN_SWEPT_LENGTH = 16;

/** Where a sweep runs. Any two of its vectors are the same or do not overlap. */
export interface Span {
  readonly vectors: readonly Vector[];
  readonly start: Term;
  readonly end: Term;
}

/** Writes the statements of a routine. In callers, JavaScript runs now and `code.…` runs later. */
export class Code {
  readonly domain: Shape;
  readonly locals: DType[] = [];
  readonly written: Set<Buffer> = new Set();
  statements: Statement[] = [];

  constructor(domain: Shape) {
    this.domain = domain;
  }

  /** A new variable that holds the value as it is at this point. A number is an `int32`. */
  let(value: Term): Local {
    const { dtype } = scalarOf(value, "int32");
    const local: Local = { kind: "local", dtype, id: this.locals.push(dtype) - 1 };
    this.set(local, value);
    return local;
  }

  set(local: Local, value: Term): void {
    this.statements.push({ kind: "assign", local: local.id, value: scalarOf(value, local.dtype) });
  }

  if(condition: Scalar, body: () => void): void {
    this.statements.push({ kind: "if", condition, body: this.#inside(body) });
  }

  while(condition: Scalar, body: () => void): void {
    this.statements.push({ kind: "while", condition, body: this.#inside(body) });
  }

  /** Counts from `start` up to, but not including, `end`. */
  for(start: Term, end: Term, body: (counter: Scalar) => void): void {
    this.#count(this.let(start), end, body);
  }

  /** At each position, replaces the elements of the first few vectors with a function of them all. */
  replace(span: Span, next: (...elements: Scalar[]) => readonly Scalar[]): void {
    this.#sweep(span, undefined, (elements, at) => {
      const values = next(...elements).map((value) => this.let(value));
      for (const [each, value] of values.entries()) span.vectors[each].set(at, value);
    });
  }

  /** Adds up a term for each position, in any order. `plus` adds one to the total. */
  sum(span: Span, plus: (total: Scalar, ...elements: Scalar[]) => Scalar): Local {
    const total = this.let(constant(0, span.vectors[0].dtype));
    this.#sweep(span, total, (elements) => this.set(total, plus(total, ...elements)));
    return total;
  }

  /** Counts from `end` − 1 down to 0. */
  backwards(end: number, body: (counter: Scalar) => void): void {
    const counter = this.let(end - 1);
    this.while(ge(counter, 0), () => {
      body(counter);
      this.set(counter, sub(counter, 1));
    });
  }

  /** Memory with room for `size` elements at each point. */
  allocate(dtype: DType, size: number): Buffer {
    return buffer(dtype, sizeOf(this.domain) * size);
  }

  /** This point's equal share of a buffer. */
  vector(storage: Buffer): Vector {
    return this.matrix(storage, 1).row(0);
  }

  /** This point's equal share of a buffer, as so many rows. */
  matrix(storage: Buffer, rows: number): Matrix {
    const columns = storage.size / sizeOf(this.domain) / rows;
    return this.strided(rowMajor(storage, [...this.domain, rows, columns]), rows, columns);
  }

  /** The matrix at this point of an access over the domain's axes and two more. */
  strided(
    { buffer: storage, offset, strides, shift }: Access,
    rows: number,
    columns: number,
  ): Matrix {
    const [down, across] = strides.slice(-2);
    const fixed = index({ offset, strides: strides.slice(0, -2) });
    const moving = shift && mul(gather(shift.counter, constant(0, "int32")), shift.stride);
    const origin = this.let(moving ? add(fixed, moving) : fixed);
    const row = (position: Term) =>
      this.#elements(storage, this.let(advance(origin, position, down)), across, columns);
    return { dtype: storage.dtype, rows, columns, row };
  }

  #elements(storage: Buffer, start: Scalar, stride: number, length: number): Vector {
    return {
      dtype: storage.dtype,
      suitsLanes: stride === 1 && length >= MIN_SWEPT_LENGTH,
      at: (position) => gather(storage, advance(start, position, stride)),
      set: (position, value) => {
        this.written.add(storage);
        this.statements.push({
          kind: "write",
          buffer: storage,
          position: advance(start, position, stride),
          value: scalarOf(value, storage.dtype),
        });
      },
    };
  }

  #sweep(
    { vectors, start, end }: Span,
    sum: Local | undefined,
    body: (elements: Scalar[], at: Scalar) => void,
  ): void {
    const counter = this.let(start);
    const sweep = vectors.every(({ suitsLanes }) => suitsLanes)
      ? { counter: counter.id, end: scalarOf(end, "int32"), sum: sum?.id }
      : undefined;
    this.#count(
      counter,
      end,
      (at) =>
        body(
          vectors.map((each) => each.at(at)),
          at,
        ),
      sweep,
    );
  }

  #count(counter: Local, end: Term, pass: (counter: Scalar) => void, sweep?: Sweep): void {
    const body = this.#inside(() => {
      pass(counter);
      this.set(counter, add(counter, 1));
    });
    this.statements.push({ kind: "while", condition: lt(counter, end), body, sweep });
  }

  #inside(write: () => void): Statement[] {
    const [outer, inner] = [this.statements, []];
    this.statements = inner;
    write();
    this.statements = outer;
    return inner;
  }
}

/** Adds to the graph the routine that `write` spells out, and passes on what that returns. */
export function routine<Result>(
  graph: Graph,
  name: string,
  domain: Shape,
  write: (code: Code) => Result,
): Result {
  const code = new Code(domain);
  const result = write(code);
  const { locals, statements: body, written } = code;
  graph.fixed([{ kind: "routine", name, domain, locals, body }], [...written]);
  return result;
}

function scalarOf(term: Term, dtype: DType): Scalar {
  return typeof term === "number" ? constant(term, dtype) : term;
}

function advance(start: Scalar, count: Term, stride: number): Scalar {
  if (typeof count === "number") return add(start, count * stride);
  return add(start, stride === 1 ? count : mul(count, stride));
}
