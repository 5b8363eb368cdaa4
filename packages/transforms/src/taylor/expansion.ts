import type { Atom, Builder, Equation, Program } from "@cotangent/core";
import { type Coefficient, plain, rowsOf, type Series, stack } from "./coefficients.ts";
import { Formulas } from "./formulas.ts";
import type { Monomial } from "./monomial.ts";
import type { Truncation } from "./truncation.ts";

/** A rule's request for some coefficients of a series, in ascending order. */
export type Need = readonly [series: Atom, monomials: readonly Monomial[]];

/** A rule at work. It yields what it needs, and is resumed once that is known. */
export type Work = Generator<Need, void, void>;

/** Finds these coefficients of one result of an equation, none of which is known when it starts. */
export type Rule = (
  expansion: Expansion,
  equation: Equation,
  monomials: readonly Monomial[],
  result: Atom,
) => Work;

/** Expands a program inside one of this one's equations. */
export type Expand = (
  truncation: Truncation,
  builder: Builder,
  program: Program,
  inputs: readonly Series[],
  monomials: readonly Monomial[],
) => Series[];

/** The coefficients found so far, for each series among the `formulas`. */
export class Expansion {
  readonly formulas: Formulas = new Formulas();
  readonly truncation: Truncation;
  /** Where the arithmetic on coefficients goes. */
  readonly builder: Builder;
  readonly expand: Expand;
  /** For each equation of the program itself, all the monomials that may be asked of it. */
  readonly bounds: Map<Equation, readonly Monomial[]> = new Map();
  readonly #found = new Map<Atom, Map<Monomial, Coefficient | undefined>>();
  readonly #given = new Map<Atom, Series>();
  readonly #remembered = new Map<Equation, Map<string, readonly (Atom | undefined)[]>>();

  constructor(truncation: Truncation, builder: Builder, expand: Expand) {
    this.truncation = truncation;
    this.builder = builder;
    this.expand = expand;
  }

  /** An atom that stands for this series. */
  input(series: Series): Atom {
    const { type } = (series.get(this.truncation.one) as Coefficient).atom;
    const varies = [...series].some(([{ degree }, coefficient]) => degree > 0 && coefficient);
    const atom = this.formulas.input(type, varies);
    this.#given.set(atom, series);
    return atom;
  }

  /** Those of these coefficients that are not known yet. */
  missing(atom: Atom, monomials: readonly Monomial[]): Monomial[] {
    if (atom.kind === "literal" || this.#given.has(atom)) return [];
    const [found, varies] = [this.#found.get(atom), this.formulas.varies(atom)];
    return monomials.filter((each) => (varies || each.degree === 0) && !found?.has(each));
  }

  /** A known coefficient, or nothing if it is zero. */
  get(atom: Atom, monomial: Monomial): Coefficient | undefined {
    if (atom.kind === "literal") return monomial.degree === 0 ? { atom } : undefined;
    return (this.#given.get(atom) ?? this.#found.get(atom))?.get(monomial);
  }

  /** Records a coefficient, unless it is known already. */
  set(atom: Atom, monomial: Monomial, coefficient: Coefficient | undefined): void {
    const found = this.#found.get(atom) ?? new Map<Monomial, Coefficient | undefined>();
    this.#found.set(atom, found);
    const value = coefficient?.atom;
    const isZero = monomial.degree > 0 && value?.kind === "literal" && value.value === 0;
    if (!found.has(monomial)) found.set(monomial, isZero ? undefined : coefficient);
  }

  plain(atom: Atom, monomial: Monomial = this.truncation.one): Atom {
    return plain(this.builder, atom.type, this.get(atom, monomial));
  }

  stack(atom: Atom, monomials: readonly Monomial[]): Atom {
    const coefficients = monomials.map((monomial) => this.get(atom, monomial));
    return stack(this.builder, this.truncation.tables, atom.type, coefficients);
  }

  setRows(atom: Atom, monomials: readonly Monomial[], rows: Atom): void {
    for (const [at, row] of rowsOf(rows).entries()) this.set(atom, monomials[at], row);
  }

  seriesOf(atom: Atom, monomials: readonly Monomial[]): Series {
    const series = new Map(monomials.map((monomial) => [monomial, this.get(atom, monomial)]));
    return series.set(this.truncation.one, { atom: this.plain(atom) });
  }

  /** The runs of a series' monomials to work on at once. A primal is computed alone, as it was. */
  batches(
    atom: Atom,
    monomials: readonly Monomial[],
    isStacked: boolean = this.truncation.isStacked,
  ): (readonly Monomial[])[] {
    if (!isStacked || monomials.length < 2) return monomials.map((monomial) => [monomial]);
    const hasPrimal = monomials[0].degree === 0 && !this.formulas.isSlope(atom);
    return hasPrimal ? [monomials.slice(0, 1), monomials.slice(1)] : [monomials];
  }

  /** The formulas that a rule makes for an equation, made only once for each key. */
  remember(
    equation: Equation,
    key: string,
    make: () => readonly (Atom | undefined)[],
  ): readonly (Atom | undefined)[] {
    const known =
      this.#remembered.get(equation) ?? new Map<string, readonly (Atom | undefined)[]>();
    this.#remembered.set(equation, known);
    const atoms = known.get(key) ?? make();
    known.set(key, atoms);
    return atoms;
  }
}
