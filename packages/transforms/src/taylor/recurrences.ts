import type { Atom, Builder, Equation, Variable } from "@cotangent/core";
import { divideBy } from "./coefficients.ts";
import type { Expansion, Rule, Work } from "./expansion.ts";
import { type Derived, emitTangents } from "./formulas.ts";
import { copyScaled, linearIn } from "./linear.ts";
import { closureOf, groupBy, type Monomial } from "./monomial.ts";

/** Runs the operation itself, on the constant terms. */
export function* primal(expansion: Expansion, { operation, inputs, outputs }: Equation): Work {
  const { one } = expansion.truncation;
  for (const input of inputs) yield [input, [one]];
  const results = expansion.builder.emit(
    operation,
    inputs.map((input) => expansion.plain(input)),
  );
  for (const [at, atom] of results.entries()) expansion.set(outputs[at], one, { atom });
}

/**
 * The rule of any operation that has a jvp rule. For y = f(x) and a variable t, ∂y/∂t is that rule
 * on the series x and ∂x/∂t; and its coefficient at tᵏ⁻¹ is k times that of y at tᵏ. So each step
 * needs only lower coefficients, even where the rule mentions y itself.
 */
export function* chain(
  expansion: Expansion,
  equation: Equation,
  monomials: readonly Monomial[],
  result: Atom,
): Work {
  const { inputs, outputs } = equation;
  const position = outputs.indexOf(result as Variable);
  // Asking for everything at once lets a matrix product before this one see a single stack.
  const closure = closureOf(monomials);
  for (const input of inputs) yield [input, closure];
  for (const block of groupBy(monomials, ({ variable, exponent }) => `${variable} ${exponent}`)) {
    const [{ variable, exponent }] = block;
    if (exponent === 0) {
      yield* primal(expansion, equation);
      continue;
    }
    const involved = closureOf(block).filter((monomial) => monomial.variable === variable);
    const active = inputs.map((input) =>
      involved.some((monomial) => expansion.get(input, monomial)),
    );
    const slope = slopesOf(expansion, equation, variable, active).at(position);
    const lowered = (monomial: Monomial) => monomial.times(variable, -1);
    if (slope === undefined) {
      for (const monomial of block) expansion.set(result, monomial, undefined);
      continue;
    }
    yield [slope, block.map(lowered)];
    const scale =
      exponent === 1 ? undefined : (atom: Atom) => divideBy(expansion.builder, atom, exponent);
    copyScaled(expansion, [result, expansion.missing(result, block)], [slope, lowered], scale);
  }
}

function slopesOf(
  expansion: Expansion,
  equation: Equation,
  variable: number,
  active: readonly boolean[],
) {
  if (!active.includes(true)) return [];
  const { formulas, truncation } = expansion;
  return expansion.remember(equation, `${variable} ${active}`, () => {
    const operands = equation.inputs.map((source, at) => ({
      primal: source,
      tangent: active[at] ? formulas.derive({ kind: "slope", source, variable }) : undefined,
    }));
    return emitTangents(truncation.name, formulas, equation.operation, operands);
  });
}

/**
 * The rule of an operation that solves `times(asUsed(a), x) = b`, where a and b are its operands at these
 * positions. Then times(a₀, x) = b − times(a − a₀, x), and the right side needs only lower
 * coefficients of x. Through `chain`, each order would double the number of solves.
 */
export function inverse(
  [divisor, side]: readonly [divisor: number, side: number],
  times: (builder: Builder, a: Atom, x: Atom) => Atom,
  asUsed: (builder: Builder, a: Atom) => Atom = (_, a) => a,
): Rule {
  return function* (expansion, equation, monomials) {
    const { formulas } = expansion;
    const {
      operation,
      inputs,
      outputs: [result],
    } = equation;
    const marks = inputs.map((_, at) => at === side);
    const [a, b] = [inputs[divisor], inputs[side]];
    if (!formulas.varies(a)) return yield* linearIn(expansion, equation, monomials, marks);
    const closure = closureOf(monomials);
    for (const input of [a, b]) yield [input, closure];
    yield* linearIn(expansion, equation, closure.slice(0, 1), marks);
    const [step] = expansion.remember(equation, "step", () => {
      const change = formulas.derive({ kind: "variation", source: asUsed(formulas, a) });
      const rest = formulas.sub(b, times(formulas, change, result));
      const operands = inputs.map((source) => formulas.derive({ kind: "constant", source }));
      return formulas.emit(operation, operands.with(side, rest));
    }) as readonly Atom[];
    const levels = groupBy(expansion.missing(result, closure), ({ degree }) => degree);
    for (const level of levels.sort(([x], [y]) => x.degree - y.degree)) {
      yield [step, level];
      copyScaled(expansion, [result, level], [step, (monomial) => monomial]);
    }
  };
}

export function* rearrange(
  expansion: Expansion,
  atom: Atom,
  derived: Derived,
  monomials: readonly Monomial[],
): Work {
  const { source } = derived;
  if (derived.kind !== "slope") {
    const kept = monomials.filter(({ degree }) => degree > 0 || derived.kind === "constant");
    yield [source, kept];
    copyScaled(expansion, [atom, kept], [source, (monomial) => monomial]);
    for (const monomial of expansion.missing(atom, monomials))
      expansion.set(atom, monomial, undefined);
    return;
  }
  const raised = (monomial: Monomial) => monomial.times(derived.variable, 1);
  yield [source, monomials.map(raised)];
  for (const group of groupBy(monomials, (monomial) => monomial.exponentOf(derived.variable))) {
    const factor = group[0].exponentOf(derived.variable) + 1;
    const scale = factor === 1 ? undefined : (each: Atom) => expansion.builder.mul(each, factor);
    copyScaled(expansion, [atom, group], [source, raised], scale);
  }
}
