// Formats elements as NumPy does: the fewest digits that identify each, in aligned columns.

import { type ElementType, isFloat } from "../ir/types.ts";

const MAX_DECIMALS = 8;

/** JavaScript rounds an exact half away from zero, and NumPy to the even digit. */
function halfToEven(format: (decimals: number) => string, decimals: number): string {
  const tie = /^(.*[02468])\.?50{20}(e.*)?$/.exec(format(decimals + 21));
  return tie === null ? format(decimals) : tie[1] + (tie[2] ?? "");
}

function fixed(value: number, decimals: number): string {
  return halfToEven((count) => value.toFixed(count), decimals);
}

function exponential(value: number, decimals: number): string {
  return halfToEven((count) => value.toExponential(count), decimals);
}

/** The double with the fewest digits that names this element. */
function shortest(value: number, element: ElementType): number {
  if (element !== "float32") return value;
  for (let digits = 0; digits < 8; digits++) {
    const candidate = Number(exponential(value, digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return Number(exponential(value, 8));
}

function signOf(value: number): string {
  return value < 0 || Object.is(value, -0) ? "-" : "";
}

function nonFinite(value: number): string {
  return Number.isNaN(value) ? "nan" : `${signOf(value)}inf`;
}

function withExponent(text: string, width: number): string {
  return text.replace(/\d+$/, (exponent) => exponent.padStart(width, "0"));
}

function widest(texts: readonly string[]): number {
  return texts.reduce((most, { length }) => Math.max(most, length), 0);
}

export function formatScalar(value: number, element: ElementType): string {
  if (element === "bool") return value === 0 ? "False" : "True";
  if (!isFloat(element)) return String(value);
  if (!Number.isFinite(value)) return nonFinite(value);
  const size = Math.abs(shortest(value, element));
  const isPlain = size === 0 || (size >= 1e-4 && size < (element === "float32" ? 1e6 : 1e16));
  if (!isPlain) return signOf(value) + withExponent(size.toExponential(), 2);
  return signOf(value) + (Number.isInteger(size) ? size.toFixed(1) : String(size));
}

/** Texts of one width, one for each element. */
export function formatElements(values: readonly number[], element: ElementType): string[] {
  const texts = isFloat(element)
    ? formatFloats(values, element)
    : values.map((value) => formatScalar(value, element));
  const width = element === "bool" ? "False".length : widest(texts);
  return texts.map((text) => text.padStart(width));
}

function formatFloats(values: readonly number[], element: ElementType): string[] {
  const sizes = values.filter(Number.isFinite).map(Math.abs);
  const format = needsExponent(sizes, element) ? scientific : positional;
  const texts = format(sizes, element);
  let next = 0;
  return values.map((value) =>
    Number.isFinite(value) ? signOf(value) + texts[next++] : nonFinite(value),
  );
}

function needsExponent(sizes: readonly number[], element: ElementType): boolean {
  const nonZero = sizes.filter((size) => size > 0).sort((left, right) => left - right);
  if (nonZero.length === 0) return false;
  const [least, most] = [nonZero[0], nonZero[nonZero.length - 1]].map((size) =>
    shortest(size, element),
  );
  return most >= (element === "float32" ? 1e6 : 1e8) || least < 1e-4 || most / least > 1000;
}

function decimalsOf(text: string): string {
  return /\.(\d*)/.exec(text)?.[1] ?? "";
}

function positional(sizes: readonly number[], element: ElementType): string[] {
  const texts = sizes.map((size) => {
    const exact = String(shortest(size, element));
    const isShort = decimalsOf(exact).length <= MAX_DECIMALS;
    const text = isShort ? exact : fixed(size, MAX_DECIMALS).replace(/0+$/, "");
    return text.includes(".") ? text : `${text}.`;
  });
  const decimals = widest(texts.map(decimalsOf));
  return texts.map((text) => text + " ".repeat(decimals - decimalsOf(text).length));
}

function scientific(sizes: readonly number[], element: ElementType): string[] {
  const needed = (size: number) => {
    const exact = decimalsOf(shortest(size, element).toExponential());
    if (exact.length <= MAX_DECIMALS) return exact;
    return decimalsOf(exponential(size, MAX_DECIMALS)).replace(/0+$/, "");
  };
  const decimals = widest(sizes.map(needed));
  const texts = sizes.map((size) => exponential(size, decimals));
  const width = Math.max(widest(texts.map((text) => text.replace(/.*e./, ""))), 2);
  return texts.map((text) => withExponent(decimals > 0 ? text : text.replace("e", ".e"), width));
}
