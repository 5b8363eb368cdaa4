import { type Expression, expression, type Input } from "./expression.ts";

const input = (input: Input) => expression({ kind: "input", input });

function drawn(name: string, dtype: Input["dtype"], from: (uniform: number) => number) {
  return (...shape: number[]): Expression =>
    input({
      label: `${name}(${shape.join(", ")})`,
      dtype,
      shape,
      fill: (uniform) =>
        Array.from({ length: shape.reduce((a, b) => a * b, 1) }, () => from(uniform())),
    });
}

/** Multiples of 2⁻¹⁰, which float32 holds exactly, so that one answer serves both precisions. */
const between = (low: number, high: number) => (uniform: number) =>
  Math.round((low + (high - low) * uniform) * 1024) / 1024;

export const real = drawn("real", "float64", between(-2, 2));
export const positive = drawn("positive", "float64", between(0.25, 3));
export const unit = drawn("unit", "float64", between(0.05, 0.95));
export const single = drawn("single", "float32", between(-2, 2));
export const int = drawn("int", "int32", (uniform) => Math.floor(uniform * 15) - 7);
export const uint = drawn("uint", "uint32", (uniform) => Math.floor(uniform * 20));
export const bool = drawn("bool", "bool", (uniform) => Number(uniform < 0.5));

type Nested = number | readonly Nested[];

function given(dtype: Input["dtype"]) {
  const shapeOf = (data: Nested): number[] =>
    typeof data === "number" ? [] : [data.length, ...shapeOf(data[0] ?? 0)];
  const flat = (data: Nested): number[] => (typeof data === "number" ? [data] : data.flatMap(flat));
  const show = (data: Nested): string =>
    typeof data === "number" ? String(data) : `[${data.map(show).join(", ")}]`;
  return (data: Nested): Expression =>
    input({ label: show(data), dtype, shape: shapeOf(data), fill: () => flat(data) });
}

export const floats = given("float64");
export const ints = given("int32");
export const uints = given("uint32");

/** A Lehmer generator. */
export function uniformStream(seed: number): () => number {
  let state = 12_345_678 + 987_654 * seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}
