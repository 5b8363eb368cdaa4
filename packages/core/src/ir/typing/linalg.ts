import type { LinalgPrimitive } from "../program.ts";
import type { Rules } from "../rules.ts";
import type { Operands, Typing } from "./rule.ts";

export const LINALG_TYPES: Rules<[Operands], Typing, LinalgPrimitive> = {};
