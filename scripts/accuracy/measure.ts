import { type Backend, buildProgram, hostValue, literal } from "@cotangent/core";
import type { Case } from "./cases.ts";
import { type FloatType, FORMATS, round, ulp } from "./samples.ts";

/**
 * The distance from `exact + tail` in ulps. An infinity counts as the float after the largest, and
 * a wrong NaN, or a zero of the wrong sign, as infinitely far.
 */
export function errorInUlps(
  actual: number,
  dtype: FloatType,
  exact: number,
  tail = 0,
  floor = 0,
): number {
  if (Number.isNaN(actual) || Number.isNaN(exact)) return Object.is(actual, exact) ? 0 : Infinity;
  if (actual === exact && tail === 0) return Object.is(actual, exact) ? 0 : Infinity;
  const { largest } = FORMATS[dtype];
  const bounded = (x: number) => Math.max(-largest, Math.min(x, largest));
  const overflows = (x: number) => Number(Math.abs(round(x, dtype)) === Infinity);
  const unit = ulp(Math.max(Math.abs(bounded(exact)), floor), dtype);
  const distance = Math.abs(bounded(actual) - bounded(exact) - (overflows(exact) ? 0 : tail));
  return distance / unit + Math.abs(overflows(actual) - overflows(exact));
}

export async function evaluate(
  backend: Backend,
  { operation, literal: fixed }: Case,
  dtype: FloatType,
  columns: number[][],
): Promise<ArrayLike<number>> {
  const type = { element: dtype, shape: [columns[0].length] };
  const literals = fixed === undefined ? [] : [literal(fixed, type)];
  const program = buildProgram(
    columns.map(() => type),
    (builder, inputs) => builder.emit(operation, [...inputs, ...literals]),
  );
  const inputs = columns.map((column) => {
    const value = hostValue(type);
    value.data.set(column);
    return value;
  });
  const [result] = backend.compile(program).run(inputs);
  return (result.kind === "host" ? result : await result.read()).data;
}

/** The right answers for some operands, each perhaps with the error of rounding it to a double. */
export interface Truth {
  readonly operands: number[][];
  readonly values: ArrayLike<number>;
  readonly tails?: ArrayLike<number>;
}

export function worstError(
  { name, operation, floor }: Case,
  dtype: FloatType,
  actual: ArrayLike<number>,
  { operands, values, tails }: Truth,
  skipSubnormals = false,
): { ulps: number; where: string } {
  const isSubnormal = (x: number) => x !== 0 && Math.abs(x) < 2 ** FORMATS[dtype].leastExponent;
  let worst = { ulps: 0, where: "nowhere" };
  for (let row = 0; row < values.length; row++) {
    const point = operands.map((column) => column[row]);
    const miss = actual[row] - values[row];
    if (skipSubnormals && [...point, values[row], miss].some(isSubnormal)) continue;
    // No standard gives the zeros of sinc a sign.
    if (operation.primitive === "sinc" && actual[row] === 0 && values[row] === 0) continue;
    const ulps = errorInUlps(actual[row], dtype, values[row], tails?.[row], floor?.(...point));
    if (ulps <= worst.ulps) continue;
    worst = { ulps, where: `${name}(${point.join(", ")}) is ${values[row]}, not ${actual[row]}` };
  }
  return worst;
}
