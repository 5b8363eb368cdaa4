export { type SparseMatrix, sparseHessian, sparseJacobian } from "./api.ts";
