import {
  type Atom,
  type Builder,
  buildProgram,
  type Equation,
  isFloat,
  type Operation,
  type Program,
  type TensorType,
  typesOf,
  variable,
} from "@cotangent/core";
import { resolveCustomLinear } from "../jvp/custom-linear.ts";
import { type Dual, interleave, marksOf, pairUp, primalsOf } from "../jvp/dual.ts";
import { jvpProgram } from "../jvp/jvp.ts";
import { Simplifier } from "../simplify/simplifier.ts";

/** A series that no operation makes: it only rearranges the coefficients of another. */
export type Derived = { readonly source: Atom } & (
  | { readonly kind: "slope"; readonly variable: number }
  /** The constant term alone. */
  | { readonly kind: "constant" }
  /** All but the constant term. */
  | { readonly kind: "variation" }
);

/**
 * A program that is never run, in which each atom stands for a whole series. It starts as the
 * program being expanded, and grows by the jvp rules of its equations. No equation is made twice,
 * so when the rule of cos mentions sin, that is the very series whose rule mentioned cos.
 */
export class Formulas extends Simplifier {
  readonly #varying = new Set<Atom>();
  readonly #slopes = new Set<Atom>();
  readonly #derived = new Map<Atom, Derived>();
  readonly #derivedByKey = new Map<string, Atom>();

  override emit(operation: Operation, inputs: readonly Atom[]): readonly Atom[] {
    const results = super.emit(operation, inputs);
    for (const result of results) {
      const operands = isFloat(result.type.element)
        ? (this.definitions.get(result)?.inputs ?? [])
        : [];
      if (operands.some((operand) => this.varies(operand))) this.#varying.add(result);
      if (operands.some((operand) => this.isSlope(operand))) this.#slopes.add(result);
    }
    return results;
  }

  input(type: TensorType, varies: boolean): Atom {
    const atom = variable(type);
    if (varies) this.#varying.add(atom);
    return atom;
  }

  derive(derived: Derived): Atom {
    const { source, kind } = derived;
    if (source.kind === "literal" || !this.varies(source)) return source;
    const key = `${source.id} ${kind === "slope" ? derived.variable : kind}`;
    const atom = this.#derivedByKey.get(key) ?? this.input(source.type, kind !== "constant");
    this.#derivedByKey.set(key, atom);
    this.#derived.set(atom, derived);
    if (kind === "slope") this.#slopes.add(atom);
    return atom;
  }

  /** Whether the series may have more than a constant term. */
  varies(atom: Atom): boolean {
    return this.#varying.has(atom);
  }

  /** Whether the series is a derivative, whose constant term is then a coefficient like any other. */
  isSlope(atom: Atom): boolean {
    return this.#slopes.has(atom);
  }

  definitionOf(atom: Atom): Equation | Derived {
    return this.definitions.get(atom) ?? (this.#derived.get(atom) as Derived);
  }
}

/** One operation as a program. Literal operands stay in it, since rules are simpler for them. */
export function programFor(operation: Operation, operands: readonly Atom[]): Program {
  return buildProgram(typesOf(operands), (builder, inputs) =>
    builder.emit(
      operation,
      operands.map((operand, at) => (operand.kind === "literal" ? operand : inputs[at])),
    ),
  );
}

/** Emits an operation's jvp rule, and gives the tangents of its results. */
export function emitTangents(
  name: string,
  builder: Builder,
  operation: Operation,
  operands: readonly Dual[],
): (Atom | undefined)[] {
  const active = marksOf(operands);
  const alone = programFor(operation, primalsOf(operands));
  const { program, marks } = jvpProgram(alone, active);
  const results = builder.inline(resolveCustomLinear(name, program), interleave(operands, active));
  return pairUp(results, marks).map(({ tangent }) => tangent);
}
