import type { FunctionName } from "../ir/elementwise.ts";
import type { Atom } from "../ir/program.ts";
import type { Scope } from "../ops/scope.ts";
import { applyBinary, applyUnary, compute, type Tensor, type TensorLike } from "../tensor.ts";

export type Unary = (x: TensorLike) => Tensor;
export type Binary = (x: TensorLike, y: TensorLike) => Tensor;

/** A public function of one operand, from an elementwise primitive or from its equations. */
export function unary(name: string, body: FunctionName | ((scope: Scope, x: Atom) => Atom)): Unary {
  return typeof body === "string"
    ? (x) => applyUnary(name, body, x)
    : (x) => compute(name, [x], (scope, [operand]) => body(scope, operand));
}

/** A public function of two operands, from an elementwise primitive or from its equations. */
export function binary(
  name: string,
  body: FunctionName | ((scope: Scope, x: Atom, y: Atom) => Atom),
): Binary {
  return typeof body === "string"
    ? (x, y) => applyBinary(name, body, x, y)
    : (x, y) => compute(name, [x, y], (scope, [left, right]) => body(scope, left, right));
}
