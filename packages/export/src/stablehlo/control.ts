import {
  type ControlPrimitive,
  divide,
  fail,
  isFloat,
  type Operation,
  type Rules,
  sizeOf,
} from "@cotangent/core";
import type { Writing } from "./rule.ts";
import type { Named } from "./writer.ts";

export const CONTROL_RULES: Rules<Writing, Named[], ControlPrimitive> = {
  scan,
  // A module cannot raise an error, so the loop runs to its end instead of stopping at `maxSteps`.
  while: ({ condition, body, constants }, { writer, write }, inputs) => {
    const [fixed, initial] = divide(inputs, constants);
    return writer.loop(
      initial,
      (state) => write(condition, [...fixed, ...state])[0],
      (state) => write(body, [...fixed, ...state]),
    );
  },
  switch: ({ branches }, { writer, write }, [index, ...operands], types) => {
    // `case` takes its last branch for any index out of range, where we take the nearest.
    const regions = branches.map((branch) => ({ takes: [], body: () => write(branch, operands) }));
    return writer.emit("case", [writer.apply("maximum", writer.integer(0), index)], types, {
      regions,
    });
  },
  assert: (_, { writer }, [holds, value]) => {
    if (isFloat(value.dtype))
      return [writer.apply("select", holds, value, writer.filled(NaN, value))];
    return fail(
      "unsupported",
      `toStableHLO: "assert" cannot be exported for a ${value.dtype} value, which has no NaN to show a failure. ` +
        "It comes from reverse mode through a lax.whileLoop whose integer or boolean carry is used afterwards. Make that a float.",
    );
  },
  barrier: (_, { writer }, [x]) => [writer.apply("optimization_barrier", x)],
  checkpoint: ({ body }, { write }, inputs) => write(body, inputs),
  customJvp: ({ body }, { write }, inputs) => write(body, inputs),
  customLinear: () => fail("unsupported", 'toStableHLO: "customLinear" can only be run backwards.'),
};

function scan(
  { body, length, reverse, constants, carries }: Operation<"scan">,
  ...[{ writer, write }, inputs, types]: Writing
): Named[] {
  const [fixed, initial, sequences] = divide(inputs, constants, carries);
  const start = [...initial, ...types.slice(carries).map((type) => writer.filled(0, type))];
  if (length === 0) return start;
  return writer.repeat(length, start, (step, state) => {
    const [carried, stacks] = divide(state, carries);
    const index = reverse ? writer.apply("subtract", writer.integer(length - 1), step) : step;
    const elements = sequences.map((sequence) => writer.entry(sequence, index));
    const [next, results] = divide(write(body, [...fixed, ...carried, ...elements]), carries);
    return [
      ...next,
      ...stacks.map((stack, at) =>
        sizeOf(stack.shape) === 0 ? stack : writer.withEntry(stack, index, results[at]),
      ),
    ];
  });
}
