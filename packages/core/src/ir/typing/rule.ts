import { type Either, left, right } from "fp-ts/Either";
import type { Domain } from "../elementwise.ts";
import { type ElementType, isFloat, isInteger, type TensorType } from "../types.ts";

/** The result types of an operation, or what it needs and did not get. */
export type Typing = Either<string, readonly TensorType[]>;
export type Operands = readonly TensorType[];

export const IN_DOMAIN: Record<Domain, (element: ElementType) => boolean> = {
  any: () => true,
  number: (element) => element !== "bool",
  float: isFloat,
  integer: isInteger,
  bits: (element) => !isFloat(element),
};

/** A rule for an operation of one operand, which returns the result's type or a complaint. */
export function unary<Parameters>(
  rule: (parameters: Parameters, operand: TensorType) => TensorType | string,
): (parameters: Parameters, operands: Operands) => Typing {
  return (parameters, operands) => {
    const result = operands.length === 1 ? rule(parameters, operands[0]) : "one operand";
    return typeof result === "string" ? left(result) : right([result]);
  };
}
