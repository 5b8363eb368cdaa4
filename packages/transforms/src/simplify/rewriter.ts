import {
  type Atom,
  Builder,
  type Equation,
  type Operation,
  type Primitive,
  type Rules,
} from "@cotangent/core";

/** A builder that can say how each of its variables was made. */
export abstract class Rewriter extends Builder {
  protected readonly definitions: Map<Atom, Equation> = new Map();

  /** The operation behind an atom, with its operands, if it is of this primitive. */
  match<Name extends Primitive>(atom: Atom, primitive: Name): Match<Name> | undefined {
    const equation = this.definitions.get(atom);
    return equation?.operation.primitive === primitive
      ? (equation as unknown as Match<Name>)
      : undefined;
  }
}

export interface Match<Name extends Primitive> {
  readonly operation: Operation<Name>;
  readonly inputs: readonly Atom[];
}

/** Each rule gives an equal and cheaper result, or nothing. None moves a NaN or an infinity. */
export type Rewrites = Partial<Rules<[Rewriter, readonly Atom[]], Atom | undefined>>;

export function isLiteral(atom: Atom, value: number): boolean {
  return atom.kind === "literal" && Object.is(atom.value, value);
}
