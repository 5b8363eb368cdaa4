import {
  type Atom,
  type Builder,
  type LinalgPrimitive,
  matrices,
  type Operation,
  type Rules,
} from "@cotangent/core";
import { allBatched, type Batched, type Batching, leading } from "../batching/batched.ts";
import { type Differentiation, type Dual, dual, primalsOf, sumPresent } from "../jvp/dual.ts";
import {
  type Cotangent,
  nonlinear,
  type Pulling,
  type Slot,
  type Sparse,
  unmasked,
} from "../transposition/cotangent.ts";
import { choleskyJvp, eighJvp, luJvp, qrJvp, svdJvp } from "./linalg-factors.ts";

type Solve = Operation<"triangularSolve" | "luSolve">;

export const LINALG_JVP: Rules<Differentiation, Dual[], LinalgPrimitive> = {
  cholesky: (_, { builder }, [a]) => choleskyJvp(builder, a),
  lu: (operation, { builder }, [a]) => luJvp(builder, a, operation),
  qr: (operation, { builder }, [a]) => qrJvp(builder, a, operation),
  eigh: ({ vectors }, { builder }, [a]) => eighJvp(builder, a).slice(0, vectors ? 2 : 1),
  svd: ({ vectors }, { builder }, [a]) => svdJvp(builder, a).slice(0, vectors ? 3 : 1),
  triangularSolve: (operation, { builder }, inputs) =>
    solveJvp(builder, operation, inputs, (da) => matrices.triangle(builder, da, operation)),
  luSolve: (operation, { builder }, inputs) =>
    solveJvp(builder, operation, inputs, (da) =>
      operation.transposed ? matrices.transpose(builder, da) : da,
    ),
};

export const LINALG_TRANSPOSES: Rules<Pulling, Sparse<Cotangent>, LinalgPrimitive> = {
  cholesky: nonlinear,
  lu: nonlinear,
  qr: nonlinear,
  eigh: nonlinear,
  svd: nonlinear,
  triangularSolve: unmasked((operation, { builder }, operands, [cotangent]) => {
    const flipped = matrices.transpose(builder, matrixOperands(operation, operands)[0]);
    const adjoint = { ...operation, lower: !operation.lower };
    return [undefined, cotangent && builder.single(adjoint, flipped, cotangent)];
  }),
  luSolve: unmasked((operation, { builder }, operands, [cotangent]) => {
    const known = matrixOperands(operation, operands);
    const adjoint = { ...operation, transposed: !operation.transposed };
    return [
      ...known.map(() => undefined),
      cotangent && builder.single(adjoint, ...known, cotangent),
    ];
  }),
};

export const LINALG_BATCHING: Rules<Batching, Batched[], LinalgPrimitive> = {
  cholesky: leading,
  lu: leading,
  qr: leading,
  eigh: leading,
  svd: leading,
  triangularSolve: batchSolve,
  luSolve: batchSolve,
};

/** AX = B gives A dX = dB − dA X, where `asUsed` makes of dA what the solve makes of A. */
function solveJvp(
  builder: Builder,
  operation: Solve,
  inputs: readonly Dual[],
  asUsed: (da: Atom) => Atom,
): Dual[] {
  const [{ tangent: da }, { tangent: db }] = [inputs[0], inputs[inputs.length - 1]];
  const primals = primalsOf(inputs);
  const x = builder.single(operation, ...primals);
  const sides = sumPresent(builder, [
    db,
    da && builder.neg(matrices.product(builder, asUsed(da), x)),
  ]);
  return [dual(x, sides && builder.single(operation, ...primals.with(-1, sides)))];
}

/** A solve is linear only in its last operand, so the others must be known. */
function matrixOperands(operation: Solve, operands: readonly Slot[]): Atom[] {
  return operands.slice(0, -1).map(({ known }) => known ?? nonlinear(operation));
}

/** A batch of systems with one matrix is one system with more right-hand sides. */
function batchSolve(operation: Solve, ...[context, inputs]: Batching): Batched[] {
  const shared = inputs.slice(0, -1);
  if (shared.some(({ isBatched }) => isBatched)) return leading(operation, context, inputs);
  const { builder } = context;
  const solve = (sides: Atom) =>
    builder.single(operation, ...shared.map(({ atom }) => atom), sides);
  return allBatched([matrices.foldIntoColumns(builder, inputs[shared.length].atom, 1, solve)]);
}
