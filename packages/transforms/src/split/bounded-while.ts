import {
  buildProgram,
  divide,
  type Operation,
  type Program,
  tooManySteps,
  typesOf,
} from "@cotangent/core";

/** A `while` as a scan of `maxSteps` steps, which has room for residuals. Late steps do nothing. */
export function asScan(
  { condition, body, constants }: Operation<"while">,
  maxSteps: number,
): Program {
  const types = typesOf(body.inputs);
  const rest = buildProgram(types, (_, inputs) => inputs.slice(constants));
  const step = buildProgram(types, (builder, inputs) => {
    const index = builder.convert(builder.inline(condition, inputs)[0], "int32");
    return builder.emit({ primitive: "switch", branches: [rest, body] }, [index, ...inputs]);
  });
  return buildProgram(types, (builder, inputs) => {
    const [fixed, carried] = divide(inputs, constants);
    const layout = { length: maxSteps, reverse: false, constants, carries: carried.length };
    const results = builder.emit({ primitive: "scan", body: step, ...layout }, inputs);
    const hasEnded = builder.apply("not", builder.inline(condition, [...fixed, ...results])[0]);
    const guard = {
      primitive: "assert",
      code: "limit-exceeded",
      message: tooManySteps(maxSteps),
    } as const;
    return results.map((result) => builder.single(guard, hasEnded, result));
  });
}
