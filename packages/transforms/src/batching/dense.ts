import {
  type DensePrimitive,
  ELEMENTWISE_PRIMITIVES,
  family,
  type IndexingPrimitive,
  type Operation,
  type Rules,
} from "@cotangent/core";
import { allBatched, type Batched, type Batching, expand, leading, shifted } from "./batched.ts";

/** The rule of an operation whose parameters need only make room for one more axis. */
function adjusted<Own extends Operation>(adjust: (operation: Own, size: number) => Partial<Own>) {
  return (operation: Own, ...[context, inputs]: Batching): Batched[] =>
    leading({ ...operation, ...adjust(operation, context.size) }, context, inputs);
}

const alongAxis = adjusted<Operation<"concatenate" | "scatter" | "argsort" | "cumsum">>(
  ({ axis }) => ({ axis: axis + 1 }),
);

const overRegion = adjusted<Operation<"slice" | "embed">>(({ shape, starts, steps }, size) => ({
  shape: [size, ...shape],
  starts: [0, ...starts],
  steps: [1, ...steps],
}));

export const DENSE_BATCHING: Rules<Batching, Batched[], DensePrimitive | IndexingPrimitive> = {
  ...family([...ELEMENTWISE_PRIMITIVES, "basis", "iota"], leading),
  ...family(["concatenate", "scatter", "argsort", "cumsum"], alongAxis),
  ...family(["slice", "embed"], overRegion),
  broadcast: adjusted(({ shape, axes }, size) => ({
    shape: [size, ...shape],
    axes: [0, ...shifted(axes)],
  })),
  reshape: adjusted(({ shape }, size) => ({ shape: [size, ...shape] })),
  transpose: adjusted(({ permutation }) => ({ permutation: [0, ...shifted(permutation)] })),
  reduce: adjusted(({ axes }) => ({ axes: shifted(axes) })),
  windows: adjusted(({ axes }) => ({ axes: shifted(axes) })),
  overlapAdd: adjusted(({ axes, shape }, size) => ({
    axes: shifted(axes),
    shape: [size, ...shape],
  })),
  // A shared operand stays as it is, so shared weights make one matrix product and not a batch.
  dot: ({ left, right, output }, { builder }, [x, y]) => {
    const labelsOf = (labels: readonly number[], isBatched: boolean) =>
      isBatched ? [0, ...shifted(labels)] : shifted(labels);
    const labels = {
      left: labelsOf(left, x.isBatched),
      right: labelsOf(right, y.isBatched),
      output: labelsOf(output, true),
    };
    return allBatched([builder.dot(x.atom, y.atom, labels)]);
  },
  gather: ({ axis }, context, [table, indices]) => {
    const shared = expand({ ...context, size: 1 }, table);
    return allBatched([context.builder.gather(shared, expand(context, indices), axis + 1)]);
  },
};
