import { range } from "../../ir/shape.ts";

/** A list of rows, of which there is at least one. */
export type Matrix = number[][];

export function tabulate(
  rows: number,
  columns: number,
  entry: (row: number, column: number) => number,
): Matrix {
  return range(rows).map((row) => range(columns).map((column) => entry(row, column)));
}

export function identity(rows: number, columns: number = rows): Matrix {
  return tabulate(rows, columns, (row, column) => Number(row === column));
}

export function transposed(a: Matrix): Matrix {
  return tabulate(a[0].length, a.length, (row, column) => a[column][row]);
}

export function inner(x: readonly number[], y: readonly number[]): number {
  return x.reduce((total, entry, at) => total + entry * y[at], 0);
}

export function largest(x: readonly number[]): number {
  return x.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
}

/** The Euclidean length, with no overflow or underflow on the way. */
export function lengthOf(x: readonly number[]): number {
  const peak = largest(x);
  const scaled = x.map((entry) => entry / peak);
  return peak === 0 ? 0 : peak * Math.sqrt(inner(scaled, scaled));
}

export function exchange<Entry>(entries: Entry[], first: number, second: number): void {
  [entries[first], entries[second]] = [entries[second], entries[first]];
}
