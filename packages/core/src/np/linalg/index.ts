export { det, slogdet } from "./determinants.ts";
export { choFactor, cholesky, lu, qr } from "./factors.ts";
export { lstsq, matrixRank, pinv } from "./least-squares.ts";
export { cond, norm } from "./norms.ts";
export { eigh, eigvalsh, svd, svdvals } from "./spectra.ts";
export {
  choSolve,
  inv,
  matrixPower,
  solve,
  solveTriangular,
} from "./systems.ts";
