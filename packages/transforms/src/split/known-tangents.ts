import {
  type Atom,
  buildProgram,
  literal,
  mapPrograms,
  type Program,
  typesOf,
  usesAny,
  walk,
} from "@cotangent/core";

/**
 * Makes the known half of a derivative runnable. A tangent that lands there depends on no other, as
 * when a rule gives `x.mul(0)`, so it is zero, and so is what a `customVjp` makes of it.
 */
export function withoutKnownTangents(known: Program): Program {
  if (!usesAny(known, ["customLinear"])) return known;
  return buildProgram(typesOf(known.inputs), (builder, inputs) =>
    walk<Atom>(known, inputs, {
      literal: (atom) => atom,
      equation: ({ operation, outputs }, operands) =>
        operation.primitive === "customLinear"
          ? outputs.map(({ type }) => literal(0, type))
          : builder.emit(mapPrograms(operation, withoutKnownTangents), operands),
    }),
  );
}
