import { fail } from "../../errors.ts";
import type { Builder } from "../../ir/builder.ts";
import * as matrices from "../../ir/matrices.ts";
import type { Atom } from "../../ir/program.ts";
import { showShape, sizeOf } from "../../ir/shape.ts";
import {
  checkChoice,
  checkFlag,
  checkInteger,
  checkOptions,
  describe,
} from "../../ops/arguments.ts";
import { broadcastTo, commonShape } from "../../ops/broadcasting.ts";
import { floatOf, promote, toFloat, toNumber } from "../../ops/promotion.ts";
import { type Scope, showOperands } from "../../ops/scope.ts";
import { compute, type Tensor, type TensorLike } from "../../tensor.ts";
import { asSquare, checkSquare, isEmpty } from "./operands.ts";

const { extentsOf, identity, product, transpose } = matrices;

/**
 * The x with Ax = b. A `b` of one axis is a vector; any other holds right-hand sides as columns,
 * and its batch broadcasts against A's. A singular A gives infinities and NaN.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.linalg.solve([[2, 1], [1, 3]], [4, 7]).toArray(); // [1, 2]
 * ```
 */
export function solve(a: TensorLike, b: TensorLike): Tensor {
  return solveWith("np.linalg.solve", [a, b], matrices.factorised, (builder, factors, sides) =>
    builder.single({ primitive: "luSolve", transposed: false }, ...factors, sides),
  );
}

interface SolveTriangularOptions {
  /** Reads the lower triangle of A, and not the upper. */
  readonly lower?: boolean;
  /** Solves Aᵀx = b if it is `true`, `"T"` or 1. */
  readonly trans?: boolean | "N" | "T" | "C" | 0 | 1 | 2;
  /** Takes the diagonal to be ones, without reading it. */
  readonly unitDiagonal?: boolean;
}

/**
 * Like `solve`, for a triangular A. The other triangle is never read, and has a zero gradient.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.linalg.solveTriangular([[2, 0], [1, 1]], [2, 3], { lower: true }).toArray(); // [1, 2]
 * ```
 */
export function solveTriangular(
  a: TensorLike,
  b: TensorLike,
  options?: SolveTriangularOptions,
): Tensor {
  const name = "np.linalg.solveTriangular";
  const {
    lower = false,
    trans = false,
    unitDiagonal = false,
  } = checkOptions(name, options, ["lower", "trans", "unitDiagonal"]);
  checkChoice(name, "trans", trans, [false, true, "N", "T", "C", 0, 1, 2]);
  const flips = Boolean(trans) && trans !== "N";
  const part = {
    lower: checkFlag(name, "lower", lower) !== flips,
    unitDiagonal: checkFlag(name, "unitDiagonal", unitDiagonal),
  };
  return solveWith(
    name,
    [a, b],
    (builder, matrix) => [flips ? transpose(builder, matrix) : matrix],
    (builder, [matrix], sides) => matrices.solveTriangular(builder, matrix, sides, part),
  );
}

/**
 * Like `solve`, given A's Cholesky factor and whether that is the lower one.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * const l = np.linalg.cholesky([[4, 2], [2, 10]]);
 * np.linalg.choSolve([l, true], [6, 12]).toArray(); // [1, 1]
 * ```
 */
export function choSolve(
  factor: readonly [factor: TensorLike, lower: boolean],
  b: TensorLike,
): Tensor {
  const name = "np.linalg.choSolve";
  if (!Array.isArray(factor) || factor.length !== 2 || typeof factor[1] !== "boolean") {
    fail(
      "invalid-argument",
      `${name}: expected the pair [factor, lower], but got ${describe(factor)}. Pass ` +
        "[np.linalg.cholesky(a), true] or np.linalg.choFactor(a).",
    );
  }
  return solveWith(
    name,
    [factor[0], b],
    (builder, matrix) => [factor[1] ? matrix : transpose(builder, matrix)],
    (builder, [l], sides) => {
      const halfway = matrices.solveTriangular(builder, l, sides, matrices.LOWER);
      return matrices.solveTriangular(builder, transpose(builder, l), halfway, matrices.UPPER);
    },
  );
}

