/** The triangle of a square matrix that is read. The rest may hold anything. */
export interface Triangle {
  readonly lower: boolean;
  /** Takes the diagonal to be ones, without reading it. */
  readonly unitDiagonal: boolean;
}

/**
 * Operations on float matrices of at least one row and column. Any axes before the last two are a
 * batch, which all operands and results share.
 */
export interface LinalgParameters {
  /** The lower L with LLᵀ = A, from A's lower triangle. Its own is NaN unless A is positive definite. */
  cholesky: unknown;
  /**
   * Eliminates below the first `steps` pivots. Each is the first largest entry that remains in its
   * column or, if `complete`, anywhere; a zero pivot divides nothing. Results: the multipliers
   * packed under what is left of the matrix, the sign of the exchanges, and the `int32` positions
   * that the rows and the columns came from.
   */
  lu: { readonly steps: number; readonly complete: boolean };
  /** Q and R by Householder reflections, with LAPACK's signs. Q is square if `complete`. */
  qr: { readonly complete: boolean };
  /**
   * The ascending eigenvalues of the symmetric matrix with this lower triangle, and then if asked
   * the eigenvectors as columns, of either sign. All is NaN unless the triangle is finite.
   */
  eigh: { readonly vectors: boolean };
  /**
   * The descending singular values of a matrix that is no wider than tall, and then if asked the
   * thin U and V, with pairs of columns of either sign. All is NaN unless the matrix is finite.
   */
  svd: { readonly vectors: boolean };
  /** Operands: A and B. The X with AX = B. */
  triangularSolve: Triangle;
  /**
   * Operands: A, its packed `lu` and order of rows, and B. The X with AX = B, or AᵀX = B. Only the
   * factors are read and only A is differentiated, so one factorisation serves every derivative.
   */
  luSolve: { readonly transposed: boolean };
}

/** The extents of a stack of matrices. */
export interface MatrixShape {
  readonly batch: readonly number[];
  readonly rows: number;
  readonly columns: number;
}

export function matrixShape(shape: readonly number[]): MatrixShape {
  const [rows, columns] = shape.slice(-2);
  return { batch: shape.slice(0, -2), rows, columns };
}
