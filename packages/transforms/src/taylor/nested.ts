import type { Atom, Equation } from "@cotangent/core";
import { marked } from "../lifting.ts";
import { type Coefficient, plain, rowsOf, type Series, stack } from "./coefficients.ts";
import { type Carrier, emitNesting, type Nesting } from "./control.ts";
import type { Expansion, Work } from "./expansion.ts";
import { closureOf, type Monomial } from "./monomial.ts";

/** The rule of control flow, whose programs are expanded in their turn. */
export function* nested(
  expansion: Expansion,
  equation: Equation,
  monomials: readonly Monomial[],
): Work {
  // A loop should run once. But one in a jvp rule may feed on its own results, and must go by steps.
  const closure = closureOf(expansion.bounds.get(equation) ?? monomials);
  for (const input of equation.inputs) yield [input, closure];
  const results = emitNesting(
    seriesCarrier(expansion, closure),
    expansion.builder,
    equation.operation as Nesting,
    equation.inputs.map((input) => expansion.seriesOf(input, closure)),
  );
  for (const [at, output] of equation.outputs.entries()) {
    for (const monomial of closure) expansion.set(output, monomial, results[at].get(monomial));
  }
}

function seriesCarrier(
  { truncation, expand }: Expansion,
  closure: readonly Monomial[],
): Carrier<Series> {
  const { tables, isStacked } = truncation;
  const [one, ...higher] = closure;
  return {
    tables,
    marksOf: (series) => higher.map((monomial) => series.get(monomial) !== undefined),
    layoutOf: (marks) => {
      const present = marked(higher, marks);
      return isStacked && present.length > 0 ? [present.length] : present.map(() => undefined);
    },
    pack: (builder, series, marks) => {
      const { atom } = series.get(one) as Coefficient;
      const present = marked(higher, marks).map((monomial) => series.get(monomial));
      return isStacked && present.length > 0
        ? [atom, stack(builder, tables, atom.type, present)]
        : [atom, ...present.map((coefficient) => plain(builder, atom.type, coefficient))];
    },
    unpack: ([atom, ...rest], marks) => {
      const coefficients = rest.flatMap((each: Atom) =>
        isStacked ? rowsOf(each) : [{ atom: each }],
      );
      const series = new Map(
        marked(higher, marks).map((monomial, at) => [monomial, coefficients[at]]),
      );
      return series.set(one, { atom });
    },
    push: (builder, program, inputs) => expand(truncation, builder, program, inputs, closure),
  };
}
