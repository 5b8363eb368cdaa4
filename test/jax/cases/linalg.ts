import { valueOnly } from "../case.ts";
import { library } from "../expression.ts";
import { floats, int, ints, real } from "../inputs.ts";

const { np } = library;
const { linalg } = np;

/** Far from singular, so that float32 keeps its digits. Its large entries make elimination pivot. */
const regular = (size: number, ...batch: number[]) =>
  real(...batch, size, size).add(np.flipud(dominant(size)));
/** Positive definite once symmetrised, and from either triangle. */
const definite = (size: number, ...batch: number[]) =>
  real(...batch, size, size).add(dominant(size));
const dominant = (size: number) =>
  np.diag(
    np
      .arange(size)
      .mul(3)
      .add(2 * size),
  );
const singular = floats([
  [1, 2],
  [2, 4],
]);
const oblong = () => [real(4, 2), real(2, 3), regular(3, 2)];

// A decomposition leaves the sign of each vector open, so its factors are compared by their squares.
const squared = (factors) => library.tree.map((factor) => np.square(factor), factors);
const eigensystem = (...operands) => squared(linalg.eigh(...operands));
const singularSystem = (...operands) => squared(linalg.svd(...operands));

export const factorisations = [
  linalg.cholesky(definite(3)),
  linalg.cholesky(definite(2, 2), { upper: true }),
  valueOnly(linalg.cholesky(definite(3), { symmetrizeInput: false })),
  valueOnly(
    linalg.cholesky(
      floats([
        [1, 2],
        [2, 1],
      ]),
    ),
  ),
  valueOnly(np.triu(linalg.choFactor(definite(3))[0])),
  valueOnly(np.tril(linalg.choFactor(definite(3), { lower: true })[0])),
  ...[real(4, 2), real(2, 3), regular(3)].map((a) => linalg.lu(a)),
  linalg.qr(real(4, 2)),
  linalg.qr(regular(3, 2)),
  linalg.qr(real(3, 2), { mode: "r" }),
  valueOnly(linalg.qr(real(2, 3))),
  valueOnly(linalg.qr(real(3, 2), { mode: "complete" })),
  ...[definite(3), definite(2, 2)].map((a) => eigensystem(a)),
  valueOnly(eigensystem(definite(3), { uplo: "U", symmetrizeInput: false })),
  linalg.eigvalsh(definite(4)),
  ...oblong().map((a) => singularSystem(a, { fullMatrices: false })),
  linalg.svd(real(3, 2), { computeUv: false }),
  valueOnly(singularSystem(real(3, 2))),
  ...oblong().map((a) => linalg.svdvals(a)),
];

export const systems = [
  linalg.solve(regular(3), real(3)),
  linalg.solve(regular(2, 2), real(2, 3)),
  linalg.solve(regular(5), real(2, 5, 1)),
  linalg.solve(
    ints([
      [2, 1],
      [1, 3],
    ]),
    int(2),
  ),
  ...[{}, { lower: true }, { trans: "T" }, { lower: true, trans: 1, unitDiagonal: true }].map(
    (options) => linalg.solveTriangular(definite(3), real(3, 2), options),
  ),
  linalg.solveTriangular(definite(3), real(3)),
  ...[true, false].map((lower) => linalg.choSolve([definite(3), lower], real(3))),
  linalg.inv(regular(4)),
  linalg.inv(regular(2, 2)),
  ...[1, 2, 3, 5].flatMap((size) => [linalg.det(regular(size, 2)), linalg.slogdet(regular(size))]),
  linalg.det(singular),
  valueOnly(linalg.slogdet(singular)),
  ...[0, 1, 5, -2].map((n) => linalg.matrixPower(regular(2), n)),
  linalg.matrixPower(int(2, 2), 3),
  ...oblong().map((a) => linalg.pinv(a)),
  valueOnly(linalg.pinv(singular)),
  linalg.lstsq(real(5, 2), real(5)),
  linalg.lstsq(real(4, 2), real(4, 2)),
  linalg.lstsq(real(2, 3), real(2))[0],
  valueOnly(linalg.lstsq(singular, real(2))[0]),
  ...[singular, real(2, 2, 3)].map((a) => linalg.matrixRank(a)),
];

const MATRIX_ORDERS = ["fro", "nuc", 1, -1, 2, -2, Infinity, -Infinity];

export const norms = [
  linalg.norm(real(2, 2, 2)),
  linalg.norm(int(3)),
  ...[0, 1, 2, 3, -1, 0.5, Infinity, -Infinity].map((ord) => linalg.norm(real(2, 3), 1, { ord })),
  ...MATRIX_ORDERS.map((ord) => linalg.norm(real(2, 2, 3), [2, 0], { ord, keepdims: true })),
  ...["fro", 1, 2, -2, Infinity].map((p) => linalg.cond(regular(3), { p })),
];
