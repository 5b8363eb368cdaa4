// Operands whose elements can be seen without computing or waiting, and so can be checked at once.

import { fail } from "../errors.ts";
import type { Literal } from "../ir/program.ts";
import type { HostValue, TypedArray } from "../runtime/storage.ts";
import type { Value } from "../runtime/trace.ts";

export function isKnown(value: Value): value is HostValue | Literal {
  return value.kind === "host" || value.kind === "literal";
}

/** The elements in order, unless they are traced or on a device. A literal gives its number once. */
export function knownElements(value: Value): TypedArray | readonly number[] | undefined {
  if (value.kind === "literal") return [value.value];
  return value.kind === "host" ? value.data : undefined;
}

/** Refuses an operand with an element that is known to break the rule. */
export function checkElements(
  name: string,
  operand: Value,
  rule: string,
  holds: (element: number) => boolean,
): void {
  for (const element of knownElements(operand) ?? []) {
    if (!holds(element)) fail("invalid-argument", `${name}: ${rule}, but got ${element}.`);
  }
}
