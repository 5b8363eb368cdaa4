import type { SeriesPrimitive } from "../program.ts";
import type { Rules } from "../rules.ts";
import type { Operands, Typing } from "./rule.ts";

export const SERIES_TYPES: Rules<[Operands], Typing, SeriesPrimitive> = {};
