import {
  checkFunction,
  chooseBackend,
  describe,
  type Flat,
  fail,
  flattenValues,
  type HostValue,
  interpreter,
  type Program,
  readValue,
  rebuild,
  recordTree,
  type Shape,
  type Structure,
  setDefaultBackend,
  stridesOf,
  typesOf,
  type Value,
} from "@cotangent/core";

/** A program with the values that it is to run on. */
export interface Call {
  readonly program: Program;
  /** What the function captured, and then the leaves of its arguments. */
  readonly inputs: readonly HostValue[];
  /** The structure of the function's result. */
  readonly structure: Structure;
}

export function flattenArguments(operation: string, args: unknown): Flat {
  if (Array.isArray(args)) return flattenValues(operation, args);
  return fail(
    "invalid-argument",
    `${operation}: expected the function's arguments in a list, such as [x], but got ${describe(args)}.`,
  );
}

/** Records one call. The function may read comparisons of its arguments, as under `grad`. */
export function recordCall(operation: string, f: unknown, args: unknown): Call {
  const apply = checkFunction(operation, f);
  const { values, structure } = flattenArguments(operation, args);
  const body = (leaves: readonly Value[]) => apply(...(rebuild(structure, leaves) as unknown[]));
  const recording = onHost(() => recordTree(operation, typesOf(values), body, values));
  return {
    program: recording.program,
    inputs: [...recording.captured, ...values].map((value) => readValue(operation, value)),
    structure: recording.structure,
  };
}

/** Keeps the constants that a function computes off the device, where they could not be read. */
function onHost<Result>(body: () => Result): Result {
  const usual = chooseBackend([]);
  if (usual.put === undefined) return body();
  setDefaultBackend(interpreter);
  try {
    return body();
  } finally {
    setDefaultBackend(usual);
  }
}

/** The name of one element of a tensor, such as `args[0].bias at [2, 1]`. */
export function entryName(leaf: string, shape: Shape, offset: number): string {
  const index = stridesOf(shape).map((stride, axis) => Math.floor(offset / stride) % shape[axis]);
  return shape.length === 0 ? leaf : `${leaf} at [${index.join(", ")}]`;
}
