import type { Builder } from "../../ir/builder.ts";
import { asRows, block, extentsOf, filled, transpose } from "../../ir/matrices.ts";
import { type Atom, literal } from "../../ir/program.ts";
import { checkChoice, checkFlag, checkOptions } from "../../ops/arguments.ts";
import { compute, computeMany, type Tensor, type TensorLike } from "../../tensor.ts";
import { qrOf, symmetrised } from "./factors.ts";
import { asMatrices, asSquare, flagsOf, isEmpty } from "./operands.ts";

interface EighOptions {
  /** The triangle to read when the input is not symmetrised: `"L"`, the default, or `"U"`. */
  readonly uplo?: "L" | "U";
  /** Decomposes (A + Aᵀ) / 2, which is the default. */
  readonly symmetrizeInput?: boolean;
}

/**
 * The eigenvalues of a symmetric matrix in ascending order, and its unit eigenvectors as columns.
 * The largest entry of each is positive.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * const [values, vectors] = np.linalg.eigh([[2, 1], [1, 2]]);
 * values.toArray(); // about [1, 3]
 * vectors.toArray(); // about [[0.707, 0.707], [-0.707, 0.707]]
 * ```
 */
export function eigh(a: TensorLike, options?: EighOptions): [values: Tensor, vectors: Tensor] {
  const [values, vectors] = eigenproblem("np.linalg.eigh", a, options, true);
  return [values, vectors];
}

/** The eigenvalues of `eigh`, without the cost of the vectors. */
export function eigvalsh(a: TensorLike, options?: EighOptions): Tensor {
  return eigenproblem("np.linalg.eigvalsh", a, options, false)[0];
}

function eigenproblem(
  name: string,
  a: TensorLike,
  options: EighOptions | undefined,
  vectors: boolean,
): Tensor[] {
  const { uplo = "L", symmetrizeInput = true } = checkOptions(name, options, [
    "uplo",
    "symmetrizeInput",
  ]);
  checkChoice(name, "uplo", uplo, ["L", "U"]);
  checkFlag(name, "symmetrizeInput", symmetrizeInput);
  return computeMany(name, [a], (scope, [operand]) => {
    const { builder } = scope;
    const square = asSquare(scope, operand);
    if (isEmpty(square)) return [filled(0, square, 0), square];
    const oriented = uplo === "L" ? square : transpose(builder, square);
    const input = symmetrizeInput ? symmetrised(builder, oriented) : oriented;
    const [values, ...bases] = builder.emit({ primitive: "eigh", vectors }, [input]);
    return [values, ...withFixedSigns(builder, bases)];
  });
}

interface SvdOptions {
  /** Makes U and Vᵀ square, which is the default. If false, both are as small as they can be. */
  readonly fullMatrices?: boolean;
}

/**
 * A = U · diag(s) · Vᵀ, with the singular values in descending order. The largest entry in each of
 * their columns of U is positive. With `computeUv: false` it gives `s` alone.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * const [u, s, vh] = np.linalg.svd([[0, 2], [3, 0], [0, 0]], { fullMatrices: false });
 * s.toArray(); // [3, 2]
 * u.mul(s).matmul(vh).toArray(); // about [[0, 2], [3, 0], [0, 0]]
 * ```
 */
export function svd(
  a: TensorLike,
  options?: SvdOptions & { readonly computeUv?: true },
): [u: Tensor, s: Tensor, vh: Tensor];
export function svd(a: TensorLike, options: SvdOptions & { readonly computeUv: false }): Tensor;
export function svd(
  a: TensorLike,
  options?: SvdOptions & { readonly computeUv?: boolean },
): Tensor[] | Tensor {
  const name = "np.linalg.svd";
  const { fullMatrices, computeUv } = flagsOf(name, options, {
    fullMatrices: true,
    computeUv: true,
  });
  const results = computeMany(name, [a], (scope, [operand]) => {
    const { builder } = scope;
    const matrix = asMatrices(scope, operand);
    if (!computeUv) return [singularValues(builder, matrix)];
    const [values, ...thin] = thinSvd(builder, matrix);
    const [u, v] = withFixedSigns(builder, thin).map((basis) =>
      fullMatrices ? completed(builder, basis) : basis,
    );
    return [u, values, transpose(builder, v)];
  });
  return computeUv ? results : results[0];
}

/** The singular values of `svd`, without the cost of the vectors. */
export function svdvals(a: TensorLike): Tensor {
  return compute("np.linalg.svdvals", [a], (scope, [operand]) =>
    singularValues(scope.builder, asMatrices(scope, operand)),
  );
}

export function singularValues(builder: Builder, a: Atom): Atom {
  if (isEmpty(a)) return filled(0, a, 0);
  const { rows, columns } = extentsOf(a);
  return builder.single(
    { primitive: "svd", vectors: false },
    rows < columns ? transpose(builder, a) : a,
  );
}

export function thinSvd(builder: Builder, a: Atom): [values: Atom, u: Atom, v: Atom] {
  const { rows, columns } = extentsOf(a);
  if (isEmpty(a)) return [filled(0, a, 0), filled(0, a, rows, 0), filled(0, a, columns, 0)];
  const isWide = rows < columns;
  const [values, u, v] = builder.emit({ primitive: "svd", vectors: true }, [
    isWide ? transpose(builder, a) : a,
  ]);
  return isWide ? [values, v, u] : [values, u, v];
}

/** Orthonormal columns, and as many more as make them square. */
function completed(builder: Builder, basis: Atom): Atom {
  const { batch, rows, columns } = extentsOf(basis);
  if (rows === columns) return basis;
  const [q] = qrOf(builder, basis, true);
  if (columns === 0) return q;
  return builder.concatenate(
    [basis, block(builder, q, [0, rows], [columns, rows])],
    batch.length + 1,
  );
}

/** Entries this close to a column's largest tie with it, so that rounding does not pick the sign. */
const TIE = 0.99;

/**
 * Makes the largest entry in each column of the first basis positive, and flips the same columns
 * of the others. Engines use different algorithms, and this is how they come to agree.
 */
function withFixedSigns(builder: Builder, bases: readonly Atom[]): readonly Atom[] {
  if (bases.length === 0 || isEmpty(bases[0])) return bases;
  const entries = builder.apply("stopGradient", bases[0]);
  const { shape } = entries.type;
  const { batch, rows } = extentsOf(entries);
  const sizes = builder.apply("abs", entries);
  const bar = asRows(
    builder,
    builder.mul(builder.reduce("maximum", sizes, [batch.length]), TIE),
    shape,
  );
  const [firstPositive, firstNegative] = [entries, builder.neg(entries)].map((signed) => {
    const places = builder.select(
      builder.apply("lessEqual", bar, signed),
      builder.iota(shape, batch.length),
      rows,
    );
    return builder.reduce("minimum", places, [batch.length]);
  });
  const flips = builder.apply("less", firstNegative, firstPositive);
  const signs = builder.select(flips, literal(-1, { ...entries.type, shape: flips.type.shape }), 1);
  return bases.map((basis) => builder.mul(basis, asRows(builder, signs, basis.type.shape)));
}
