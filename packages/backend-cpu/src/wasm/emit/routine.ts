import {
  bytesPerElement,
  type Call,
  type Routine,
  type Statement,
  scalar,
} from "@cotangent/compiler";
import { type Code, plus, set, times, WasmFunction, when, whileLoop } from "../binary/code.ts";
import { Expressions } from "./expressions.ts";
import { Frame, type Placement } from "./frame.ts";
import { Nest } from "./nest.ts";
import { SCALAR_LANES } from "./scalar-lanes.ts";

export function emitRoutine(frame: Frame, { domain, locals, body }: Routine): void {
  const owner = frame.function;
  const nest = new Nest(frame, domain);
  const variables = locals.map((dtype) => owner.local(SCALAR_LANES.registerType(dtype)));
  const expressions = new Expressions(
    owner,
    SCALAR_LANES,
    nest,
    variables.map((each) => [each]),
  );

  const codeOf = (statement: Statement): Code[] => {
    const block: Code[] = [];
    if (statement.kind === "assign") {
      const [[value]] = expressions.evaluate([statement.value], block);
      return [...block, set(variables[statement.local], value)];
    }
    if (statement.kind === "write") {
      const { dtype } = statement.buffer;
      const [[position], value] = expressions.evaluate(
        [statement.position, statement.value],
        block,
      );
      const { pointer, offset } = frame.start(statement.buffer);
      const address = { pointer: plus(pointer, times(position, bytesPerElement(dtype))), offset };
      return [...block, ...SCALAR_LANES.store(dtype, address, 0, value)];
    }
    const [[condition]] = expressions.evaluate([statement.condition], block);
    const inner = statement.body.flatMap(codeOf);
    return statement.kind === "if"
      ? [...block, when(condition, inner)]
      : [whileLoop(block, condition, inner)];
  };
  nest.after[nest.innermost] = body.flatMap(codeOf);
  nest.finish();
}

/** The function behind a call. */
export function emitCalled(call: Call, placement: Placement): WasmFunction {
  const type = SCALAR_LANES.registerType(call.dtype);
  const owner = new WasmFunction(call.name, {
    takes: call.operands.map(() => type),
    gives: [type],
  });
  const nest = new Nest(new Frame(owner, placement), []);
  const parameters = owner.parameters.map((each) => [each]);
  const [result] = new Expressions(owner, SCALAR_LANES, nest, parameters).evaluate(
    [scalar.bodyOf(call)],
    owner.body,
  );
  owner.body.push(...result);
  return owner;
}
