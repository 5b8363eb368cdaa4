import {
  type Atom,
  type Builder,
  call,
  mapPrograms,
  type Program,
  typesOf,
  usesAny,
  type Value,
  walk,
} from "@cotangent/core";
import { isSimplifying, runPass } from "./pass.ts";
import { prune } from "./prune.ts";
import { hoistInvariants } from "./split/hoist.ts";

/** Prepares a program to run. No transform may follow, since this drops all that only they heed. */
export function optimise(program: Program): Program {
  if (!isSimplifying()) return program;
  return runPass("optimise", typesOf(program.inputs), (builder, inputs) =>
    flatten(builder, prune(program), inputs),
  );
}

function flatten(builder: Builder, program: Program, inputs: readonly Atom[]): Atom[] {
  return walk<Atom>(program, inputs, {
    literal: (atom) => atom,
    equation: ({ operation }, operands) => {
      if (operation.primitive === "stopGradient") return operands;
      if (operation.primitive === "customJvp" || operation.primitive === "checkpoint")
        return flatten(builder, operation.body, operands);
      const inner = mapPrograms(operation, optimise);
      if (inner.primitive !== "scan" || inner.length === 0) return builder.emit(inner, operands);
      const hoisted = hoistInvariants(builder, inner, operands);
      return builder.emit(hoisted.scan, hoisted.inputs);
    },
  });
}

/** Applies a transformed program: into the trace around it if there is one, or else now. */
export function applyProgram(program: Program, inputs: readonly Value[]): readonly Value[] {
  // A pass has simplified it already, so only these leave anything to gain.
  const mayGain =
    inputs.every(({ kind }) => kind !== "traced") &&
    usesAny(program, ["customJvp", "checkpoint", "scan"]);
  return call(mayGain ? optimise(program) : program, inputs);
}
