import type { ElementwisePrimitive, Operation } from "@cotangent/core";
import { type FloatType, round, Sampler, specialValues } from "./samples.ts";

export interface Case {
  /** Also names the reference in judge.py. */
  readonly name: string;
  readonly operation: Operation<ElementwisePrimitive>;
  readonly draw: (sampler: Sampler) => number[];
  /** A last operand that the compiler sees as a literal. */
  readonly literal?: number;
  /** Where cancellation is inherent, errors count in ulps of at least this size. */
  readonly floor?: (...operands: number[]) => number;
  /** The most ulps that the CPU may be out, if not `BOUND`. */
  readonly bound?: number;
}

export const BOUND = 4;

type Landmark = (sampler: Sampler) => number;

function either(...sizes: number[]): Landmark {
  return (sampler) => sampler.pick(sizes) * sampler.pick([-1, 1]);
}

/** Multiples of a step, as often small as large. */
function multiples(step: number, bits: number): Landmark {
  return (sampler) => step * Math.round(sampler.spread(0, bits));
}

function exponential(rate: number): Landmark {
  return (sampler) =>
    sampler.pick([sampler.expThreshold(), multiples(Math.LN2 / 2, 4)(sampler)]) / rate;
}

function plain(name: string, draw: Case["draw"]): Case {
  return { name, operation: { primitive: name } as Case["operation"], draw };
}

function unary(name: string, landmark: Landmark, domain = (x: number) => x): Case {
  return plain(name, (sampler) => [domain(sampler.mixed(() => landmark(sampler)))]);
}

function anyPair(sampler: Sampler): number[] {
  const first = sampler.mixed(() => 1);
  return [first, sampler.mixed(() => first * sampler.pick([-1, 1, 1 / 3, 2 ** -10]))];
}

/** Mostly pairs whose power is in range, since those of a random pair seldom are. */
function powerPair(sampler: Sampler): number[] {
  const base = round(
    sampler.mixed(() => sampler.pick([1, 1, Math.SQRT2, Math.SQRT1_2])),
    sampler.dtype,
  );
  const exponent = (sampler.expThreshold() * sampler.uniform(0, 1.02)) / Math.log(Math.abs(base));
  return sampler.pick([[Math.abs(base), exponent], [base, Math.round(exponent)], anyPair(sampler)]);
}

function sinc(order: number): Case {
  return {
    ...unary(`sinc ${order}`, (sampler) =>
      sampler.pick([multiples(0.5, 6)(sampler), (order + 1) / Math.PI]),
    ),
    operation: { primitive: "sinc", order },
    // A derivative has zeros at no special place, so it is judged against its envelope.
    floor: (x) => {
      if (order === 0 || Math.abs(x) < 0.25) return 0;
      return Math.PI ** (order - 1) / Math.max((order + 1) / Math.PI, Math.abs(x));
    },
  };
}

function gamma(name: string, operation: Case["operation"], floor: (x: number) => number): Case {
  const landmark: Landmark = (sampler) =>
    sampler.pick([multiples(0.5, 5), either(1, 1.4616321449683622, 2, 2.457, 2.7477, 8, 12)])(
      sampler,
    );
  return { ...unary(name, landmark), operation, floor };
}

/** Each order raises a rounded number to one more power, and so adds to its error. */
function polygamma(order: number): Case {
  const floor = (x: number) => (x < 0 && order % 2 === 0 ? (0.5 - x) ** -order : 0);
  return {
    ...gamma(`polygamma ${order}`, { primitive: "polygamma", order }, floor),
    bound: BOUND + 2 * order,
  };
}

const withinOne = (x: number): number => (Math.abs(x) > 1 ? 1 / x : x);

export const CASES: readonly Case[] = [
  ...["exp", "expm1", "sigmoid", "sinh", "cosh"].map((name) => unary(name, exponential(1))),
  ...["tanh", "sechSquared"].map((name) => unary(name, exponential(2))),
  unary("log", either(1, Math.SQRT2, Math.SQRT1_2), Math.abs),
  unary("log1p", either(1, Math.SQRT2 - 1, Math.SQRT1_2 - 1), (x) => (x < -1 ? -x : x)),
  {
    ...plain("logaddexp", anyPair),
    floor: (x, y) => Math.min(Math.LN2, Math.max(0, -Math.max(x, y))),
  },
  { ...unary("softplus", exponential(1)), operation: { primitive: "logaddexp" }, literal: 0 },
  plain("power", powerPair),
  ...["sin", "cos", "tan"].map((name) => unary(name, multiples(Math.PI / 4, 22))),
  ...["asin", "acos", "atanh"].map((name) => unary(name, either(0.5, 1), withinOne)),
  ...["atan", "asinh"].map((name) => unary(name, either(1))),
  unary("acosh", either(1), (x) => 1 / Math.abs(withinOne(x))),
  plain("atan2", anyPair),
  ...["erf", "erfc"].map((name) => unary(name, either(0.5, 1, 10, 27))),
  plain("erfInv", (sampler) => [
    withinOne(sampler.mixed(() => either(0.71, 0.99876, 1, 1)(sampler))),
  ]),
  // Left of zero, a zero is a difference of terms about as large as the function is at 1 − x.
  gamma("lgamma", { primitive: "lgamma" }, (x) =>
    x < -20 || x > 3 ? 0 : x < -1 ? 1 - x * Math.log(-x) : 1,
  ),
  gamma("digamma", { primitive: "polygamma", order: 0 }, (x) =>
    Math.max(1, x < 0 ? Math.log(-x) : 0),
  ),
  ...[1, 2].map(polygamma),
  ...[0, 1, 2, 4].map(sinc),
  plain("remainder", anyPair),
];

/** One column for each operand: every combination of special values, then `count` draws. */
export function operandsOf({ draw }: Case, dtype: FloatType, count: number): number[][] {
  const sampler = new Sampler(dtype);
  const drawn = Array.from({ length: count }, () => draw(sampler));
  const special = specialValues(dtype);
  const isBinary = drawn[0].length === 2;
  const fixed = special.flatMap((x) => (isBinary ? special.map((y) => [x, y]) : [[x]]));
  const rows = [...fixed, ...drawn];
  return rows[0].map((_, operand) => rows.map((row) => round(row[operand], dtype)));
}
