export { checkpoint, customJvp, customVjp } from "./api/custom.ts";
export { elementwiseGrad, grad, hvp, valueAndGrad } from "./api/gradients.ts";
export { hessian, jacfwd, jacobian, jacobianDiagonal, jacrev } from "./api/jacobians.ts";
export { type Inspection, type JitOptions, type Jitted, jit, makeProgram } from "./api/jit.ts";
export { jvp, linearize, linearTranspose, vjp } from "./api/linear-maps.ts";
export type { DerivativeOptions } from "./api/tracing.ts";
export { type VmapOptions, vmap } from "./api/vmap.ts";
export * from "./sparse/index.ts";
export * from "./taylor/index.ts";
