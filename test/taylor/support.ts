import { jvp, np } from "cotangent";
import { expect } from "vitest";

/** Fixed numbers between −0.5 and 0.5, with no pattern that a test could lean on. */
export function scattered(shape: number[], dtype = "float64") {
  const size = shape.reduce((total, extent) => total * extent, 1);
  const values = Array.from({ length: size }, (_, at) => Math.sin((at + size) ** 2) / 2);
  return np.array(values, { dtype }).reshape(shape);
}

export function weightsFor(widths: number[], dtype = "float64") {
  return widths
    .slice(1)
    .map((width, at) => [scattered([widths[at], width], dtype), scattered([width], dtype)]);
}

export const network = (weights) => (x) =>
  weights.reduce((h, [matrix, bias], at) => (at ? np.tanh(h) : h).matmul(matrix).add(bias), x);

/** The same partial derivative as `partials` gives, by one jvp inside another. */
export function nestedPartial(f, order: number[]) {
  const entries = order.flatMap((count, entry) => Array(count).fill(entry));
  return entries.reduce((inner, entry) => {
    const direction = np.array(order.map((_, at) => Number(at === entry)));
    return (x) => jvp(inner, [x], [direction])[1];
  }, f);
}

/** The derivatives of the path x + t. */
export const line = (order: number) => [1, ...Array(order - 1).fill(0)];

export const ones = (length: number) => Array(length).fill(1);

export const factorial = (n: number) => (n < 2 ? 1 : n * factorial(n - 1));

export function expectRelative(actual: number, expected: number, tolerance = 1e-11) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );
}

export function countOf(program, primitive: string) {
  return program.equations.filter(({ operation }) => operation.primitive === primitive).length;
}

export const refusal = (code: string, text: string) =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });
