import type { Operation, Primitive, Program } from "./program.ts";

/** The programs that running an operation may run. */
export function programsOf(operation: Operation): readonly Program[] {
  if (operation.primitive === "switch") return operation.branches;
  if (operation.primitive === "while") return [operation.condition, operation.body];
  return "body" in operation ? [operation.body] : [];
}

/** The operation with each of those programs rewritten to another of the same type. */
export function mapPrograms(operation: Operation, rewrite: (each: Program) => Program): Operation {
  if (operation.primitive === "switch") {
    return { ...operation, branches: operation.branches.map((branch) => rewrite(branch)) };
  }
  if (operation.primitive === "while") {
    return { ...operation, condition: rewrite(operation.condition), body: rewrite(operation.body) };
  }
  return "body" in operation ? { ...operation, body: rewrite(operation.body) } : operation;
}

/** Whether the program, or one inside it, uses any of these primitives. */
export function usesAny(program: Program, primitives: readonly Primitive[]): boolean {
  return program.equations.some(
    ({ operation }) =>
      primitives.includes(operation.primitive) ||
      programsOf(operation).some((inner) => usesAny(inner, primitives)),
  );
}

/** A loop's operands, or anything that lines up with them, in runs of these lengths and the rest. */
export function divide<Entry>(entries: readonly Entry[], ...lengths: readonly number[]): Entry[][] {
  let start = 0;
  return [...lengths, Infinity].map((length) => {
    const run = entries.slice(start, start + length);
    start += length;
    return run;
  });
}
