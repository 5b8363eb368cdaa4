import { fail } from "../errors.ts";
import type { TensorType } from "../ir/types.ts";
import { describe } from "../ops/arguments.ts";
import { type Closure, record, type Value } from "../runtime/trace.ts";
import { asValue, type TensorLike, wrap } from "../tensor.ts";
import { flatten } from "./flatten.ts";
import { differenceOf, type Structure, unflatten } from "./structure.ts";

/** A tree as the flat core sees it. */
export interface Flat {
  readonly values: readonly Value[];
  readonly structure: Structure;
}

export function flattenValues(operation: string, tree: unknown): Flat {
  const { leaves, structure } = flatten(operation, tree);
  return { values: leaves.map((leaf) => asValue(operation, leaf as TensorLike)), structure };
}

/** The values of a tree that must have this structure. `subject` names it in the error. */
export function valuesLike(
  operation: string,
  subject: string,
  structure: Structure,
  tree: unknown,
): readonly Value[] {
  const flat = flattenValues(operation, tree);
  checkStructure(operation, subject, structure, flat.structure);
  return flat.values;
}

export function checkStructure(
  operation: string,
  subject: string,
  expected: Structure,
  actual: Structure,
): void {
  const difference = differenceOf(expected, actual);
  if (difference === undefined) return;
  fail("tree-mismatch", `${operation}: the structure of ${subject} is wrong: ${difference}.`);
}

export function rebuild(structure: Structure, values: readonly Value[]): unknown {
  return unflatten(structure, values.map(wrap));
}

/** The same tree with every leaf a tensor. */
export function tensorTree(operation: string, tree: unknown): unknown {
  const { structure, values } = flattenValues(operation, tree);
  return rebuild(structure, values);
}

/** A recorded function, with the structure of what it returned. */
export interface Recording extends Closure {
  readonly structure: Structure;
}

/** `record`, for a body that returns a tree. */
export function recordTree(
  name: string,
  types: readonly TensorType[],
  body: (inputs: readonly Value[]) => unknown,
  values?: readonly Value[],
): Recording {
  let result!: Flat;
  const flatBody = (inputs: readonly Value[]) => {
    result = flattenValues(name, body(inputs));
    return result.values;
  };
  return { ...record(name, types, flatBody, values), structure: result.structure };
}

/** A user's function, once its types have done their work. */
export type Callable = (...parameters: readonly unknown[]) => unknown;

export function checkFunction(operation: string, f: unknown): Callable {
  if (typeof f !== "function") {
    fail("invalid-argument", `${operation}: expected a function, but got ${describe(f)}.`);
  }
  if (Reflect.get(f, Symbol.toStringTag)?.startsWith("Async")) {
    fail(
      "async-function",
      `${operation}: the function is async, and tracing must end before it returns. Await its ` +
        "inputs first, and pass them as arguments to a synchronous function.",
    );
  }
  return f as Callable;
}

/** The two halves of a result that must be a pair, such as `[carry, y]`. */
export function checkPair(operation: string, form: string, result: unknown): [unknown, unknown] {
  if (Array.isArray(result) && result.length === 2) return [result[0], result[1]];
  const met = Array.isArray(result) ? `an array of length ${result.length}` : "no array";
  return fail("tree-mismatch", `${operation}: the function must return ${form}, but gave ${met}.`);
}
