import { countFlops } from "../ir/cost.ts";
import type { Program } from "../ir/program.ts";
import { applyRule, type Rules } from "../ir/rules.ts";
import { sizeOf } from "../ir/shape.ts";
import { dtypeOf } from "../ir/types.ts";
import { walk } from "../ir/walk.ts";
import type { Backend } from "../runtime/backend.ts";
import { ARRAY_TYPES, fillLiteral, type HostValue } from "../runtime/storage.ts";
import { controlRules } from "./control.ts";
import { DENSE_RULES, type Evaluation } from "./dense.ts";
import { INDEXING_RULES } from "./indexing.ts";
import { LINALG_RULES } from "./linalg.ts";
import { SERIES_RULES } from "./series.ts";

const RULES: Rules<Evaluation, HostValue[]> = {
  ...DENSE_RULES,
  ...INDEXING_RULES,
  ...controlRules(interpret),
  ...LINALG_RULES,
  ...SERIES_RULES,
};

/** The meaning of a program: one equation at a time, in the plainest way. */
export function interpret(program: Program, inputs: readonly HostValue[]): HostValue[] {
  return walk(program, inputs, {
    literal: fillLiteral,
    equation: ({ operation, outputs }, operands) =>
      applyRule(
        RULES,
        operation,
        operands,
        outputs.map(({ type }) => type),
      ),
  });
}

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
