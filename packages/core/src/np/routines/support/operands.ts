// What the routines ask of their arguments, beyond the checks that all of `np` shares.

import { fail } from "../../../errors.ts";
import type { Atom } from "../../../ir/program.ts";
import { castNumber, isInteger, showType } from "../../../ir/types.ts";
import { isKnown, knownElements } from "../../../ops/known.ts";
import type { Scope } from "../../../ops/scope.ts";
import { readValue } from "../../../runtime/read.ts";
import { asValue, computeMany, type Tensor, type TensorLike } from "../../../tensor.ts";

type Named = Readonly<Record<string, TensorLike | undefined>>;
type Atoms<Operands extends Named> = {
  readonly [Key in keyof Operands]: undefined extends Operands[Key] ? Atom | undefined : Atom;
};

/** Like `computeMany`, with further operands by name. Those that are absent stay absent. */
export function computeManyWith<Optional extends Named>(
  name: string,
  required: readonly TensorLike[],
  optional: Optional,
  body: (scope: Scope, required: readonly Atom[], optional: Atoms<Optional>) => readonly Atom[],
): Tensor[] {
  const keys = Object.keys(optional).filter((key) => optional[key] !== undefined);
  const operands = [...required, ...keys.map((key) => optional[key] as TensorLike)];
  return computeMany(name, operands, (scope, atoms) => {
    const named = Object.fromEntries(keys.map((key, at) => [key, atoms[required.length + at]]));
    return body(scope, atoms.slice(0, required.length), named as Atoms<Optional>);
  });
}

export function computeWith<Optional extends Named>(
  name: string,
  required: readonly TensorLike[],
  optional: Optional,
  body: (scope: Scope, required: readonly Atom[], optional: Atoms<Optional>) => Atom,
): Tensor {
  return computeManyWith(name, required, optional, (...given) => [body(...given)])[0];
}

/** Refuses what cannot count things, and gives the numbers if they are known. */
export function checkWhole(
  name: string,
  role: string,
  operand: TensorLike,
  least: number = -(2 ** 31),
): number[] | undefined {
  const value = asValue(name, operand);
  const { type } = value;
  if (type.element !== "weak" && !isInteger(type.element)) {
    fail(
      "dtype-mismatch",
      `${name}: ${role} must be integers, but got ${showType(type)}. Convert with astype("int32").`,
    );
  }
  const known = isKnown(value) ? [...readValue(name, value).data] : undefined;
  const odd = known?.find((each) => castNumber(each, "int32") !== each || each < least);
  if (odd === undefined) return known;
  const range = Number.isInteger(odd) && Math.abs(odd) >= 2 ** 31 ? " that int32 can hold" : "";
  const bound = least === 0 ? ", none negative" : "";
  return fail(
    "invalid-argument",
    `${name}: ${role} must be whole numbers${range}${bound}, but got ${odd}.`,
  );
}

/** Refuses a vector that is known to be out of order, in which a search would go astray. */
export function checkOrder(
  name: string,
  role: string,
  operand: TensorLike,
  order: "ascend" | "ascend or descend" = "ascend",
): void {
  const value = asValue(name, operand);
  // Any other rank has an error of its own.
  const known = (value.type.shape.length === 1 && knownElements(value)) || [];
  const sign = order !== "ascend" && known[known.length - 1] < known[0] ? -1 : 1;
  const at = known.findIndex((each, index) => index > 0 && sign * each < sign * known[index - 1]);
  if (at < 0) return;
  fail(
    "invalid-argument",
    `${name}: ${role} must ${order}, but ${known[at]} follows ${known[at - 1]}.`,
  );
}

/** Refuses a tensor whose number of axes is outside these bounds. */
export function checkRank(
  { name }: Scope,
  role: string,
  x: Atom,
  least: number,
  most: number = least,
): Atom {
  const rank = x.type.shape.length;
  if (rank >= least && rank <= most) return x;
  const axes = least === 1 ? "1 axis" : `${least} axes`;
  const wanted =
    most === least ? axes : most === Infinity ? `at least ${axes}` : `${least} to ${most} axes`;
  return fail(
    "shape-mismatch",
    `${name}: ${role} must have ${wanted}, but is ${showType(x.type)}.`,
  );
}

/** Refuses anything but a vector of this length. */
export function checkVector({ name }: Scope, role: string, x: Atom, length: number): Atom {
  if (x.type.shape.length === 1 && x.type.shape[0] === length) return x;
  return fail(
    "shape-mismatch",
    `${name}: ${role} must be a vector of length ${length}, but is ${showType(x.type)}.`,
  );
}
