let nextId = 0;

/**
 * A product of powers of the variables of a series: a multi-index. Each is its `rest` times a power
 * of its last `variable`, and is made once for each `one`, so that equal monomials are identical.
 */
export class Monomial {
  readonly id: number = nextId++;
  readonly rest: Monomial;
  readonly variable: number;
  readonly exponent: number;
  readonly degree: number;
  readonly #multiples = new Map<number, Monomial[]>();
  #divisors: readonly Monomial[] | undefined;

  private constructor(rest: Monomial | undefined, variable: number, exponent: number) {
    this.rest = rest ?? this;
    this.variable = variable;
    this.exponent = exponent;
    this.degree = (rest?.degree ?? 0) + exponent;
  }

  /** The empty product, whose coefficient is the primal value. */
  static one(): Monomial {
    return new Monomial(undefined, -1, 0);
  }

  /** This times a power of a variable. The power may be negative if the result has none that is. */
  times(variable: number, exponent: number): Monomial {
    if (exponent === 0) return this;
    if (variable === this.variable) return this.rest.times(variable, this.exponent + exponent);
    if (variable < this.variable) {
      return this.rest.times(variable, exponent).times(this.variable, this.exponent);
    }
    const powers = this.#multiples.get(variable) ?? [];
    this.#multiples.set(variable, powers);
    powers[exponent] ??= new Monomial(this, variable, exponent);
    return powers[exponent];
  }

  exponentOf(variable: number): number {
    if (variable < this.variable) return this.rest.exponentOf(variable);
    return variable === this.variable ? this.exponent : 0;
  }

  /** The exponents that are not zero. */
  get exponents(): number[] {
    return this.degree === 0 ? [] : [...this.rest.exponents, this.exponent];
  }

  /** In ascending order, so the k-th from the start times the k-th from the end is this monomial. */
  get divisors(): readonly Monomial[] {
    if (this.#divisors !== undefined) return this.#divisors;
    const divisors: Monomial[] = [];
    for (let exponent = 0; exponent <= this.exponent; exponent++) {
      for (const rest of this.degree === 0 ? [this] : this.rest.divisors) {
        divisors.push(rest.times(this.variable, exponent));
      }
    }
    this.#divisors = divisors;
    return divisors;
  }
}

/** Orders by the last variable's exponent first, so every divisor comes before its multiples. */
function compareMonomials(first: Monomial, second: Monomial): number {
  if (first === second) return 0;
  return (
    first.variable - second.variable ||
    first.exponent - second.exponent ||
    compareMonomials(first.rest, second.rest)
  );
}

export function sorted(monomials: Iterable<Monomial>): Monomial[] {
  return [...monomials].sort(compareMonomials);
}

/** The smallest downward-closed set that holds these, in order. */
export function closureOf(monomials: readonly Monomial[]): Monomial[] {
  const closure = new Set<Monomial>();
  for (const monomial of monomials.toReversed()) {
    if (!closure.has(monomial)) for (const divisor of monomial.divisors) closure.add(divisor);
  }
  return sorted(closure);
}

/** The monomials that share a key, in the order of each key's first appearance. */
export function groupBy(
  monomials: readonly Monomial[],
  keyOf: (monomial: Monomial) => string | number,
): Monomial[][] {
  const groups = new Map<string | number, Monomial[]>();
  for (const monomial of monomials) {
    const key = keyOf(monomial);
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [monomial]);
    else group.push(monomial);
  }
  return [...groups.values()];
}
