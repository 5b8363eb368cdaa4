import type { Builder } from "../../ir/builder.ts";
import {
  block,
  diagonal,
  extentsOf,
  filled,
  solveTriangular,
  takeRows,
  UNIT_LOWER,
} from "../../ir/matrices.ts";
import type { Atom } from "../../ir/program.ts";
import { range } from "../../ir/shape.ts";
import { compute, computeMany, type Tensor, type TensorLike } from "../../tensor.ts";
import { asSquare, byPrecision, isEmpty } from "./operands.ts";

/** The largest determinant that is written out as a polynomial. */
const EXPANDED = 3;

/**
 * The determinant. Its derivatives are right at singular matrices too. Up to 3×3 it is written out
 * as a polynomial, as in JAX, which loses digits if all rows are nearly parallel; `slogdet` does not.
 *
 * @example
 * ```ts
 * import { grad, np } from "cotangent";
 *
 * const singular = np.array([[1, 2], [2, 4]]);
 * np.linalg.det(singular).item(); // 0
 * grad(np.linalg.det)(singular).toArray(); // [[4, -2], [-2, 1]]
 * ```
 */
export function det(a: TensorLike): Tensor {
  return compute("np.linalg.det", [a], (scope, [operand]) => {
    const square = asSquare(scope, operand);
    return (extentsOf(square).rows <= EXPANDED ? expanded : eliminated)(scope.builder, square);
  });
}

/** Laplace's expansion. A polynomial has no division to go wrong, at any order of derivative. */
function expanded(builder: Builder, a: Atom): Atom {
  const { batch, rows } = extentsOf(a);
  if (rows === 0) return filled(1, a);
  const entries = range(rows).map((i) =>
    range(rows).map((j) => builder.reshape(block(builder, a, [i, i + 1], [j, j + 1]), batch)),
  );
  const expand = ([top, ...rest]: Atom[][]): Atom =>
    rest.length === 0
      ? top[0]
      : top
          .map((entry, j) => builder.mul(entry, expand(rest.map((row) => row.toSpliced(j, 1)))))
          .reduce((total, term, j) =>
            j % 2 === 0 ? builder.add(total, term) : builder.sub(total, term),
          );
  return expand(entries);
}

/**
 * The derivative of an elimination divides by its pivots. Complete pivoting leaves the smallest
 * for last, so this stops short of those, and expands the corner that remains.
 */
function eliminated(builder: Builder, a: Atom): Atom {
  const { batch, rows } = extentsOf(a);
  const steps = rows - EXPANDED;
  const [packed, sign] = builder.emit({ primitive: "lu", steps, complete: true }, [a]);
  const pivots = builder.sliceAxis(diagonal(builder, packed), batch.length, 0, steps);
  const corner = cornerDeterminant(builder, block(builder, packed, [steps, rows], [steps, rows]));
  const value = scaledProduct(builder, pivots, builder.mul(sign, corner));
  return builder.add(value, unknownOrders(builder, pivots));
}

/** Constant row operations keep the determinant, and leave its expansion nothing to cancel. */
function cornerDeterminant(builder: Builder, corner: Atom): Atom {
  const held = builder.apply("stopGradient", corner);
  const [packed, sign, order] = builder.emit(
    { primitive: "lu", steps: EXPANDED, complete: false },
    [held],
  );
  const reduced = solveTriangular(builder, packed, takeRows(builder, corner, order), UNIT_LOWER);
  return builder.mul(sign, expanded(builder, reduced));
}

/**
 * `factor` times all the pivots. They tend to descend, so their running product could overflow
 * where the whole does not; powers of two, which round nothing, keep it near 1 until the end.
 */
function scaledProduct(builder: Builder, pivots: Atom, factor: Atom): Atom {
  const axis = factor.type.shape.length;
  const sizes = builder.apply("abs", builder.apply("stopGradient", pivots));
  const isOrdinary = builder.apply(
    "and",
    builder.apply("less", 0, sizes),
    builder.apply("less", sizes, Infinity),
  );
  const bits = builder.mul(builder.apply("log", builder.select(isOrdinary, sizes, 1)), Math.LOG2E);
  const running = builder.single({ primitive: "cumsum", axis, reverse: false }, bits);
  const nearest = (x: Atom) => builder.apply("round", x);
  const shifts = bounded(
    builder,
    builder.sub(nearest(running), nearest(builder.sub(running, bits))),
  );
  const scaled = builder.mul(pivots, builder.apply("power", 2, builder.neg(shifts)));
  const total = builder.reduce("add", shifts, [axis]);
  const half = nearest(builder.mul(total, 0.5));
  return [half, builder.sub(total, half)].reduce(
    (value, shift) => builder.mul(value, builder.apply("power", 2, bounded(builder, shift))),
    builder.mul(builder.reduce("multiply", scaled, [axis]), factor),
  );
}

/** The nearest exponent whose power of two is a normal number, as is its reciprocal. */
function bounded(builder: Builder, exponent: Atom): Atom {
  const limit = byPrecision(builder, builder.add(builder.apply("abs", exponent), 1), 126, 1022);
  return builder.apply("maximum", builder.apply("minimum", exponent, limit), builder.neg(limit));
}

/**
 * Zero. If even the pivots before the corner vanish, the derivatives are zero up to the order of
 * the rank that is missing, and unknown from there on. This term is not finite at just those orders.
 */
function unknownOrders(builder: Builder, pivots: Atom): Atom {
  const { shape, element } = pivots.type;
  const axis = shape.length - 1;
  const zeros = builder.reduce("add", builder.convert(builder.apply("equal", pivots, 0), element), [
    axis,
  ]);
  const last = builder.reshape(
    builder.sliceAxis(pivots, axis, shape[axis] - 1, 1),
    zeros.type.shape,
  );
  const vanishes = builder.apply("equal", last, 0);
  const root = builder.apply(
    "power",
    builder.select(vanishes, last, 1),
    builder.add(zeros, EXPANDED - 0.5),
  );
  return builder.select(vanishes, root, 0);
}

/**
 * The sign of the determinant and the logarithm of its size, which do not overflow. A singular
 * matrix gives 0 and −∞.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * const [sign, logAbsDet] = np.linalg.slogdet(np.eye(50).mul(1e10));
 * [sign.item(), logAbsDet.item()]; // about [1, 1151.29]
 * ```
 */
export function slogdet(a: TensorLike): [sign: Tensor, logAbsDet: Tensor] {
  const [sign, logAbsDet] = computeMany("np.linalg.slogdet", [a], (scope, [operand]) =>
    signAndLogarithm(scope.builder, asSquare(scope, operand)),
  );
  return [sign, logAbsDet];
}

function signAndLogarithm(builder: Builder, a: Atom): Atom[] {
  if (isEmpty(a)) return [filled(1, a), filled(0, a)];
  const { batch, rows } = extentsOf(a);
  const [packed, parity] = builder.emit({ primitive: "lu", steps: rows, complete: false }, [a]);
  const pivots = diagonal(builder, packed);
  const signs = builder.apply("sign", builder.apply("stopGradient", pivots));
  const sign = builder.mul(parity, builder.reduce("multiply", signs, [batch.length]));
  const logarithms = builder.apply("log", builder.apply("abs", pivots));
  return [
    builder.select(builder.apply("equal", sign, 0), 0, sign),
    builder.reduce("add", logarithms, [batch.length]),
  ];
}
