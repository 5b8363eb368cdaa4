import type { LinalgPrimitive, Rules } from "@cotangent/core";
import type { View } from "../graph/view.ts";
import { eigh } from "../linalg/eigh.ts";
import * as halves from "../linalg/halves.ts";
import { qr } from "../linalg/householder.ts";
import { svd } from "../linalg/svd.ts";
import * as unrolled from "../linalg/unrolled.ts";
import type { Lowering } from "./rule.ts";

/** Unrolled code grows as the cube of this. */
const MAX_UNROLLED_EXTENT = 4;

export const LINALG_RULES: Rules<Lowering, View[], LinalgPrimitive> = {
  cholesky: (_, graph, [a]) => [methodsFor(a).cholesky(graph, a)],
  lu: (operation, graph, [a]) => methodsFor(a).lu(graph, a, operation),
  qr: ({ complete }, graph, [a]) => qr(graph, a, complete),
  eigh: ({ vectors }, graph, [a]) => eigh(graph, a, vectors),
  svd: ({ vectors }, graph, [a]) => svd(graph, a, vectors),
  triangularSolve: (part, graph, [a, b]) => [methodsFor(a).triangularSolve(graph, a, b, part)],
  luSolve: ({ transposed }, graph, [a, ...rest]) => [
    methodsFor(a).luSolve(graph, rest, transposed),
  ],
};

function methodsFor({ shape }: View): typeof halves {
  return Math.max(...shape.slice(-2)) <= MAX_UNROLLED_EXTENT ? unrolled : halves;
}
