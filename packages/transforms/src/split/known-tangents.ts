import { literal, type Program } from "@cotangent/core";
import { replaceCustomLinear } from "../replace-custom-linear.ts";

/**
 * Makes the known half of a derivative runnable. A tangent that lands there depends on no other, as
 * when a rule gives `x.mul(0)`, so it is zero, and so is what a `customVjp` makes of it.
 */
export function withoutKnownTangents(known: Program): Program {
  return replaceCustomLinear(known, (_, __, ___, outputs) =>
    outputs.map(({ type }) => literal(0, type)),
  );
}
