import {
  type Atom,
  type Builder,
  CotangentError,
  divide,
  type ElementType,
  type HostValue,
  type Literal,
  literal,
  type Program,
  sizeOf,
  typesOf,
} from "@cotangent/core";
import { batchContext } from "../batching/batch.ts";
import { allBatched, expand } from "../batching/batched.ts";
import {
  derivativeElement,
  emitPullback,
  forwardProgram,
  linearise,
  type Problem,
  resultTypes,
} from "../differentiate.ts";
import { optimise } from "../optimise.ts";
import { runPass } from "../pass.ts";
import { keepResults } from "../prune.ts";
import { bestThreshold, type Compression, compress } from "./colouring.ts";
import { findPattern, lengthOf, type Pattern, rowsOfEntries, transposePattern } from "./pattern.ts";

/** A Jacobian's pattern, and the program that gives its entries from `tables` and the problem's inputs. */
export interface Recovery {
  readonly pattern: Pattern;
  readonly program: Program;
  readonly tables: readonly HostValue[];
}

/** Each program maps the problem's inputs and a vector to the Jacobian's product with it. */
interface Sweeps {
  readonly pattern: Pattern;
  readonly compression: Compression;
  readonly forward?: Program | undefined;
  readonly backward?: Program | undefined;
}

type Constants = readonly (HostValue | Literal | undefined)[];

export function recoverJacobian(problem: Problem, constants: Constants): Recovery {
  const { pattern, compression, forward, backward } = chooseSweeps(problem, constants);
  const { columns, rows } = compression;
  const tables = [columns.colours, rows.colours, placesOfEntries(pattern, compression)].map(
    vectorOf,
  );
  const element = derivativeElement(problem);
  const program = runPass(
    "sparse",
    typesOf([...tables, ...problem.program.inputs]),
    (builder, atoms) => {
      const [[columnColours, rowColours, places], inputs] = divide<Atom>(atoms, tables.length);
      if (pattern.indices.length === 0) return [literal(0, { shape: [0], element })];
      const products = [
        columns.count > 0 && forward
          ? sweep(builder, forward, inputs, columnColours, columns.count, element)
          : [],
        rows.count > 0 && backward
          ? sweep(builder, backward, inputs, rowColours, rows.count, element)
          : [],
      ].flat();
      return [builder.gather(join(builder, products, 0), places, 0)];
    },
  );
  return { pattern, program, tables };
}

/** Both modes where the function allows both, and else the one that it does. */
function chooseSweeps(problem: Problem, constants: Constants): Sweeps {
  const patternOf = (program: Program) => findPattern(problem.name, optimise(program), constants);
  const forward = ifDifferentiable(() => pushforward(problem));
  if (forward === undefined) {
    const backward = pullback(problem);
    const pattern = transposePattern(patternOf(backward));
    return { pattern, compression: compress(pattern, 0), backward };
  }
  const pattern = patternOf(forward);
  const compression = compress(pattern, bestThreshold(pattern));
  if (compression.rows.count === 0) return { pattern, compression, forward };
  const backward = ifDifferentiable(() => pullback(problem));
  return {
    pattern,
    compression: backward ? compression : compress(pattern, Infinity),
    forward,
    backward,
  };
}

function ifDifferentiable(make: () => Program): Program | undefined {
  try {
    return make();
  } catch (error) {
    const isRefusal =
      error instanceof CotangentError && ["not-differentiable", "not-linear"].includes(error.code);
    if (isRefusal) return undefined;
    throw error;
  }
}

function pushforward(problem: Problem): Program {
  const program = forwardProgram(problem);
  return keepResults(
    program,
    program.outputs.map((_, at) => at >= problem.program.outputs.length),
  );
}

function pullback(problem: Problem): Program {
  const { inputs, outputs } = problem.program;
  const halves = linearise(problem);
  return runPass("transpose", [...typesOf(inputs), ...resultTypes(problem)], (builder, atoms) => {
    const [primals, cotangents] = divide<Atom>(atoms, inputs.length);
    const residuals = builder.inline(halves.known, primals).slice(outputs.length);
    return emitPullback(builder, halves, residuals, cotangents);
  });
}

/** The products with the sum of the basis vectors of each colour, one after another in a vector. */
function sweep(
  builder: Builder,
  program: Program,
  inputs: readonly Atom[],
  colours: Atom,
  count: number,
  element: ElementType,
): Atom {
  let end = 0;
  const seeds = typesOf(program.inputs.slice(inputs.length)).map((type) => {
    const size = sizeOf(type.shape);
    const own = builder.broadcast(builder.sliceAxis(colours, 0, end, size), [count, size], [1]);
    const isSeeded = builder.apply("equal", own, builder.iota([count, size], 0));
    end += size;
    return builder.reshape(builder.convert(isSeeded, type.element), [count, ...type.shape]);
  });
  const context = batchContext(builder, count);
  const pieces = context
    .push(program, [...inputs.map((atom) => ({ atom, isBatched: false })), ...allBatched(seeds)])
    .map((piece) => builder.convert(expand(context, piece), element))
    .map((piece) => builder.reshape(piece, [count, sizeOf(piece.type.shape) / count]));
  const products = join(builder, pieces, 1);
  return builder.reshape(products, [sizeOf(products.type.shape)]);
}

/** Where each entry is among the forward products, followed by the backward ones. */
function placesOfEntries(pattern: Pattern, { threshold, columns, rows }: Compression): Int32Array {
  return rowsOfEntries(pattern).map((row, entry) => {
    const column = pattern.indices[entry];
    return lengthOf(pattern, row) <= threshold
      ? columns.colours[column] * pattern.rows + row
      : columns.count * pattern.rows + rows.colours[row] * pattern.columns + column;
  });
}

function join(builder: Builder, pieces: readonly Atom[], axis: number): Atom {
  return pieces.length === 1 ? pieces[0] : builder.concatenate(pieces, axis);
}

export function vectorOf(data: Int32Array): HostValue {
  return { kind: "host", type: { shape: [data.length], element: "int32" }, data };
}
