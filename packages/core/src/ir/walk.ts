import type { Atom, Equation, Literal, Program, Variable } from "./program.ts";
import { enterSite } from "./site.ts";

/** What a walk computes in place of each atom of a program. */
export interface Semantics<Value> {
  literal(atom: Literal): Value;
  equation(equation: Equation, inputs: readonly Value[]): readonly Value[];
}

/** Runs a program over any kind of value: the loop under the interpreter and the forward passes. */
export function walk<Value>(
  program: Program,
  inputs: readonly Value[],
  semantics: Semantics<Value>,
): Value[] {
  const values = new Map<Variable, Value>();
  const read = (atom: Atom): Value =>
    atom.kind === "literal" ? semantics.literal(atom) : (values.get(atom) as Value);
  const bind = (variables: readonly Variable[], results: readonly Value[]): void => {
    for (let index = 0; index < variables.length; index++) {
      values.set(variables[index], results[index]);
    }
  };
  bind(program.inputs, inputs);
  for (const equation of program.equations) {
    const outer = enterSite(equation.site);
    bind(equation.outputs, semantics.equation(equation, equation.inputs.map(read)));
    enterSite(outer);
  }
  return program.outputs.map(read);
}
