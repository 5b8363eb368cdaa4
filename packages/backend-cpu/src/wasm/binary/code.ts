/** An instruction with the code that supplies its operands, as in the folded text format. */
export interface Code {
  readonly name: string;
  readonly operands: readonly Code[];
  /** A `call` names its function; a block holds its body. */
  readonly immediate?: number | string | readonly number[] | { readonly body: readonly Code[] };
}

export type ValueType = "i32" | "f32" | "f64" | "v128";

/** Code that gives an `i32`, or one that is known now. */
export type Integer = Code | number;

export function op(name: string, ...operands: readonly Code[]): Code {
  return { name, operands };
}

export function opWith(
  name: string,
  immediate: Code["immediate"],
  ...operands: readonly Code[]
): Code {
  return { name, operands, immediate };
}

export function i32(value: Integer): Code {
  return typeof value === "number" ? opWith("i32.const", value | 0) : value;
}

export function plus(left: Integer, right: Integer): Integer {
  if (typeof left === "number" && typeof right === "number") return left + right;
  if (left === 0 || right === 0) return left === 0 ? right : left;
  return op("i32.add", i32(left), i32(right));
}

export function minus(left: Integer, right: Integer): Integer {
  return typeof right === "number" ? plus(left, -right) : op("i32.sub", i32(left), right);
}

export function times(left: Integer, right: Integer): Integer {
  if (typeof left === "number" && typeof right === "number") return left * right;
  if (left === 0 || right === 0) return 0;
  if (left === 1 || right === 1) return left === 1 ? right : left;
  return op("i32.mul", i32(left), i32(right));
}

export function less(left: Integer, right: Integer): Code {
  return op("i32.lt_s", i32(left), i32(right));
}

export function equal(left: Integer, right: Integer): Code {
  return op("i32.eq", i32(left), i32(right));
}

/** Computes each operand twice, so give it locals. */
export function lesser(left: Integer, right: Integer): Code {
  return op("select", i32(left), i32(right), less(left, right));
}

/** A place in memory. The part that is known now rides in the instruction for free. */
export interface Address {
  readonly pointer: Integer;
  readonly offset: number;
}

export function at(pointer: Integer, offset = 0): Address {
  return { pointer, offset };
}

export function displaced({ pointer, offset }: Address, bytes: number): Address {
  return { pointer, offset: offset + bytes };
}

/** A load or a store. One that moves a single lane names it. */
export function access(
  name: string,
  { pointer, offset }: Address,
  value?: Code,
  lane?: number,
): Code {
  // An instruction's offset is unsigned and does not wrap around, but an addition does.
  const [base, rest] = offset < 0 ? [plus(pointer, offset), 0] : [pointer, offset];
  const operands = value === undefined ? [i32(base)] : [i32(base), value];
  return { name, operands, immediate: lane === undefined ? rest : [rest, lane] };
}

export function call(name: string, ...operands: readonly Integer[]): Code {
  return opWith("call", name, ...operands.map(i32));
}

export function when(condition: Code, body: readonly Code[]): Code {
  return opWith("if", { body }, condition);
}

export function doWhile(body: readonly Code[], condition: Code): Code {
  return opWith("loop", { body: [...body, opWith("br_if", 0, condition)] });
}

/** Runs `test`, and then `body` and around again if `condition` holds. */
export function whileLoop(test: readonly Code[], condition: Code, body: readonly Code[]): Code {
  return opWith("loop", { body: [...test, when(condition, [...body, opWith("br", 1)])] });
}

/** A local is also the code that reads it. */
export interface Local extends Code {
  readonly immediate: number;
}

export function set(local: Local, value: Integer): Code {
  return opWith("local.set", local.immediate, i32(value));
}

export interface Signature {
  readonly takes: readonly ValueType[];
  readonly gives: readonly ValueType[];
}

/** The signature of a function that takes so many integers, and returns nothing. */
export function procedure(count: number): Signature {
  return { takes: new Array(count).fill("i32"), gives: [] };
}

/** A function under construction. A number stands for the signature of a `procedure`. */
export class WasmFunction {
  readonly name: string;
  readonly signature: Signature;
  readonly parameters: readonly Local[];
  readonly locals: ValueType[] = [];
  readonly body: Code[] = [];

  constructor(name: string, signature: Signature | number) {
    this.name = name;
    this.signature = typeof signature === "number" ? procedure(signature) : signature;
    this.parameters = this.signature.takes.map((_, index) => localAt(index));
  }

  local(type: ValueType = "i32"): Local {
    return localAt(this.parameters.length + this.locals.push(type) - 1);
  }

  /** Appends code to `block` that puts the value in a new local. */
  hold(block: Code[], value: Integer, type: ValueType = "i32"): Local {
    const local = this.local(type);
    block.push(set(local, value));
    return local;
  }

  /** Counts up from `start` while below `end`. The body runs at least once. */
  count(
    start: Integer,
    end: Integer,
    step: Integer,
    body: (counter: Local) => readonly Code[],
  ): Code[] {
    const counter = this.local();
    const advance = set(counter, plus(counter, step));
    return [set(counter, start), doWhile([...body(counter), advance], less(counter, end))];
  }
}

function localAt(index: number): Local {
  return { name: "local.get", operands: [], immediate: index };
}
