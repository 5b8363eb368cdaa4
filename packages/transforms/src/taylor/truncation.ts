import { fail } from "@cotangent/core";
import { Monomial, sorted } from "./monomial.ts";
import { Tables } from "./tables.ts";

/** The fourteenth mixed partial has this many. */
const MAX_COEFFICIENTS: number = 2 ** 14;
/** The terms in one product of two whole series. The fourteenth mixed partial has 4.8 million. */
const MAX_TERMS = 5_000_000;
/** A series in one variable is spelled out, in a program that grows at least as the order squared. */
const MAX_ORDER = 64;

/** Up to this many terms, a product is spelled out as elementwise work, which fuses. */
const MAX_SPELLED_TERMS = 100;

/** What one run of the transform keeps of every series, and how. */
export interface Truncation {
  /** The transform that asks, for messages. */
  readonly name: string;
  readonly one: Monomial;
  /** The monomial of each multi-index that was asked for. */
  readonly wanted: readonly Monomial[];
  /** Those and all their divisors, in order. */
  readonly monomials: readonly Monomial[];
  /** Whether coefficients are worked on as the rows of a stack, or one by one. */
  readonly isStacked: boolean;
  readonly tables: Tables;
}

/** The truncation that holds these multi-indices. One that is too large is refused before any work. */
export function truncationFor(name: string, orders: readonly (readonly number[])[]): Truncation {
  checkSingly(name, orders);
  const one = Monomial.one();
  const wanted = orders.map((order) =>
    order.reduce((monomial, exponent, variable) => monomial.times(variable, exponent), one),
  );
  const closure = new Set([one]);
  for (const [at, monomial] of wanted.entries()) {
    const bound = at < wanted.length - 1 ? "at least " : "";
    for (const divisor of monomial.divisors) closure.add(divisor);
    checkLimit(name, closure.size, MAX_COEFFICIENTS, `${bound}${closure.size} Taylor coefficients`);
  }
  const monomials = sorted(closure);
  const terms = monomials.reduce((total, monomial) => total + countDivisors(monomial.exponents), 0);
  checkLimit(
    name,
    terms,
    MAX_TERMS,
    `${terms} terms in each product of its ${closure.size} Taylor coefficients`,
  );
  const hasSeveralVariables = monomials.filter(({ degree }) => degree === 1).length > 1;
  const isStacked = hasSeveralVariables && terms > MAX_SPELLED_TERMS;
  return { name, one, wanted, monomials, isStacked, tables: new Tables() };
}

/** Checks the largest multi-index alone, before anything is listed. */
function checkSingly(name: string, orders: readonly (readonly number[])[]): void {
  const most = (measure: (order: readonly number[]) => number) =>
    orders.reduce((largest, order) => Math.max(largest, measure(order)), 0);
  const count = most(countDivisors);
  checkLimit(
    name,
    count,
    MAX_COEFFICIENTS,
    `${orders.length > 1 ? "at least " : ""}${count} Taylor coefficients`,
  );
  const degree = most((order) => order.reduce((total, exponent) => total + exponent, 0));
  checkLimit(name, degree, MAX_ORDER, `a derivative of order ${degree}`);
}

function countDivisors(exponents: readonly number[]): number {
  return exponents.reduce((count, exponent) => count * (exponent + 1), 1);
}

function checkLimit(name: string, count: number, limit: number, need: string): void {
  if (count <= limit) return;
  fail(
    "limit-exceeded",
    `${name}: this needs ${need}, and the limit is ${limit}. Ask for lower orders, or for fewer ` +
      "derivatives in each call.",
  );
}
