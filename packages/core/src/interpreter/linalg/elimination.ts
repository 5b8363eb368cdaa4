import type { Triangle } from "../../ir/linalg.ts";
import { invertPermutation, pick, range } from "../../ir/shape.ts";
import { exchange, type Matrix, tabulate, transposed } from "./matrix.ts";

export function cholesky(a: Matrix): Matrix {
  const size = a.length;
  const factor = tabulate(size, size, () => 0);
  for (let column = 0; column < size; column++) {
    for (let row = column; row < size; row++) {
      let rest = a[row][column];
      for (let k = 0; k < column; k++) rest -= factor[row][k] * factor[column][k];
      if (row > column) factor[row][column] = rest / factor[column][column];
      else if (rest > 0) factor[row][row] = Math.sqrt(rest);
      else return tabulate(size, size, (i, j) => (j <= i ? Number.NaN : 0));
    }
  }
  return factor;
}

export function lu(a: Matrix, steps: number, complete: boolean): (Matrix | number[])[] {
  const [rows, columns] = [range(a.length), range(a[0].length)];
  let sign = 1;
  for (let step = 0; step < steps; step++) {
    const [row, column] = findPivot(a, step, complete ? columns.length : step + 1);
    for (const list of [a, rows]) exchange<unknown>(list, step, row);
    for (const list of [...a, columns]) exchange(list, step, column);
    if ((row === step) !== (column === step)) sign = -sign;
    const pivot = a[step][step];
    for (const below of a.slice(step + 1)) {
      if (pivot !== 0) below[step] /= pivot;
      for (let k = step + 1; k < below.length; k++) below[k] -= below[step] * a[step][k];
    }
  }
  return [a, [sign], rows, columns];
}

function findPivot(a: Matrix, step: number, endColumn: number): [row: number, column: number] {
  let best: [number, number] = [step, step];
  for (let row = step; row < a.length; row++) {
    for (let column = step; column < endColumn; column++) {
      if (Math.abs(a[row][column]) > Math.abs(a[best[0]][best[1]])) best = [row, column];
    }
  }
  return best;
}

export function triangularSolve(a: Matrix, b: Matrix, { lower, unitDiagonal }: Triangle): Matrix {
  const order = lower ? range(a.length) : range(a.length).reverse();
  const x = [...b];
  for (const [done, row] of order.entries()) {
    const known = order.slice(0, done);
    x[row] = b[row].map((side, column) => {
      const rest = known.reduce((total, k) => total - a[row][k] * x[k][column], side);
      return unitDiagonal ? rest : rest / a[row][row];
    });
  }
  return x;
}

export function luSolve(packed: Matrix, order: number[], b: Matrix, flip: boolean): Matrix {
  const factors = flip ? transposed(packed) : packed;
  const sides = flip ? b : pick(b, order);
  const halfway = triangularSolve(factors, sides, { lower: true, unitDiagonal: !flip });
  const x = triangularSolve(factors, halfway, { lower: false, unitDiagonal: flip });
  return flip ? pick(x, invertPermutation(order)) : x;
}
