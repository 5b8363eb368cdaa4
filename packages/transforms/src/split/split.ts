import { applyRule, isElementwise, type Program, usesAny } from "@cotangent/core";
import type { Marks } from "../lifting.ts";
import { CONTROL_SPLITS, isSplittable } from "./control.ts";
import { cut, type Policy } from "./cut.ts";
import type { Halves } from "./halves.ts";

const divide: Policy["divide"] = (operation, cutting, operands) =>
  isSplittable(operation)
    ? applyRule(CONTROL_SPLITS, operation, { ...cutting, lift: splitBody }, operands)
    : undefined;

/** `cut`, going inside loops and branches: each becomes one in either half. */
export function split(program: Program, unknowns: Marks, forced: Marks = []): Halves {
  return cut(program, unknowns, forced, { divide });
}

/**
 * No mask follows a residual out of a loop or a branch. So where a `select` may be hiding a NaN,
 * the unknown half keeps the elementwise work behind it, for the next derivative to mask.
 */
function splitBody(body: Program, unknowns: Marks, forced: Marks): Halves {
  const halves = split(body, unknowns, forced);
  return usesAny(halves.unknown, ["select"])
    ? cut(body, unknowns, forced, { divide, repeats: isElementwise })
    : halves;
}