/** Prepares each matrix once, however many of the right-hand sides it is broadcast to. */
function solveWith(
  name: string,
  operands: readonly [a: TensorLike, b: TensorLike],
  prepare: (builder: Builder, a: Atom) => Atom[],
  apply: (builder: Builder, prepared: Atom[], sides: Atom) => Atom,
): Tensor {
  return compute(name, operands, (scope, atoms) => {
    const { builder } = scope;
    checkSquare(scope, atoms[0]);
    const { a, sides, shapedAsGiven } = systemOf(scope, atoms);
    if (isEmpty(sides)) return shapedAsGiven(sides);
    const [own, { batch }] = [a, sides].map(extentsOf);
    if (sizeOf(own.batch) === 1) {
      const prepared = prepare(builder, builder.reshape(a, [own.rows, own.rows]));
      const solveAll = (all: Atom) => apply(builder, prepared, all);
      return shapedAsGiven(matrices.foldIntoColumns(builder, sides, batch.length, solveAll));
    }
    const repeated = prepare(builder, a).map((part) =>
      broadcastTo(scope, part, [...batch, ...part.type.shape.slice(own.batch.length)]),
    );
    return shapedAsGiven(apply(builder, repeated, sides));
  });
}

/** A and b as floats of one type. */
interface System {
  readonly a: Atom;
  /** b as columns, over the whole batch. */
  readonly sides: Atom;
  /** Makes the solution a vector again, if b was one. */
  readonly shapedAsGiven: (x: Atom) => Atom;
}

export function systemOf(scope: Scope, operands: readonly Atom[]): System {
  const { name, builder } = scope;
  const [a, b] = promote(scope, operands, floatOf);
  const isVector = b.type.shape.length === 1;
  const sides = isVector ? builder.reshape(b, [...b.type.shape, 1]) : b;
  const [left, right] = [a, sides].map(extentsOf);
  const batch = commonShape([left.batch, right.batch]);
  if (batch === undefined || left.rows !== right.rows) {
    fail(
      "shape-mismatch",
      `${name}: ${showOperands(operands)} are not a system of equations. The second must have ` +
        `the shape [${left.rows}] or [..., ${left.rows}, k], with a batch that broadcasts against ` +
        `${showShape(left.batch)}. For a batch of vectors, pass np.expandDims(b, -1).`,
    );
  }
  return {
    a,
    sides: broadcastTo(scope, sides, [...batch, right.rows, right.columns]),
    shapedAsGiven: (x) => (isVector ? builder.reshape(x, x.type.shape.slice(0, -1)) : x),
  };
}

/**
 * The inverse. A singular matrix gives infinities and NaN. To apply it, `solve` is quicker and
 * more accurate.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.linalg.inv([[2, 1], [1, 1]]).toArray(); // [[1, -1], [-1, 2]]
 * ```
 */
export function inv(a: TensorLike): Tensor {
  return compute("np.linalg.inv", [a], (scope, [operand]) =>
    inverseOf(scope.builder, asSquare(scope, operand)),
  );
}

export function inverseOf(builder: Builder, a: Atom): Atom {
  return isEmpty(a) ? a : matrices.solve(builder, a, identity(builder, a));
}

/** A square matrix to a whole power, by repeated squaring. A negative power inverts it first. */
export function matrixPower(a: TensorLike, n: number): Tensor {
  const name = "np.linalg.matrixPower";
  checkInteger(name, "n", n);
  return compute(name, [a], (scope, [operand]) => {
    const { builder } = scope;
    const base = toNumber(scope, checkSquare(scope, operand));
    if (n === 0) return identity(builder, base);
    return raise(builder, n < 0 ? inverseOf(builder, toFloat(scope, base)) : base, Math.abs(n));
  });
}

function raise(builder: Builder, a: Atom, n: number): Atom {
  if (n === 1) return a;
  const root = raise(builder, a, Math.floor(n / 2));
  return product(builder, root, root, ...(n % 2 === 0 ? [] : [a]));
}
