// The one-thread shaders that open and close gates, and record which assertion failed.

import { type Assertion, type Buffer, type Scalar, scalar } from "@cotangent/compiler";
import { printMap } from "./map.ts";
import { printRoutine } from "./routine.ts";
import type { Shader } from "./shader.ts";

export function firstOf(source: Buffer): Scalar {
  return scalar.load({ buffer: source, offset: 0, strides: [] });
}

export function printWords(target: Buffer, words: readonly Scalar[]): Shader {
  const stores = words.map((value, offset) => ({
    access: { buffer: target, offset, strides: [] },
    value,
  }));
  return printMap({ kind: "map", domain: [], stores }, "control");
}

export function printGate(gate: Buffer, isOpen: Scalar, outer?: Buffer): Shader {
  const zero = scalar.constant(0, "uint32");
  return printWords(gate, [scalar.select(isOpen, outer ? firstOf(outer) : zero, 1), zero]);
}

export function printAssertion({ condition }: Assertion, status: Buffer, number: number): Shader {
  const position = scalar.constant(0, "int32");
  const isFirst = scalar.eq(scalar.gather(status, position), 0);
  const value = scalar.constant(number, "uint32");
  const record = { kind: "write", buffer: status, position, value } as const;
  const hasFailed = scalar.and(isFirst, scalar.not(firstOf(condition)));
  return printRoutine({
    kind: "routine",
    name: "assertion",
    domain: [],
    locals: [],
    body: [{ kind: "if", condition: hasFailed, body: [record] }],
  });
}
