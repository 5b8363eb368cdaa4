import type { Operation, Primitive } from "../program.ts";
import { applyRule, type Rules } from "../rules.ts";
import { CONTROL_TYPES } from "./control.ts";
import { DENSE_TYPES } from "./dense.ts";
import { INDEXING_TYPES } from "./indexing.ts";
import { LINALG_TYPES } from "./linalg.ts";
import type { Operands, Typing } from "./rule.ts";
import { SERIES_TYPES } from "./series.ts";

const RULES: Rules<[Operands], Typing> = {
  ...DENSE_TYPES,
  ...INDEXING_TYPES,
  ...CONTROL_TYPES,
  ...LINALG_TYPES,
  ...SERIES_TYPES,
};

export const PRIMITIVES = Object.keys(RULES) as readonly Primitive[];

export function typeOperation(operation: Operation, operands: Operands): Typing {
  return applyRule(RULES, operation, operands);
}
