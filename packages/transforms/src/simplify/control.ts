import { type Atom, type Builder, divide, literal, type Operation, stacked } from "@cotangent/core";
import { isLiteral } from "./rewriter.ts";

/** Control flow whose outcome is already known. */
export function simplifyControl(
  operation: Operation,
  builder: Builder,
  inputs: readonly Atom[],
): readonly Atom[] | undefined {
  const [first] = inputs;
  if (operation.primitive === "assert") return isLiteral(first, 1) ? [inputs[1]] : undefined;
  if (operation.primitive === "switch" && first.kind === "literal") {
    const { branches } = operation;
    return builder.inline(
      branches[Math.min(Math.max(first.value, 0), branches.length - 1)],
      inputs.slice(1),
    );
  }
  if (operation.primitive === "scan" && operation.length === 0) {
    const { body, constants, carries } = operation;
    const empty = body.outputs.slice(carries).map(({ type }) => literal(0, stacked(type, 0)));
    return [...divide(inputs, constants, carries)[1], ...empty];
  }
  return undefined;
}
