import { type Either, isLeft, left, right } from "fp-ts/Either";
import { printOperation, printType } from "./print.ts";
import type { Atom, Equation, Program, Variable } from "./program.ts";
import { sameType } from "./types.ts";
import { typeOperation } from "./typing/operation.ts";

/** Confirms that each variable is defined once, before its uses, with the type its rule gives. */
export function checkProgram(program: Program): Either<string, Program> {
  const defined = new Set<Variable>();
  const isUndefined = (atom: Atom) => atom.kind === "variable" && !defined.has(atom);
  const defineAll = (variables: readonly Variable[]) =>
    variables.every((variable) => !defined.has(variable) && defined.add(variable));

  if (!defineAll(program.inputs)) return left("an input is listed twice");
  for (const [position, equation] of program.equations.entries()) {
    const fault = equation.inputs.some(isUndefined)
      ? "reads a variable before its definition"
      : defineAll(equation.outputs)
        ? typeFault(equation)
        : "defines a variable again";
    if (fault !== undefined) {
      return left(`equation ${position}, ${printOperation(equation.operation)}, ${fault}`);
    }
  }
  return program.outputs.some(isUndefined) ? left("an output is never defined") : right(program);
}

function typeFault({ operation, inputs, outputs }: Equation): string | undefined {
  const operands = inputs.map(({ type }) => type);
  const typing = typeOperation(operation, operands);
  if (isLeft(typing)) return `needs ${typing.left} but has ${operands.map(printType).join(", ")}`;
  const results = typing.right;
  const agrees =
    results.length === outputs.length &&
    results.every((type, index) => sameType(type, outputs[index].type));
  return agrees ? undefined : `should give ${results.map(printType).join(", ")}`;
}
