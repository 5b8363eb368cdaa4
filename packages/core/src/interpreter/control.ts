import { fail } from "../errors.ts";
import { tooManySteps } from "../ir/limits.ts";
import type { ControlPrimitive, Operation, Program } from "../ir/program.ts";
import type { Rules } from "../ir/rules.ts";
import { sizeOf } from "../ir/shape.ts";
import { divide } from "../ir/subprograms.ts";
import { unstacked } from "../ir/types.ts";
import { type HostValue, hostValue } from "../runtime/storage.ts";
import type { Evaluation } from "./dense.ts";

export type Run = (program: Program, inputs: readonly HostValue[]) => HostValue[];

export function controlRules(run: Run): Rules<Evaluation, HostValue[], ControlPrimitive> {
  return {
    scan: (operation, ...evaluation) => scan(run, operation, ...evaluation),
    while: ({ condition, body, constants, maxSteps = Infinity }, inputs) => {
      let [fixed, carried] = divide(inputs, constants);
      for (let step = 0; run(condition, [...fixed, ...carried])[0].data[0]; step++) {
        if (step === maxSteps) fail("limit-exceeded", tooManySteps(maxSteps));
        carried = run(body, [...fixed, ...carried]);
      }
      return carried;
    },
    switch: ({ branches }, [index, ...operands]) =>
      run(branches[Math.min(Math.max(index.data[0], 0), branches.length - 1)], operands),
    assert: ({ code, message }, [condition, ...values]) =>
      condition.data[0] ? values : fail(code, message),
    barrier: (_, inputs) => [...inputs],
    checkpoint: ({ body }, inputs) => run(body, inputs),
    customJvp: ({ body }, inputs) => run(body, inputs),
    customLinear: () => fail("invalid-program", "A customVjp rule can only be run backwards."),
  };
}

function scan(run: Run, operation: Operation<"scan">, ...[inputs, types]: Evaluation): HostValue[] {
  const { body, length, reverse, constants, carries } = operation;
  let [fixed, carried, sequences] = divide(inputs, constants, carries);
  const results = types.slice(carries).map(hostValue);
  for (let step = 0; step < length; step++) {
    const index = reverse ? length - 1 - step : step;
    const elements = sequences.map((sequence) => elementOf(sequence, index));
    const outputs = run(body, [...fixed, ...carried, ...elements]);
    for (const [at, result] of results.entries()) {
      elementOf(result, index).data.set(outputs[carries + at].data);
    }
    carried = outputs.slice(0, carries);
  }
  return [...carried, ...results];
}

function elementOf(sequence: HostValue, index: number): HostValue {
  const type = unstacked(sequence.type);
  const size = sizeOf(type.shape);
  return { kind: "host", type, data: sequence.data.subarray(index * size, (index + 1) * size) };
}
