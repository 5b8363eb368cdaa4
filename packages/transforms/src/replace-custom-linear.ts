import {
  type Atom,
  type Builder,
  mapPrograms,
  type Operation,
  type Program,
  typesOf,
  usesAny,
  walk,
} from "@cotangent/core";
import { runPass } from "./pass.ts";

type Replace = (
  builder: Builder,
  operation: Operation<"customLinear">,
  operands: readonly Atom[],
  outputs: readonly Atom[],
) => readonly Atom[];

/** No backend can run a `customLinear`. This puts other work in the place of each, at any depth. */
export function replaceCustomLinear(program: Program, replace: Replace): Program {
  if (!usesAny(program, ["customLinear"])) return program;
  const within = (inner: Program) => replaceCustomLinear(inner, replace);
  return runPass("resolve", typesOf(program.inputs), (builder, inputs) =>
    walk<Atom>(program, inputs, {
      literal: (atom) => atom,
      equation: ({ operation, outputs }, operands) =>
        operation.primitive === "customLinear"
          ? replace(builder, operation, operands, outputs)
          : builder.emit(mapPrograms(operation, within), operands),
    }),
  );
}
