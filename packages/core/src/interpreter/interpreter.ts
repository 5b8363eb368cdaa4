import { countFlops } from "../ir/cost.ts";
import type { Equation, Program } from "../ir/program.ts";
import { applyRule, type Rules } from "../ir/rules.ts";
import { sizeOf } from "../ir/shape.ts";
import { dtypeOf, typesOf } from "../ir/types.ts";
import { type Semantics, walk } from "../ir/walk.ts";
import type { Backend } from "../runtime/backend.ts";
import { ARRAY_TYPES, fillLiteral, type HostValue } from "../runtime/storage.ts";
import { controlRules, type Run } from "./control.ts";
import { DENSE_RULES, type Evaluation } from "./dense.ts";
import { INDEXING_RULES } from "./indexing.ts";
import { LINALG_RULES } from "./linalg.ts";
import { SERIES_RULES } from "./series.ts";

/** Stands between an equation and its evaluation, to watch it or to change it. */
export type Around = (
  equation: Equation,
  operands: readonly HostValue[],
  evaluate: (operands: readonly HostValue[]) => HostValue[],
) => HostValue[];

/** An interpreter that passes every equation, those inside loops and branches too, to `around`. */
export function interpretWith(around: Around): Run {
  const run: Run = (program, inputs) => walk(program, inputs, semantics);
  const rules: Rules<Evaluation, HostValue[]> = {
    ...DENSE_RULES,
    ...INDEXING_RULES,
    ...controlRules(run),
    ...LINALG_RULES,
    ...SERIES_RULES,
  };
  const semantics: Semantics<HostValue> = {
    literal: fillLiteral,
    equation: (equation, operands) =>
      around(equation, operands, (inputs) =>
        applyRule(rules, equation.operation, inputs, typesOf(equation.outputs)),
      ),
  };
  return run;
}

/** The meaning of a program: one equation at a time, in the plainest way. */
export const interpret: Run = interpretWith((_, operands, evaluate) => evaluate(operands));

/** The backend until another is set, and the judge of all the others. */
export const interpreter: Backend = {
  name: "interpreter",
  prefersInterpreter: () => true,
  compile: (program) => ({
    run: (inputs) => interpret(program, inputs as readonly HostValue[]),
    describe: () => ({ kernels: [], flops: countFlops(program), peakBytes: totalBytes(program) }),
  }),
};

/** The interpreter keeps every value until the run ends. */
function totalBytes({ inputs, equations }: Program): number {
  return [...inputs, ...equations.flatMap(({ outputs }) => outputs)]
    .map(({ type }) => sizeOf(type.shape) * ARRAY_TYPES[dtypeOf(type.element)].BYTES_PER_ELEMENT)
    .reduce((total, bytes) => total + bytes, 0);
}
