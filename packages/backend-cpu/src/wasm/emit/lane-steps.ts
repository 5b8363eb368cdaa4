import type { Affine, Instruction, Scalar } from "@cotangent/compiler";

/**
 * How far each instruction's value moves from one lane to the next, where that is fixed. A gather
 * at such a position is an ordinary load, so taking whole rows of a table costs no more than a copy.
 */
export function laneSteps(
  instructions: readonly Instruction<Scalar>[],
  strideOf: (affine: Affine) => number,
): Map<Instruction<Scalar>, number> {
  const steps = new Map<Instruction<Scalar>, number>();
  for (const instruction of instructions) {
    const step = stepOf(
      instruction,
      instruction.operands.map((operand) => steps.get(operand) ?? NaN),
      strideOf,
    );
    if (!Number.isNaN(step)) steps.set(instruction, step);
  }
  return steps;
}

function stepOf(
  { node, operands }: Instruction<Scalar>,
  steps: readonly number[],
  strideOf: (affine: Affine) => number,
): number {
  if (node.kind === "index") return strideOf(node.affine);
  if (node.kind === "load") return strideOf(node.access) === 0 ? 0 : NaN;
  if (node.kind === "local") return NaN;
  if (steps.every((step) => step === 0)) return 0;
  if (node.kind !== "computation" || node.dtype !== "int32") return NaN;
  if (node.opcode === "add") return steps[0] + steps[1];
  const factor = operands[1]?.node;
  return node.opcode === "mul" && factor.kind === "constant" ? steps[0] * factor.value : NaN;
}
