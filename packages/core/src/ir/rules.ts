import { fail } from "../errors.ts";
import { FUNCTIONS, type FunctionName } from "./elementwise.ts";
import type { Combiner, ElementwisePrimitive, Operation, Primitive } from "./program.ts";
import { castNumber, type ElementType } from "./types.ts";

/** One rule for each primitive in `Names`. A missing row is a type error. */
export type Rules<Arguments extends unknown[], Result, Names extends Primitive = Primitive> = {
  readonly [Name in Names]: (operation: Operation<Name>, ...rest: Arguments) => Result;
};

/** Calls the rule for this operation, and refuses a primitive that the table lacks by name. */
export function applyRule<Arguments extends unknown[], Result, Names extends Primitive>(
  rules: Rules<Arguments, Result, Names>,
  operation: Operation<NoInfer<Names>>,
  ...rest: NoInfer<Arguments>
): Result {
  const name = operation.primitive as Names;
  const rule = rules[name] ?? fail("unsupported", `The primitive "${name}" is not supported.`);
  return rule(operation, ...rest);
}

export const FUNCTION_NAMES = Object.keys(FUNCTIONS) as readonly FunctionName[];

export const ELEMENTWISE_PRIMITIVES: readonly ElementwisePrimitive[] = [
  ...FUNCTION_NAMES,
  "select",
  "convert",
  "integerPower",
  "sinc",
  "polygamma",
];

const elementwise: ReadonlySet<Primitive> = new Set(ELEMENTWISE_PRIMITIVES);

export function isElementwise(operation: Operation): operation is Operation<ElementwisePrimitive> {
  return elementwise.has(operation.primitive);
}

/** The rows of a table for a family of primitives that share one rule. */
export function family<Name extends Primitive, Rule>(
  names: readonly Name[],
  rule: Rule,
): Record<Name, Rule> {
  return Object.fromEntries(names.map((name) => [name, rule])) as Record<Name, Rule>;
}

/** The value that leaves every other unchanged under this combiner. */
export function identityOf(combiner: Combiner, element: ElementType): number {
  if (combiner === "maximum" && element === "bool") return 0;
  const identities = { add: 0, multiply: 1, maximum: -Infinity, minimum: Infinity };
  return castNumber(identities[combiner], element);
}
