import { applyRule, type Builder, type Program, type Rules, stacked, walk } from "@cotangent/core";
import type { Marks } from "../lifting.ts";
import { runPass } from "../pass.ts";
import { LINALG_BATCHING } from "../rules/linalg.ts";
import { SERIES_BATCHING } from "../rules/series.ts";
import {
  type BatchContext,
  type Batched,
  type BatchedProgram,
  type Batching,
  expandMarked,
  marksOf,
  withMarks,
} from "./batched.ts";
import { CONTROL_BATCHING } from "./control.ts";
import { DENSE_BATCHING } from "./dense.ts";

const RULES: Rules<Batching, Batched[]> = {
  ...DENSE_BATCHING,
  ...CONTROL_BATCHING,
  ...LINALG_BATCHING,
  ...SERIES_BATCHING,
};

/** The means to emit programs into `builder` for a batch of this size. */
export function batchContext(builder: Builder, size: number): BatchContext {
  const context: BatchContext = {
    builder,
    size,
    lift: (program, marks, forced) => batchProgram(program, size, marks, forced),
    within: (inner) => batchContext(inner, size),
    push: (program, inputs) =>
      walk<Batched>(program, inputs, {
        literal: (atom) => ({ atom, isBatched: false }),
        equation: ({ operation }, operands) => {
          if (marksOf(operands).includes(true))
            return applyRule(RULES, operation, context, operands);
          const results = builder.emit(
            operation,
            operands.map(({ atom }) => atom),
          );
          return results.map((atom) => ({ atom, isBatched: false }));
        },
      }),
  };
  return context;
}

/** The program for a batch, whose axis is in front of the marked inputs and results. */
function batchProgram(
  program: Program,
  size: number,
  batched: Marks,
  forced: Marks = [],
): BatchedProgram {
  const types = program.inputs.map(({ type }, at) => (batched[at] ? stacked(type, size) : type));
  let marks: Marks = [];
  const lifted = runPass("batch", types, (builder, inputs) => {
    const context = batchContext(builder, size);
    const results = context.push(program, withMarks(inputs, batched));
    marks = results.map(({ isBatched }, at) => isBatched || Boolean(forced[at]));
    return expandMarked(context, results, marks);
  });
  return { program: lifted, marks };
}
