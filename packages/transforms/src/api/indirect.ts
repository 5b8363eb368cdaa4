import { mapPrograms, type Operation, type Program, programOf, usesAny } from "@cotangent/core";

/** Equal operations must stay equal, so that a repeated call is still found to be one. */
const rewritten = new WeakMap<Operation, Operation>();

/**
 * Marks every `customVjp` that a rule calls as not called directly. A jitted one may have been
 * traced elsewhere, before it was known where it would be used.
 */
export function withIndirectCalls(rule: Program): Program {
  if (!usesAny(rule, ["customJvp", "customLinear"])) return rule;
  return mapOperations(rule, (operation) => {
    const result = rewritten.get(operation) ?? indirect(operation);
    rewritten.set(operation, result).set(result, result);
    return result;
  });
}

function indirect(operation: Operation): Operation {
  if (operation.primitive === "customLinear")
    return { ...operation, transpose: withIndirectCalls(operation.transpose) };
  if (operation.primitive !== "customJvp") return mapPrograms(operation, withIndirectCalls);
  let rule: Program | undefined;
  return {
    ...operation,
    body: withIndirectCalls(operation.body),
    rule: () =>
      (rule ??= mapOperations(operation.rule(), (each) =>
        each.primitive === "customLinear" ? { ...each, directly: false } : each,
      )),
  };
}

function mapOperations(
  { inputs, equations, outputs }: Program,
  rewrite: (operation: Operation) => Operation,
): Program {
  const mapped = equations.map((each) => ({ ...each, operation: rewrite(each.operation) }));
  return programOf(inputs, mapped, outputs);
}
