import { fail, userLine } from "../errors.ts";
import { Builder } from "../ir/builder.ts";
import { type Atom, type Literal, type Program, type Variable, variable } from "../ir/program.ts";
import { enterSite } from "../ir/site.ts";
import { sameType, showType, type TensorType } from "../ir/types.ts";
import type { StoredValue } from "./backend.ts";
import { isDebuggingNans } from "./debug.ts";
import { execute } from "./execute.ts";
import { fillLiteral } from "./storage.ts";

/** What a tensor is made of. */
export type Value = Literal | StoredValue | TracedValue;

/** The type that users are shown: a device with no doubles holds weak floats as `float32`. */
export function storedTypeOf(value: Value): TensorType {
  return (value.kind === "device" && value.storedType) || value.type;
}

export interface TracedValue {
  readonly kind: "traced";
  readonly type: TensorType;
  readonly trace: Trace;
  readonly variable: Variable;
}

/**
 * The recording of one function call. A value from outside, be it stored or traced by an enclosing
 * call, becomes an extra input; so no trace ever holds another's variables, and nested derivatives
 * cannot confuse their perturbations.
 */
export class Trace {
  readonly builder: Builder = new Builder();
  /** The value behind each extra input. */
  readonly captured: Map<Variable, Value> = new Map();
  /** The value behind each argument. Only a derivative transform knows them. */
  readonly arguments: Map<Variable, Value> = new Map();
  /** The transform's name, for messages. */
  readonly name: string;
  /** Whether the function runs once for these very arguments, so that it may look at them. */
  readonly readable: boolean;
  readonly #inputs = new Map<Value | Variable, Variable>();

  constructor(name: string, readable: boolean) {
    this.name = name;
    this.readable = readable;
  }

  atomFor(value: Value): Atom {
    if (value.kind === "literal") return value;
    if (value.kind !== "traced") return this.#capture(value);
    if (value.trace === this) return value.variable;
    checkLive(value);
    return this.#capture(value);
  }

  valueFor(atom: Atom): Value {
    if (atom.kind === "literal") return atom;
    return (
      this.captured.get(atom) ?? { kind: "traced", type: atom.type, trace: this, variable: atom }
    );
  }

  #capture(value: Value): Variable {
    const identity = identityOfValue(value);
    const known = this.#inputs.get(identity);
    if (known !== undefined) return known;
    const input = variable(value.type);
    this.#inputs.set(identity, input);
    this.captured.set(input, value);
    return input;
  }
}

/** What two values have in common when they are the same tensor. */
export function identityOfValue(value: Value): Value | Variable {
  return value.kind === "traced" ? value.variable : value;
}

const stack: Trace[] = [];
let revived: readonly Value[] = [];

/** The traces in progress, outermost first. */
export const activeTraces: readonly Trace[] = stack;

/** Lets `body` capture these values though their traces have ended, as a lazy rule must. */
export function withRevived<Result>(values: readonly Value[], body: () => Result): Result {
  const outer = revived;
  revived = values;
  try {
    return body();
  } finally {
    revived = outer;
  }
}

export function checkLive({ trace, type, variable }: TracedValue): void {
  if (stack.includes(trace) || revived.some((value) => identityOfValue(value) === variable)) return;
  fail(
    "escaped-tracer",
    `A ${showType(type)} tensor made inside ${trace.name} was used after that call had ended. ` +
      "It only stood for a value while the function was being traced. Return it from the " +
      "function (with hasAux, under a derivative) instead of storing it outside.",
  );
}

/** A program whose inputs are `captured`, and then the traced function's own arguments. */
export interface Closure {
  readonly program: Program;
  readonly captured: readonly Value[];
}

/**
 * Records what `body` does to arguments of these types. Given the first arguments' `values` too,
 * the body may read comparisons of them.
 */
export function record(
  name: string,
  types: readonly TensorType[],
  body: (inputs: readonly Value[]) => readonly Value[],
  values?: readonly Value[],
): Closure {
  const trace = new Trace(name, values !== undefined);
  const inputs = types.map(variable);
  for (const [index, value] of values?.entries() ?? []) trace.arguments.set(inputs[index], value);
  stack.push(trace);
  try {
    const results = body(inputs.map((input) => trace.valueFor(input)));
    const outputs = results.map((result) => trace.atomFor(result));
    const program = trace.builder.finish([...trace.captured.keys(), ...inputs], outputs);
    return { program, captured: [...trace.captured.values()] };
  } finally {
    stack.pop();
  }
}

/** Emits some equations on atoms. */
export type Emitter = (builder: Builder, inputs: readonly Atom[]) => readonly Atom[];

/** Records the equations if any operand is traced, and otherwise runs them now. */
export function stage(operands: readonly Value[], emit: Emitter): Value[] {
  const traced = operands.find((operand) => operand.kind === "traced");
  if (traced === undefined) return runNow(operands, emit);
  checkLive(traced);
  return stageLazily(operands, emit);
}

/** Records even on known operands if it can, since a branch that is never taken may not end. */
export function stageLazily(operands: readonly Value[], emit: Emitter): Value[] {
  const trace = stack.at(-1);
  if (trace === undefined) return stage(operands, emit);
  const inputs = operands.map((operand) => trace.atomFor(operand));
  // Setting it every time also clears what a pass that threw has left behind.
  enterSite(isDebuggingNans() ? userLine() : undefined);
  const results = emit(trace.builder, inputs);
  enterSite(undefined);
  return results.map((atom) => trace.valueFor(atom));
}

/** Like `stage`, but never records. No operand may be traced. */
export function runNow(operands: readonly Value[], emit: Emitter): Value[] {
  const builder = new Builder();
  const atoms = operands.map((value) => (value.kind === "literal" ? value : variable(value.type)));
  // A walk that threw has left its site behind.
  const outer = enterSite(undefined);
  const outputs = emit(builder, atoms);
  enterSite(outer);
  const isComputed = (atom: Atom) => atom.kind === "variable" && !atoms.includes(atom);
  const computed = outputs.filter(isComputed);
  const inputs = atoms.filter((atom) => atom.kind === "variable");
  const stored = operands.filter((value) => value.kind === "host" || value.kind === "device");
  const results = computed.length === 0 ? [] : execute(builder.finish(inputs, computed), stored);
  let next = 0;
  return outputs.map((atom) => {
    if (atom.kind === "literal") return atom;
    return isComputed(atom) ? results[next++] : operands[atoms.indexOf(atom)];
  });
}

/** Applies a program: inlined into the current trace if any argument is traced, else run now. */
export function call(program: Program, inputs: readonly Value[]): readonly Value[] {
  const isExact = (input: Value, index: number): input is Literal | StoredValue =>
    input.kind !== "traced" && sameType(input.type, program.inputs[index].type);
  if (inputs.every(isExact)) return execute(program, inputs.map(store));
  return stage(inputs, (builder, atoms) =>
    builder.inline(
      program,
      // A device narrows weak results, which may come back here as arguments.
      atoms.map((atom, index) => builder.convert(atom, program.inputs[index].type.element)),
    ),
  );
}

/** A value as a backend takes it. */
export function store(value: Literal | StoredValue): StoredValue {
  return value.kind === "literal" ? fillLiteral(value) : value;
}
