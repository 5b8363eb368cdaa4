import {
  type Atom,
  type Builder,
  type Equation,
  type HostValue,
  isFloat,
  literal,
  type Program,
  programOf,
  sizeOf,
  stridesOf,
  type TensorType,
  typesOf,
  type Variable,
  variable,
} from "@cotangent/core";
import { startsOf } from "../basis.ts";
import { derivativeElement, type Problem } from "../differentiate.ts";
import { isPresent, type Marks } from "../lifting.ts";
import { newBuilder } from "../pass.ts";
import { type Coefficient, divideBy, factorialsOf, plain, type Series } from "./coefficients.ts";
import { close } from "./control.ts";
import type { Monomial } from "./monomial.ts";
import { expandProgram } from "./taylor.ts";
import type { Truncation } from "./truncation.ts";

/** A program whose first inputs are these tables. */
export interface WithTables {
  readonly program: Program;
  readonly tables: readonly HostValue[];
}

/**
 * From the problem's inputs and the marked derivatives of each parameter along a path, to the
 * results and then each one's derivatives. The truncation wants the orders 1, 2, … of one variable.
 */
export function jetProgram(
  { program, parameters }: Problem,
  truncation: Truncation,
  given: readonly Marks[],
): WithTables {
  const { one, wanted, tables } = truncation;
  const builder = newBuilder();
  const inputs = typesOf(program.inputs).map(variable);
  const paths = inputs.map(({ type }, at) =>
    (given[at - inputs.length + parameters] ?? []).map((mark) =>
      mark ? variable(type) : undefined,
    ),
  );
  const series = inputs.map((atom, at) => {
    const terms = new Map<Monomial, Coefficient>([[one, { atom }]]);
    for (const [order, derivative] of paths[at].entries()) {
      if (derivative === undefined || !isFloat(atom.type.element)) continue;
      const factors = factorialsOf(wanted[order]);
      terms.set(wanted[order], {
        atom: factors.reduce<Atom>((x, factor) => divideBy(builder, x, factor), derivative),
      });
    }
    return terms;
  });
  const results = expandProgram(truncation, builder, program, series, wanted);
  const read = (at: number, monomial: Monomial) =>
    derivativeOf(builder, program.outputs[at].type, results[at], monomial);
  const outputs = [
    ...results.map((_, at) => read(at, one)),
    ...results.flatMap((_, at) => wanted.map((monomial) => read(at, monomial))),
  ];
  return {
    program: close(tables, builder, [...inputs, ...paths.flat().filter(isPresent)], outputs),
    tables: tables.values,
  };
}

/** From the problem's inputs to each wanted derivative of every result, by the parameters' entries. */
export function partialsProgram(problem: Problem, truncation: Truncation): WithTables {
  const { program } = problem;
  const { one, wanted, monomials, tables } = truncation;
  const builder = newBuilder();
  const inputs = typesOf(program.inputs).map(variable);
  const [firsts, element] = [firstEntries(problem), derivativeElement(problem)];
  const coordinates = monomials.filter(({ degree }) => degree === 1);
  const seeded = (atom: Atom, first: number | undefined): Series => {
    const series = new Map<Monomial, Coefficient>([[one, { atom }]]);
    for (const monomial of first === undefined ? [] : coordinates) {
      const position = monomial.variable - (first as number);
      if (position >= 0 && position < sizeOf(atom.type.shape))
        series.set(monomial, { atom: oneHot(builder, atom.type, position) });
    }
    return series;
  };
  // An entry that the function picks out becomes an input, so the other entries' zeros stay symbolic.
  const picks = program.equations.filter((equation) => pickedEntry(equation, firsts) !== undefined);
  const picked = new Set(picks);
  const opened = programOf(
    [...program.inputs, ...picks.map(({ outputs }) => outputs[0])],
    program.equations.filter((equation) => !picked.has(equation)),
    program.outputs,
  );
  const series = [
    ...inputs.map((atom, at) => seeded(atom, firsts.get(program.inputs[at]))),
    ...picks.map((pick) => {
      const source = inputs[program.inputs.indexOf(pick.inputs[0] as Variable)];
      return seeded(builder.single(pick.operation, source), pickedEntry(pick, firsts));
    }),
  ];
  const results = expandProgram(truncation, builder, opened, series, wanted);
  const outputs = wanted.flatMap((monomial) =>
    results.map((result, at) => derivativeOf(builder, program.outputs[at].type, result, monomial)),
  );
  return {
    program: close(
      tables,
      builder,
      inputs,
      outputs.map((atom) => builder.convert(atom, element)),
    ),
    tables: tables.values,
  };
}

/** For each parameter, the number of its first entry among all of theirs. */
function firstEntries({ program: { inputs }, parameters }: Problem): Map<Atom, number> {
  const own = inputs.slice(inputs.length - parameters);
  return new Map(startsOf(typesOf(own)).map((first, at) => [own[at], first]));
}

/** The entry's number, if the equation takes one entry of a parameter. */
function pickedEntry(
  { operation, inputs: [source] }: Equation,
  firsts: ReadonlyMap<Atom, number>,
): number | undefined {
  const first = firsts.get(source);
  if (first === undefined || operation.primitive !== "slice" || sizeOf(operation.shape) !== 1)
    return undefined;
  const strides = stridesOf(source.type.shape);
  return operation.starts.reduce((entry, start, axis) => entry + start * strides[axis], first);
}

function oneHot(builder: Builder, type: TensorType, position: number): Atom {
  const size = sizeOf(type.shape);
  if (size === 1) return literal(1, type);
  const isOwn = builder.apply("equal", builder.iota([size], 0), position);
  return builder.reshape(builder.convert(isOwn, type.element), type.shape);
}

function derivativeOf(
  builder: Builder,
  type: TensorType,
  series: Series,
  monomial: Monomial,
): Atom {
  const coefficient = series.get(monomial);
  const atom = plain(builder, type, coefficient);
  if (coefficient === undefined || monomial.degree < 2) return atom;
  return factorialsOf(monomial).reduce((x, factor) => builder.mul(x, factor), atom);
}
