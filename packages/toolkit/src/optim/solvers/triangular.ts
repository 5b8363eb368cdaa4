// Linear least squares by orthogonal reduction, which never squares the condition number.

import { accumulate, dot, norm, type Vector } from "./vectors.ts";

/** The problem min |R·x − target|, with R square and upper triangular, stored by columns. */
export interface Triangular {
  readonly columns: readonly Vector[];
  readonly target: Vector;
}

/** Reduces min |A·x − target| by Householder reflections. It overwrites both its arguments. */
export function triangularize(columns: readonly Vector[], target: Vector): Triangular {
  for (let at = 0; at < Math.min(columns.length, target.length); at++) {
    const pivot = columns[at].subarray(at);
    const length = pivot[0] < 0 ? -norm(pivot) : norm(pivot);
    if (length === 0) continue;
    const mirror = pivot.map((entry) => entry / length);
    mirror[0] += 1;
    for (const column of [...columns.slice(at + 1), target]) {
      const tail = column.subarray(at);
      accumulate(tail, -dot(mirror, tail) / mirror[0], mirror);
    }
    pivot.fill(0)[0] = -length;
  }
  const square = (column: Vector) => resized(column, columns.length);
  return { columns: columns.map(square), target: square(target) };
}

/** The x that minimises |R·x − target|² + |penalties ∘ x|². */
export function solveDamped({ columns, target }: Triangular, penalties: Vector): Vector {
  const size = columns.length;
  const stacked = columns.map((column, at) =>
    resized(column, 2 * size).fill(penalties[at], size + at, size + at + 1),
  );
  return substitute(triangularize(stacked, resized(target, 2 * size)));
}

/** R·x. */
export function multiply({ columns }: Triangular, x: Vector): Vector {
  const total: Vector = new Float64Array(x.length);
  return columns.reduce((sum, column, at) => accumulate(sum, x[at], column), total);
}

/** (RᵀR)⁻¹, row after row. */
export function inverseGram({ columns }: Triangular): Vector {
  const size = columns.length;
  const gram = new Float64Array(size * size);
  for (let at = 0; at < size; at++) {
    const inverse = substitute({ columns, target: new Float64Array(size).fill(1, at, at + 1) });
    for (let row = 0; row <= at; row++) {
      accumulate(gram.subarray(row * size, (row + 1) * size), inverse[row], inverse);
    }
  }
  return gram;
}

function substitute({ columns, target }: Triangular): Vector {
  const x = target.slice();
  for (let at = x.length - 1; at >= 0; at--) {
    x[at] /= columns[at][at];
    accumulate(x.subarray(0, at), -x[at], columns[at]);
  }
  return x;
}

function resized(vector: Vector, length: number): Vector {
  const copy = new Float64Array(length);
  copy.set(vector.subarray(0, length));
  return copy;
}
