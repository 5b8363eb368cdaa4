import {
  buffersOf,
  type Call,
  nodesOf,
  type Routine,
  type Statement,
  scalar,
  scalarsOf,
  statementsOf,
} from "@cotangent/compiler";
import { sizeOf } from "@cotangent/core";
import {
  type Code,
  call,
  type Local,
  opWith,
  set,
  WasmFunction,
  when,
  whileLoop,
} from "../binary/code.ts";
import { Expressions } from "./expressions.ts";
import { Frame, type Placement } from "./frame.ts";
import { elementAt } from "./lanes.ts";
import { Nest } from "./nest.ts";
import { SCALAR_LANES } from "./scalar-lanes.ts";
import { VectorSweep } from "./sweep.ts";

/** With this many elements for each point, one call is long enough to want optimising midway. */
const MIN_OUTLINED_SIZE = 2048;
const MAX_PARAMETERS = 127;

/** Gives the functions that it adds beside the frame's own. */
export function emitRoutine(frame: Frame, routine: Routine): WasmFunction[] {
  const { domain, locals, body } = routine;
  const nest = new Nest(frame, domain);
  const variables = locals.map((dtype) => frame.function.local(SCALAR_LANES.registerType(dtype)));
  const statements = new Statements(frame, nest, variables);
  const isLong = buffersOf(routine).writes.some(
    ({ size }) => size >= MIN_OUTLINED_SIZE * sizeOf(domain),
  );
  const added: WasmFunction[] = [];
  const outlined = (pass: readonly Statement[]): Code[] => {
    const step = isLong
      ? outline(frame, { ...routine, body: pass }, variables, added.length)
      : undefined;
    if (step !== undefined) added.push(step.function);
    return step?.call ?? statements.emit(pass);
  };
  nest.after[nest.innermost] = statements.emit(body, outlined);
  nest.finish();
  return added;
}

/** A loop's body as a function that takes the locals it uses, and gives back those it sets. */
function outline(frame: Frame, pass: Routine, variables: readonly Local[], position: number) {
  const [all, nodes] = [statementsOf(pass.body), [...nodesOf(scalarsOf(pass))]];
  if (
    !all.some(({ kind }) => kind === "while") ||
    nodes.some(({ kind }) => kind === "index" || kind === "load")
  )
    return undefined;
  const assigned = [...new Set(all.flatMap((each) => (each.kind === "assign" ? each.local : [])))];
  const used = [
    ...new Set([...assigned, ...nodes.flatMap((node) => (node.kind === "local" ? node.id : []))]),
  ];
  if (used.length > MAX_PARAMETERS) return undefined;
  const [takes, gives] = [used, assigned].map((ids) =>
    ids.map((id) => SCALAR_LANES.registerType(pass.locals[id])),
  );
  const owner = new WasmFunction(`${frame.function.name}_pass_${position}`, { takes, gives });
  const inner = new Frame(owner, frame.placement);
  const own = variables.map((_, id) => owner.parameters[used.indexOf(id)]);
  owner.body.push(
    ...new Statements(inner, new Nest(inner, []), own).emit(pass.body),
    ...assigned.map((id) => own[id]),
  );
  const results = assigned.toReversed().map((id) => opWith("local.set", variables[id].immediate));
  return {
    function: owner,
    call: [call(owner.name, ...used.map((id) => variables[id])), ...results],
  };
}

class Statements {
  readonly #frame: Frame;
  readonly #variables: readonly Local[];
  readonly #expressions: Expressions;

  constructor(frame: Frame, nest: Nest, variables: readonly Local[]) {
    this.#frame = frame;
    this.#variables = variables;
    this.#expressions = new Expressions(
      frame.function,
      SCALAR_LANES,
      nest,
      variables.map((each) => [each]),
    );
  }

  /** `emitPass` gives the code for the body of each outermost loop. */
  emit(
    body: readonly Statement[],
    emitPass = (pass: readonly Statement[]): Code[] => this.emit(pass),
  ): Code[] {
    return body.flatMap((statement) => {
      const block: Code[] = [];
      if (statement.kind === "assign") {
        const [[value]] = this.#expressions.evaluate([statement.value], block);
        return [...block, set(this.#variables[statement.local], value)];
      }
      if (statement.kind === "write") {
        const { dtype } = statement.buffer;
        const [[position], value] = this.#expressions.evaluate(
          [statement.position, statement.value],
          block,
        );
        const address = elementAt(this.#frame.start(statement.buffer), position, dtype);
        return [...block, ...SCALAR_LANES.store(dtype, address, 0, value)];
      }
      const [[condition]] = this.#expressions.evaluate([statement.condition], block);
      if (statement.kind === "if")
        return [...block, when(condition, this.emit(statement.body, emitPass))];
      const { body: pass, sweep } = statement;
      const bulk =
        sweep && new VectorSweep(this.#frame, this.#variables, this.#expressions).emit(pass, sweep);
      return [...(bulk ?? []), whileLoop(block, condition, emitPass(pass))];
    });
  }
}

/** The function behind a call. */
export function emitCalled(called: Call, placement: Placement): WasmFunction {
  const type = SCALAR_LANES.registerType(called.dtype);
  const owner = new WasmFunction(called.name, {
    takes: called.operands.map(() => type),
    gives: [type],
  });
  const nest = new Nest(new Frame(owner, placement), []);
  const parameters = owner.parameters.map((each) => [each]);
  const [result] = new Expressions(owner, SCALAR_LANES, nest, parameters).evaluate(
    [scalar.bodyOf(called)],
    owner.body,
  );
  owner.body.push(...result);
  return owner;
}
