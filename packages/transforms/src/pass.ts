import {
  type Atom,
  Builder,
  buildProgram,
  type Program,
  type TensorType,
  type Variable,
} from "@cotangent/core";
import { prune } from "./prune.ts";
import { Simplifier } from "./simplify/simplifier.ts";

type Observer = (pass: string, program: Program) => void;

let observer: Observer | undefined;
let simplifies = true;

/**
 * Runs one pass: the program that `body` builds from fresh inputs of these types. It is simplified
 * as it is emitted, so nested derivatives never see each other's waste.
 */
export function runPass(
  name: string,
  types: readonly TensorType[],
  body: (builder: Builder, inputs: readonly Variable[]) => readonly Atom[],
): Program {
  return finishPass(name, buildProgram(types, body, newBuilder()));
}

export function newBuilder(): Builder {
  return simplifies ? new Simplifier() : new Builder();
}

export function finishPass(name: string, program: Program): Program {
  const pruned = prune(program);
  observer?.(name, pruned);
  return pruned;
}

/** For tests: shows `callback` the result of every pass from now on. */
export function observePasses(callback: Observer | undefined): void {
  observer = callback;
}

/** For tests: runs `body` with every rewrite off, so that the two results can be compared. */
export function withoutSimplifying<Result>(body: () => Result): Result {
  const before = simplifies;
  simplifies = false;
  try {
    return body();
  } finally {
    simplifies = before;
  }
}

export function isSimplifying(): boolean {
  return simplifies;
}
