import { type Atom, type Equation, literal, stacked } from "@cotangent/core";
import { overRows, takeRows } from "./coefficients.ts";
import type { Expansion, Work } from "./expansion.ts";
import { linearIn } from "./linear.ts";
import { closureOf, type Monomial, sorted } from "./monomial.ts";
import type { Terms } from "./tables.ts";

/** The terms that are not zero: for each, a monomial of the result and one of each factor. */
type Pairing = readonly [Monomial[], Monomial[], Monomial[]];

/** Up to this many terms are spelled out even where coefficients are stacked. */
const FEW_TERMS = 4;

/**
 * The Cauchy product, for an operation that is linear in each of its first two operands. The second
 * is asked only for the coefficients that meet one of the first's, so it may depend on the result.
 */
export function* bilinear(
  expansion: Expansion,
  equation: Equation,
  monomials: readonly Monomial[],
): Work {
  const {
    inputs,
    outputs: [result],
  } = equation;
  const [first, second, ...fixed] = inputs;
  const marks = inputs.map((input) => expansion.formulas.varies(input));
  if (!(marks[0] && marks[1])) return yield* linearIn(expansion, equation, monomials, marks);
  for (const input of fixed) yield [input, [expansion.truncation.one]];
  yield [first, closureOf(monomials)];
  const inFirst = (monomial: Monomial) => expansion.get(first, monomial) !== undefined;
  yield [second, sorted(new Set(pair(monomials, inFirst, () => true)[2]))];
  const inSecond = (monomial: Monomial) => expansion.get(second, monomial) !== undefined;
  for (const batch of expansion.batches(result, expansion.missing(result, monomials))) {
    const pairing = pair(batch, inFirst, inSecond);
    if (expansion.truncation.isStacked && pairing[0].length > FEW_TERMS) {
      const own = [...new Set(pairing[0])];
      expansion.setRows(result, own, multiplyStacks(expansion, equation, own, pairing));
    } else spellOut(expansion, equation, pairing);
    for (const monomial of expansion.missing(result, batch))
      expansion.set(result, monomial, undefined);
  }
}

function pair(
  monomials: readonly Monomial[],
  inFirst: (monomial: Monomial) => boolean,
  inSecond: (monomial: Monomial) => boolean,
): Pairing {
  const pairing: Pairing = [[], [], []];
  for (const monomial of monomials) {
    const { divisors } = monomial;
    for (let at = 0, opposite = divisors.length - 1; opposite >= 0; at++, opposite--) {
      if (!inFirst(divisors[at]) || !inSecond(divisors[opposite])) continue;
      pairing[0].push(monomial);
      pairing[1].push(divisors[at]);
      pairing[2].push(divisors[opposite]);
    }
  }
  return pairing;
}

function spellOut(
  expansion: Expansion,
  { operation, inputs, outputs }: Equation,
  [own, ...partners]: Pairing,
): void {
  const { builder } = expansion;
  const totals = new Map<Monomial, Atom>();
  for (const [term, monomial] of own.entries()) {
    const operands = inputs.map((input, at) => expansion.plain(input, partners[at]?.[term]));
    const [product, total] = [builder.single(operation, ...operands), totals.get(monomial)];
    totals.set(monomial, total ? builder.add(total, product) : product);
  }
  for (const [monomial, atom] of totals) expansion.set(outputs[0], monomial, { atom });
}

/** The result's rows, one for each of its `own` monomials. */
function multiplyStacks(
  expansion: Expansion,
  { operation, inputs, outputs: [result] }: Equation,
  own: readonly Monomial[],
  [targets, ...partners]: Pairing,
): Atom {
  const { builder } = expansion;
  const { tables } = expansion.truncation;
  const factors = partners.map((monomials) => sorted(new Set(monomials)));
  const stackOf = (side: number) => expansion.stack(inputs[side], factors[side]);
  const operandsWith = (rowsFor: (side: number) => Atom) =>
    inputs.map((input, at) =>
      factors[at]?.length > 1
        ? { atom: rowsFor(at), isBatched: true }
        : { atom: expansion.plain(input, factors[at]?.[0]), isBatched: false },
    );
  // Multiplying by one monomial keeps the order, so the other factor's rows are the result's.
  if (factors.some(({ length }) => length === 1))
    return overRows(builder, operation, own.length, operandsWith(stackOf));
  const terms: Terms = [
    positions(targets, own),
    positions(partners[0], factors[0]),
    positions(partners[1], factors[1]),
  ];
  if (operation.primitive === "multiply") {
    const { listings, table } = tables.product(terms, [
      own.length,
      factors[0].length,
      factors[1].length,
    ]);
    return builder.single(
      { primitive: "seriesProduct", axis: 0, listings },
      stackOf(0),
      stackOf(1),
      table,
    );
  }
  const operands = operandsWith((side) =>
    takeRows(builder, stackOf(side), tables.vector(terms[side + 1])),
  );
  const products = overRows(builder, operation, targets.length, operands);
  const rows = builder.broadcast(tables.vector(terms[0]), products.type.shape, [0]);
  return builder.scatter("add", literal(0, stacked(result.type, own.length)), rows, products, 0);
}

function positions(monomials: readonly Monomial[], within: readonly Monomial[]): number[] {
  const places = new Map(within.map((monomial, at) => [monomial, at]));
  return monomials.map((monomial) => places.get(monomial) as number);
}
