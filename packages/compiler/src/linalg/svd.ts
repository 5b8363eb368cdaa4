// The singular value decomposition by one-sided Jacobi: rotate pairs of columns until all are
// orthogonal. Their lengths are then the singular values, and the rotations make up V.

import { matrixShape } from "@cotangent/core";
import { bufferView, type Graph } from "../graph/graph.ts";
import type { View } from "../graph/view.ts";
import {
  abs,
  add,
  and,
  constant,
  copySign,
  div,
  eq,
  gt,
  lt,
  min,
  mul,
  mulAdd,
  neg,
  type Scalar,
  select,
  sqrt,
  sub,
} from "../kernel/scalar.ts";
import { type Code, type Matrix, routine, type Vector } from "./code.ts";
import { factorColumns } from "./householder.ts";
import { conclude, epsilonOf, hypotenuse, normalise, sortWithRows } from "./spectrum.ts";
import { flipped } from "./stacks.ts";
import { dot, peakOf, rotateRows, setIdentity } from "./vectors.ts";

/** Convergence is quadratic, and takes about ten. */
const MAX_SWEEPS = 60;

export function svd(graph: Graph, operand: View, vectors: boolean): View[] {
  const { batch, rows, columns: count } = matrixShape(operand.shape);
  const work = graph.copy(flipped(operand));
  return routine(graph, "svd", batch, (code) => {
    const columns = code.matrix(work, count);
    const result = code.allocate(work.dtype, count);
    const values = code.vector(result);
    const heights = vectors ? [rows, count] : [];
    const stored = heights.map((height) => code.allocate(work.dtype, count * height));
    const bases = stored.map((storage) => code.matrix(storage, count));
    const rotations = bases.slice(1);
    for (const right of rotations) setIdentity(code, right);
    const scale = normalise(code, columns);
    const unsettled = orthogonalise(code, columns, values, rotations);
    code.for(0, count, (at) => values.set(at, lengthOf(code, columns.row(at), rows)));
    sortWithRows(code, values, count, "descending", [columns, ...rotations]);
    if (vectors) findDirections(code, columns, bases[0]);
    conclude(code, values, count, bases, scale, unsettled);
    const factors = stored.map((storage, at) =>
      flipped(bufferView(storage, [...batch, count, heights[at]])),
    );
    return [bufferView(result, [...batch, count]), ...factors];
  });
}

/** Keeps the squared lengths in `squares` as it goes. Returns whether it gave up. */
function orthogonalise(
  code: Code,
  columns: Matrix,
  squares: Vector,
  followers: readonly Matrix[],
): Scalar {
  const { rows: count, columns: height } = columns;
  const measure = (at: Scalar) => {
    const column = columns.row(at);
    squares.set(at, dot(code, column, column, 0, height));
  };
  const [changed, sweeps] = [code.let(constant(1, "bool")), code.let(0)];
  code.for(0, count, measure);
  code.while(and(changed, lt(sweeps, MAX_SWEEPS)), () => {
    code.set(changed, 0);
    code.set(sweeps, add(sweeps, 1));
    // Taking the longest columns first saves sweeps, most of all where the lengths vary widely.
    sortWithRows(code, squares, count, "descending", [columns, ...followers]);
    code.for(0, count, (p) =>
      code.for(add(p, 1), count, (q) => {
        const overlap = dot(code, columns.row(p), columns.row(q), 0, height);
        code.if(isSignificant(overlap, squares.at(p), squares.at(q), height), () => {
          const tangent = code.let(jacobiTangent(squares.at(p), squares.at(q), overlap));
          const cosine = code.let(div(1, sqrt(mulAdd(tangent, tangent, 1))));
          const rotation = [cosine, code.let(mul(cosine, tangent))];
          for (const rows of [columns, ...followers]) rotateRows(code, rows, p, q, rotation);
          measure(p);
          measure(q);
          code.set(changed, 1);
        });
      }),
    );
  });
  return changed;
}

/** Whether two columns overlap by more than rounding explains, and neither has all but vanished. */
function isSignificant(overlap: Scalar, first: Scalar, second: Scalar, height: number): Scalar {
  const epsilon = epsilonOf(overlap.dtype);
  const noise = mul(mul(sqrt(first), sqrt(second)), epsilon * Math.max(2, Math.sqrt(height)));
  return and(gt(abs(overlap), noise), gt(min(first, second), epsilon ** 4));
}

/** The tangent of the smaller angle that makes two columns orthogonal. */
function jacobiTangent(first: Scalar, second: Scalar, overlap: Scalar): Scalar {
  const half = mul(sub(first, second), 0.5);
  return div(overlap, add(half, copySign(hypotenuse(half, overlap), half)));
}

function lengthOf(code: Code, x: Vector, height: number): Scalar {
  const peak = peakOf(code, x, 0, height);
  const sum = code.let(constant(0, x.dtype));
  code.for(0, height, (at) => code.set(sum, mulAdd(div(x.at(at), peak), div(x.at(at), peak), sum)));
  return select(eq(peak, 0), 0, mul(peak, sqrt(sum)));
}

/** Unlike a division by the lengths, QR gives a direction to the columns that vanished too. */
function findDirections(code: Code, columns: Matrix, left: Matrix): void {
  factorColumns(code, columns, left);
  code.for(0, left.rows, (i) => {
    const direction = left.row(i);
    code.if(lt(columns.row(i).at(i), 0), () =>
      code.for(0, left.columns, (j) => direction.set(j, neg(direction.at(j)))),
    );
  });
}
