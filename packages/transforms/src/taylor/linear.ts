import { type Atom, type Equation, isFloat } from "@cotangent/core";
import { overRows } from "./coefficients.ts";
import type { Expansion, Work } from "./expansion.ts";
import { groupBy, type Monomial } from "./monomial.ts";

/** Operations that read a whole matrix, which they should do once for all the coefficients. */
const ALWAYS_STACKED: ReadonlySet<string> = new Set(["dot", "triangularSolve", "luSolve"]);

/** The rule of an operation that is linear in all its floats, and takes the rest as they are. */
export function linear(
  expansion: Expansion,
  equation: Equation,
  monomials: readonly Monomial[],
): Work {
  return linearIn(
    expansion,
    equation,
    monomials,
    equation.inputs.map(({ type }) => isFloat(type.element)),
  );
}

/** An operation that is linear in the marked operands, the others being constant, maps each coefficient. */
export function* linearIn(
  expansion: Expansion,
  equation: Equation,
  monomials: readonly Monomial[],
  marks: readonly boolean[],
): Work {
  const {
    operation,
    inputs,
    outputs: [result],
  } = equation;
  for (const [at, input] of inputs.entries())
    yield [input, marks[at] ? monomials : [expansion.truncation.one]];
  const rest = expansion.missing(result, monomials).filter((monomial) => {
    const present = inputs.filter((input, at) => marks[at] && expansion.get(input, monomial));
    const isLone = present.length === 1 && passesAlone(equation, present[0]);
    if (present.length > 0 && !isLone) return true;
    expansion.set(result, monomial, isLone ? expansion.get(present[0], monomial) : undefined);
    return false;
  });
  const isStacked = expansion.truncation.isStacked || ALWAYS_STACKED.has(operation.primitive);
  for (const batch of expansion.batches(result, rest, isStacked)) {
    if (batch.length === 1) {
      const operands = inputs.map((input, at) =>
        expansion.plain(input, marks[at] ? batch[0] : undefined),
      );
      expansion.set(result, batch[0], { atom: expansion.builder.single(operation, ...operands) });
      continue;
    }
    const operands = inputs.map((input, at) => ({
      atom: marks[at] ? expansion.stack(input, batch) : expansion.plain(input),
      isBatched: marks[at],
    }));
    expansion.setRows(
      result,
      batch,
      overRows(expansion.builder, operation, batch.length, operands),
    );
  }
}

/** Whether the result is this very operand when the other is zero. */
function passesAlone({ operation: { primitive }, inputs }: Equation, operand: Atom): boolean {
  return primitive === "add" || (primitive === "subtract" && operand === inputs[0]);
}

/** Gives a series the coefficients of another at these `sources`, each scaled alike. */
export function copyScaled(
  expansion: Expansion,
  [target, monomials]: readonly [Atom, readonly Monomial[]],
  [source, sourceOf]: readonly [Atom, (monomial: Monomial) => Monomial],
  scale?: (atom: Atom) => Atom,
): void {
  const needsWork = (monomial: Monomial) =>
    Boolean(scale && expansion.get(source, sourceOf(monomial)));
  for (const group of groupBy(monomials, (monomial) => Number(needsWork(monomial)))) {
    if (scale === undefined || !needsWork(group[0])) {
      for (const monomial of group)
        expansion.set(target, monomial, expansion.get(source, sourceOf(monomial)));
      continue;
    }
    for (const batch of expansion.batches(target, group)) {
      if (batch.length > 1)
        expansion.setRows(target, batch, scale(expansion.stack(source, batch.map(sourceOf))));
      else
        expansion.set(target, batch[0], {
          atom: scale(expansion.plain(source, sourceOf(batch[0]))),
        });
    }
  }
}
