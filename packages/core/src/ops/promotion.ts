// The rules that bring operands to one element type.

import { fail } from "../errors.ts";
import type { Operand } from "../ir/builder.ts";
import type { Atom } from "../ir/program.ts";
import { castNumber, type ElementType, isFloat, isInteger } from "../ir/types.ts";
import { isBare, type Scope, toAtom } from "./scope.ts";

const PRECEDENCE: Record<ElementType, number> = {
  bool: 0,
  int32: 1,
  uint32: 1,
  weak: 2,
  float32: 3,
  float64: 4,
};

export function joinElements(
  operation: string,
  left: ElementType,
  right: ElementType,
): ElementType {
  if (left === right || PRECEDENCE[left] > PRECEDENCE[right]) return left;
  if (PRECEDENCE[left] < PRECEDENCE[right]) return right;
  return fail(
    "dtype-mismatch",
    `${operation}: no integer type holds both ${left} and ${right}. Convert one operand with astype.`,
  );
}

export function checkRepresentable(operation: string, value: number, element: ElementType): void {
  if (castNumber(value, element) === value) return;
  fail(
    "dtype-mismatch",
    `${operation}: ${element} cannot hold the number ${value}. Use a float type, with dtype or astype.`,
  );
}

/** The type of the operands that have a say. A whole number has none beside an integer tensor. */
function joinOperands(name: string, atoms: readonly Atom[]): ElementType {
  let element: ElementType = "bool";
  for (const atom of atoms.toSorted(floatsFirst)) {
    if (!isBare(atom)) element = joinElements(name, element, atom.type.element);
  }
  const yields = (atom: Atom) =>
    !isBare(atom) || (isInteger(element) && Number.isInteger(atom.value));
  return atoms.every(yields) ? element : joinElements(name, element, "weak");
}

/** So that `int32` beside `uint32` is refused only if no float would hold them both. */
function floatsFirst(left: Atom, right: Atom): number {
  return PRECEDENCE[right.type.element] - PRECEDENCE[left.type.element];
}

/** Converts, but refuses a JavaScript number that an integer type cannot hold. */
export function cast({ name, builder }: Scope, operand: Operand, element: ElementType): Atom {
  const atom = toAtom(operand);
  if (isBare(atom) && isInteger(element)) checkRepresentable(name, Math.trunc(atom.value), element);
  return builder.convert(atom, element);
}

/** Like `cast`, for a number that pads a tensor: nobody asked for it to be truncated. */
export function castFill(scope: Scope, fill: Operand, element: ElementType): Atom {
  const atom = toAtom(fill);
  if (isBare(atom) && isInteger(element)) checkRepresentable(scope.name, atom.value, element);
  return scope.builder.convert(atom, element);
}

/** The operands in their common element type, or in what `adjust` makes of that type. */
export function promote(
  scope: Scope,
  operands: readonly Operand[],
  adjust: (common: ElementType) => ElementType = (common) => common,
): Atom[] {
  const atoms = operands.map(toAtom);
  const element = adjust(joinOperands(scope.name, atoms));
  return atoms.map((atom) => cast(scope, atom, element));
}

/** Integers and booleans become weak floats. */
export function floatOf(element: ElementType): ElementType {
  return isFloat(element) ? element : "weak";
}

/** Booleans become `int32`. */
export function numberOf(element: ElementType): ElementType {
  return element === "bool" ? "int32" : element;
}

export function toFloat(scope: Scope, operand: Atom): Atom {
  return cast(scope, operand, floatOf(operand.type.element));
}

export function toNumber(scope: Scope, operand: Atom): Atom {
  return cast(scope, operand, numberOf(operand.type.element));
}
