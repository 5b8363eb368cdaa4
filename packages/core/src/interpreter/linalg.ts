import { matrixShape } from "../ir/linalg.ts";
import type { LinalgPrimitive } from "../ir/program.ts";
import type { Rules } from "../ir/rules.ts";
import { range, sizeOf } from "../ir/shape.ts";
import { type HostValue, hostValue } from "../runtime/storage.ts";
import type { Evaluation } from "./dense.ts";
import { cholesky, lu, luSolve, triangularSolve } from "./linalg/elimination.ts";
import type { Matrix } from "./linalg/matrix.ts";
import { eigh, qr, svd } from "./linalg/orthogonal.ts";

export const LINALG_RULES: Rules<Evaluation, HostValue[], LinalgPrimitive> = {
  cholesky: (_, ...rest) => eachMatrix(rest, ([a]) => [cholesky(a)]),
  lu: ({ steps, complete }, ...rest) => eachMatrix(rest, ([a]) => lu(a, steps, complete)),
  qr: ({ complete }, ...rest) => eachMatrix(rest, ([a]) => qr(a, complete)),
  eigh: (_, ...rest) => eachMatrix(rest, ([a]) => eigh(a)),
  svd: (_, ...rest) => eachMatrix(rest, ([a]) => svd(a)),
  triangularSolve: (part, ...rest) => eachMatrix(rest, ([a, b]) => [triangularSolve(a, b, part)]),
  luSolve: ({ transposed }, ...rest) =>
    eachMatrix(rest, ([, packed, [order], b]) => [luSolve(packed, order, b, transposed)]),
};

/**
 * Runs an algorithm, in doubles, on its own copy of each member of the batch. A vector arrives as
 * one row, and results that the operation does not ask for are dropped.
 */
function eachMatrix(
  [inputs, types]: Evaluation,
  algorithm: (operands: Matrix[]) => readonly (Matrix | number[])[],
): HostValue[] {
  const count = sizeOf(matrixShape(inputs[0].type.shape).batch);
  const outputs = types.map(hostValue);
  for (let member = 0; member < count; member++) {
    const results = algorithm(inputs.map((input) => memberOf(input, member, count)));
    for (const [at, { data }] of outputs.entries()) {
      data.set(results[at].flat(), member * (data.length / count));
    }
  }
  return outputs;
}

function memberOf({ type, data }: HostValue, member: number, count: number): Matrix {
  const width = type.shape[type.shape.length - 1];
  const height = data.length / count / width;
  return range(height).map((row) => {
    const start = (member * height + row) * width;
    return Array.from(data.subarray(start, start + width));
  });
}
