export { det, slogdet } from "./determinants.ts";
export { type CholeskyOptions, choFactor, cholesky, lu, type QrOptions, qr } from "./factors.ts";
export { lstsq, matrixRank, pinv } from "./least-squares.ts";
export { cond, type NormOptions, norm } from "./norms.ts";
export { type EighOptions, eigh, eigvalsh, type SvdOptions, svd, svdvals } from "./spectra.ts";
export {
  choSolve,
  inv,
  matrixPower,
  type SolveTriangularOptions,
  solve,
  solveTriangular,
} from "./systems.ts";
