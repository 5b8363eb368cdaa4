// Checks of the matrices and options that users pass.

import { fail } from "../../errors.ts";
import type { Builder } from "../../ir/builder.ts";
import { extentsOf } from "../../ir/matrices.ts";
import { type Atom, literal } from "../../ir/program.ts";
import { showType } from "../../ir/types.ts";
import { checkFlag, checkOptions } from "../../ops/arguments.ts";
import { toFloat } from "../../ops/promotion.ts";
import type { Scope } from "../../ops/scope.ts";

/** The operand as floats, if it is a matrix or a stack of them. */
export function asMatrices(scope: Scope, a: Atom): Atom {
  if (a.type.shape.length >= 2) return toFloat(scope, a);
  return fail(
    "shape-mismatch",
    `${scope.name}: expected a matrix or a stack of them, but got ${showType(a.type)}. Give it ` +
      "at least two axes, with reshape or np.expandDims.",
  );
}

export function asSquare(scope: Scope, a: Atom): Atom {
  return toFloat(scope, checkSquare(scope, a));
}

export function checkSquare({ name }: Scope, a: Atom): Atom {
  const { rows, columns } = extentsOf(a);
  if (columns !== undefined && rows === columns) return a;
  return fail(
    "shape-mismatch",
    `${name}: expected a square matrix or a stack of them, but got ${showType(a.type)}. The last ` +
      "two axes must have one extent; qr, svd, lstsq and pinv take any.",
  );
}

/** Whether each matrix has no entries, which no primitive accepts. */
export function isEmpty(a: Atom): boolean {
  return a.type.shape.slice(-2).includes(0);
}

/** Options that are all booleans, with their defaults filled in. */
export function flagsOf<Name extends string>(
  operation: string,
  options: Partial<Record<NoInfer<Name>, boolean>> | undefined,
  defaults: Record<Name, boolean>,
): Record<Name, boolean> {
  const names = Object.keys(defaults) as Name[];
  const given = checkOptions(operation, options, names);
  const flags = { ...defaults };
  for (const name of names) flags[name] = checkFlag(operation, name, given[name] ?? defaults[name]);
  return flags;
}

/**
 * One number for `float32` and another for doubles, shaped like `probe`, which is positive and
 * finite. A weak float's precision is the backend's choice, so the program has to try it out.
 */
export function byPrecision(builder: Builder, probe: Atom, single: number, double: number): Atom {
  const { type } = probe;
  if (type.element !== "weak") return literal(type.element === "float32" ? single : double, type);
  const isSingle = builder.apply("equal", builder.mul(probe, 1 + 2 ** -30), probe);
  return builder.select(isSingle, literal(single, type), double);
}
