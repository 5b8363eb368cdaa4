import type { Builder } from "../../ir/builder.ts";
import {
  asRows,
  extentsOf,
  filled,
  identity,
  LOWER,
  resize,
  transpose,
  triangle,
  UNIT_LOWER,
  UPPER,
} from "../../ir/matrices.ts";
import type { Atom } from "../../ir/program.ts";
import { checkChoice, checkOptions } from "../../ops/arguments.ts";
import { compute, computeMany, type Tensor, type TensorLike } from "../../tensor.ts";
import { asMatrices, asSquare, flagsOf, isEmpty } from "./operands.ts";

interface CholeskyOptions {
  /** Gives U with UᵀU = A, in place of L. */
  readonly upper?: boolean;
  /** Factors (A + Aᵀ) / 2, which is the default. If false, only the lower triangle is read. */
  readonly symmetrizeInput?: boolean;
}

/**
 * The lower triangular L with LLᵀ = A. That triangle is NaN unless A is positive definite.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.linalg.cholesky([[4, 2], [2, 10]]).toArray(); // [[2, 0], [1, 3]]
 * ```
 */
export function cholesky(a: TensorLike, options?: CholeskyOptions): Tensor {
  const name = "np.linalg.cholesky";
  const { upper, symmetrizeInput } = flagsOf(name, options, {
    upper: false,
    symmetrizeInput: true,
  });
  return compute(name, [a], (scope, [operand]) => {
    const { builder } = scope;
    const square = asSquare(scope, operand);
    const l = lowerFactor(builder, symmetrizeInput ? symmetrised(builder, square) : square);
    return upper ? transpose(builder, l) : l;
  });
}

/** The factor that `choSolve` takes, from the upper triangle of A, or from the `lower`. */
export function choFactor(
  a: TensorLike,
  options?: { readonly lower?: boolean },
): [factor: Tensor, lower: boolean] {
  const name = "np.linalg.choFactor";
  const { lower } = flagsOf(name, options, { lower: false });
  const factor = compute(name, [a], (scope, [operand]) => {
    const orient = (x: Atom) => (lower ? x : transpose(scope.builder, x));
    return orient(lowerFactor(scope.builder, orient(asSquare(scope, operand))));
  });
  return [factor, lower];
}

function lowerFactor(builder: Builder, a: Atom): Atom {
  // The mask changes no value. It keeps what reaches the other triangle's zeros out of gradients.
  return isEmpty(a) ? a : triangle(builder, builder.single({ primitive: "cholesky" }, a), LOWER);
}

/** Halves first, since the sum might overflow. */
export function symmetrised(builder: Builder, a: Atom): Atom {
  const half = builder.mul(a, 0.5);
  return builder.add(half, transpose(builder, half));
}

/**
 * A = PLU, by elimination with partial pivoting: a permutation matrix, a lower triangle with ones
 * on its diagonal, and an upper triangle. A may be rectangular or singular.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * const [p, l, u] = np.linalg.lu([[1, 2], [2, 6]]);
 * u.toArray(); // [[2, 6], [0, -1]]
 * p.matmul(l).matmul(u).toArray(); // [[1, 2], [2, 6]]
 * ```
 */
export function lu(a: TensorLike): [p: Tensor, l: Tensor, u: Tensor] {
  const [p, l, u] = computeMany("np.linalg.lu", [a], (scope, [operand]) =>
    luOf(scope.builder, asMatrices(scope, operand)),
  );
  return [p, l, u];
}

function luOf(builder: Builder, a: Atom): Atom[] {
  const { batch, rows, columns } = extentsOf(a);
  const steps = Math.min(rows, columns);
  if (steps === 0) {
    return [
      identity(builder, filled(0, a, rows, rows)),
      filled(0, a, rows, 0),
      filled(0, a, 0, columns),
    ];
  }
  const [packed, , order] = builder.emit({ primitive: "lu", steps, complete: false }, [a]);
  const square = [...batch, rows, rows];
  const isSource = builder.apply(
    "equal",
    builder.iota(square, batch.length),
    asRows(builder, order, square),
  );
  const left = resize(builder, packed, rows, steps);
  return [
    builder.convert(isSource, a.type.element),
    builder.add(triangle(builder, left, UNIT_LOWER), identity(builder, left)),
    triangle(builder, resize(builder, packed, steps, columns), UPPER),
  ];
}

interface QrOptions {
  /** For a tall A, `"reduced"` (the default) makes R square, and `"complete"` makes Q square. */
  readonly mode?: "reduced" | "complete";
}

/**
 * A = QR, where Q has orthonormal columns and R is upper triangular. Signs are LAPACK's, so R's
 * diagonal may be negative. The mode `"r"` gives R alone.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * const [q, r] = np.linalg.qr([[3], [4]]);
 * q.toArray(); // about [[-0.6], [-0.8]]
 * r.toArray(); // [[-5]]
 * ```
 */
export function qr(a: TensorLike, options?: QrOptions): [q: Tensor, r: Tensor];
export function qr(a: TensorLike, options: { readonly mode: "r" }): Tensor;
export function qr(a: TensorLike, options?: { readonly mode?: string }): Tensor[] | Tensor {
  const name = "np.linalg.qr";
  const { mode = "reduced" } = checkOptions(name, options, ["mode"]);
  checkChoice(name, "mode", mode, ["reduced", "complete", "r"]);
  const factors = computeMany(name, [a], (scope, [operand]) =>
    qrOf(scope.builder, asMatrices(scope, operand), mode === "complete").slice(
      mode === "r" ? 1 : 0,
    ),
  );
  return mode === "r" ? factors[0] : factors;
}

export function qrOf(builder: Builder, a: Atom, complete: boolean): readonly Atom[] {
  if (!isEmpty(a)) return builder.emit({ primitive: "qr", complete }, [a]);
  const { rows, columns } = extentsOf(a);
  const inner = complete ? rows : 0;
  return [identity(builder, filled(0, a, rows, inner)), filled(0, a, inner, columns)];
}
