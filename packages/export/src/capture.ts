import {
  checkFunction,
  fail,
  type HostValue,
  type Program,
  readValue,
  type Structure,
} from "@cotangent/core";
import { optimise, recordCall } from "@cotangent/transforms";

/** A function at fixed shapes. The program takes the constants, and then the arguments' leaves. */
export interface Captured {
  readonly program: Program;
  readonly constants: readonly HostValue[];
  readonly parameters: Structure;
  readonly result: Structure;
}

export function capture(name: string, f: unknown, exampleArgs: unknown): Captured {
  const callable = checkFunction(name, f);
  if (!Array.isArray(exampleArgs)) {
    fail(
      "invalid-argument",
      `${name}: the example arguments must be an array with one entry for each argument, such as [x].`,
    );
  }
  const { program, captured, signature, structure } = recordCall(name, callable, exampleArgs);
  const constants = captured.map((value) => readValue(name, value));
  return {
    program: optimise(program),
    constants,
    parameters: signature.structure,
    result: structure,
  };
}
