import { type Atom, divide, fail, isFloat, type Program, sizeOf } from "@cotangent/core";
import { refuseOffsets } from "./offset.ts";

/** The rule, refusing now or when it runs if its tangents are plainly not linear. */
export function checkRule(rule: Program, captures: number): Program {
  return refuseOffsets(
    checkUsesTangents(rule, captures),
    { parameters: (rule.inputs.length - captures) / 2, results: rule.outputs.length / 2 },
    "customJvp: the tangentOut that the rule returns is not zero when the tangents are, so it is " +
      "not linear in them. Multiply every term by a tangent.",
  );
}

/**
 * Refuses a customJvp rule that gives a slope where the slope times the tangent belongs. Reverse
 * mode would take that for zero, and forward mode for the answer in every direction.
 */
function checkUsesTangents(rule: Program, captures: number): Program {
  const count = (rule.inputs.length - captures) / 2;
  const [, primals, tangents] = divide<Atom>(rule.inputs, captures, count);
  const [fromPrimals, vanishing] = [new Set(primals), new Set(tangents)];
  for (const { operation, inputs, outputs } of rule.equations) {
    const isZeroed = operation.primitive === "multiply" && inputs.some(isZero);
    const mayVanish = isZeroed || inputs.some((input) => vanishing.has(input));
    if (!mayVanish && !inputs.some((input) => fromPrimals.has(input))) continue;
    for (const output of outputs) (mayVanish ? vanishing : fromPrimals).add(output);
  }
  const isSlope = (atom: Atom) =>
    isFloat(atom.type.element) &&
    sizeOf(atom.type.shape) > 0 &&
    (atom.kind === "literal" ? !isZero(atom) : fromPrimals.has(atom));
  if (!rule.outputs.slice(rule.outputs.length / 2).some(isSlope)) return rule;
  return fail(
    "not-linear",
    "customJvp: the tangentOut that the rule returns does not depend on the tangents. Multiply " +
      "the slope by the tangent, or return np.zerosLike(out) for a derivative of zero.",
  );
}

function isZero(atom: Atom): boolean {
  return atom.kind === "literal" && atom.value === 0;
}
