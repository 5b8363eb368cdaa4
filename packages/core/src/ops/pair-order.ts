// Chooses the order in which a product of many operands is taken, two at a time.

import { pick, sizeOf } from "../ir/shape.ts";

export type Labels = readonly number[];

/** Two positions in the list of operands. They leave it, and their product joins its end. */
export type Pair = readonly [first: number, second: number];

interface Order {
  readonly pairs: readonly Pair[];
  readonly multiplications: number;
}

/** Up to this many operands, all 180 orders are tried. Longer lists are shortened greedily. */
const EXHAUSTIVE_OPERANDS = 5;

/** The labels of a pair's product: those of either operand that another list still needs. */
export function survivors(left: Labels, right: Labels, others: readonly Labels[]): Labels {
  return union(left, right).filter((label) => others.some((other) => other.includes(label)));
}

function union(left: Labels, right: Labels): Labels {
  return [...left, ...right.filter((label) => !left.includes(label))];
}

export function pairOrder(
  operands: readonly Labels[],
  output: Labels,
  extents: readonly number[],
): readonly Pair[] {
  if (operands.length === 2) return [[0, 1]];
  const size = (labels: Labels) => sizeOf(pick(extents, labels));

  const step = (terms: readonly Labels[], pair: Pair) => {
    const [left, right] = pick(terms, pair);
    const rest = terms.filter((_, at) => !pair.includes(at));
    const product = survivors(left, right, [...rest, output]);
    const growth = size(product) - size(left) - size(right);
    return { pair, terms: [...rest, product], cost: size(union(left, right)), growth };
  };

  const search = (terms: readonly Labels[]): Order => {
    if (terms.length < 2) return { pairs: [], multiplications: 0 };
    const steps = pairsBelow(terms.length).map((pair) => step(terms, pair));
    const tried =
      terms.length <= EXHAUSTIVE_OPERANDS
        ? steps
        : [least(steps, ({ cost, growth }) => cost + growth)];
    const orders = tried.map(({ pair, terms: remaining, cost }) => {
      const { pairs, multiplications } = search(remaining);
      return { pairs: [pair, ...pairs], multiplications: cost + multiplications };
    });
    return least(orders, ({ multiplications }) => multiplications);
  };

  return search(operands).pairs;
}

function pairsBelow(count: number): Pair[] {
  const pairs: Pair[] = [];
  for (let second = 1; second < count; second++) {
    for (let first = 0; first < second; first++) pairs.push([first, second]);
  }
  return pairs;
}

function least<Entry>(entries: readonly Entry[], measure: (entry: Entry) => number): Entry {
  return entries.reduce((best, entry) => (measure(entry) < measure(best) ? entry : best));
}
