// Long float32 sums, where adding in order would stall at 2²⁴ times the size of a term.

import { type Backend, jit, np, type Tensor } from "cotangent";
import { Sampler } from "./samples.ts";

export const SUM_BOUND = 1e-6;

interface Sum {
  readonly of: (x: Tensor) => Tensor;
  /** What an element adds to its total. Elements are dealt to the totals in turn. */
  readonly term: (element: number, length: number) => number;
}

export const SUMS: Record<string, Sum> = {
  sum: { of: (x) => x.sum(), term: (x) => x },
  mean: { of: (x) => x.mean(), term: (x, length) => x / length },
  dot: { of: (x) => np.dot(x, x), term: (x) => x * x },
  "sum down 4 columns": { of: (x) => x.reshape(-1, 4).sum(0), term: (x) => x },
  "sum down 100 columns": { of: (x) => x.reshape(-1, 100).sum(0), term: (x) => x },
};

/** Random terms, and equal ones, whose roundings all lean the same way. */
export function summands(length: number): Float32Array[] {
  const sampler = new Sampler("float32");
  return [
    new Float32Array(length).map(() => sampler.uniform(0, 1)),
    new Float32Array(length).fill(0.1),
  ];
}

/** The worst relative error against a sum in doubles, which is good to 10⁻⁸ at these lengths. */
export function sumError(backend: Backend, { of, term }: Sum, data: Float32Array): number {
  const actual = jit(of, { backend })(data).toTypedArray();
  const exact = new Float64Array(actual.length);
  for (let at = 0; at < data.length; at++) exact[at % exact.length] += term(data[at], data.length);
  return Math.max(...exact.map((total, at) => Math.abs(actual[at] / total - 1)));
}
