import type { LinalgPrimitive } from "../ir/program.ts";
import type { Rules } from "../ir/rules.ts";
import type { HostValue } from "../runtime/storage.ts";
import type { Evaluation } from "./dense.ts";

export const LINALG_RULES: Rules<Evaluation, HostValue[], LinalgPrimitive> = {};
