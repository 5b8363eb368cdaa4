import {
  type Atom,
  type Builder,
  divide,
  type Operation,
  type Program,
  stacked,
  type TensorType,
  typesOf,
  type Variable,
  variable,
} from "@cotangent/core";
import type { Marks } from "../lifting.ts";
import { finishPass, newBuilder } from "../pass.ts";
import type { Tables } from "./tables.ts";

/**
 * How values with several parts, any of which may be absent, cross into and out of a program. A
 * packed value is its primal, and then tensors of that type or stacks of them.
 */
export interface Carrier<Value> {
  readonly tables: Tables;
  marksOf(value: Value): Marks;
  /** For each tensor after the primal, its rows if it is a stack. */
  layoutOf(marks: Marks): (number | undefined)[];
  pack(builder: Builder, value: Value, marks: Marks): Atom[];
  unpack(atoms: readonly Atom[], marks: Marks): Value;
  push(builder: Builder, program: Program, inputs: readonly Value[]): Value[];
}

export type Nesting = Operation<"scan" | "while" | "switch" | "checkpoint">;

export function isNesting(operation: Operation): operation is Nesting {
  return ["scan", "while", "switch", "checkpoint"].includes(operation.primitive);
}

/** A transformed program that is still open, since more tables may yet come before its inputs. */
interface Lifted {
  readonly builder: Builder;
  readonly inputs: readonly (readonly Variable[])[];
  readonly outputs: readonly (readonly Atom[])[];
  readonly marks: readonly Marks[];
}

/** Emits a loop, a choice or a call whose programs work on whole values. */
export function emitNesting<Value>(
  carrier: Carrier<Value>,
  builder: Builder,
  operation: Nesting,
  operands: readonly Value[],
): Value[] {
  const given = operands.map((operand) => carrier.marksOf(operand));
  const pack = (marks: readonly Marks[]) =>
    operands.map((operand, at) => carrier.pack(builder, operand, marks[at]));
  const { inputs: tables } = carrier.tables;
  const finish = (lifted: Lifted) =>
    close(carrier.tables, lifted.builder, lifted.inputs.flat(), lifted.outputs.flat());
  const unpack = (packed: readonly Atom[][], { marks }: Lifted) =>
    packed.map((atoms, at) => carrier.unpack(atoms, marks[at]));

  if (operation.primitive === "checkpoint") {
    const lifted = lift(carrier, operation.body, given, []);
    const atoms = pack(given).flat();
    return unpack(
      regroup(builder.emit({ ...operation, body: finish(lifted) }, [...tables, ...atoms]), lifted),
      lifted,
    );
  }
  if (operation.primitive === "switch") {
    const lifted = liftBranches(carrier, operation.branches, given.slice(1));
    const [index, ...atoms] = pack(given).flat();
    const results = builder.emit({ ...operation, branches: lifted.map(finish) }, [
      index,
      ...tables,
      ...atoms,
    ]);
    return unpack(regroup(results, lifted[0]), lifted[0]);
  }
  const carries =
    operation.primitive === "scan" ? operation.carries : operation.body.outputs.length;
  const { lifted, marks } = liftLoop(carrier, operation.body, given, operation.constants, carries);
  const [fixed, carried, sequences] = divide(pack(marks), operation.constants, carries);
  const atoms = [
    ...tables,
    ...[...fixed, ...carried, ...sequences.map((each) => swapStacks(builder, each))].flat(),
  ];
  const common = { body: finish(lifted), constants: tables.length + fixed.flat().length };
  const loop =
    operation.primitive === "scan"
      ? { ...operation, ...common, carries: carried.flat().length }
      : {
          ...operation,
          ...common,
          condition: onPrimals(carrier.tables, operation.condition, lifted),
        };
  const [finals, collected] = divide(regroup(builder.emit(loop, atoms), lifted), carries);
  return unpack([...finals, ...collected.map((each) => swapStacks(builder, each))], lifted);
}

/** Ends a pass, with the tables before the program's own inputs. */
export function close(
  tables: Tables,
  builder: Builder,
  inputs: readonly Variable[],
  outputs: readonly Atom[],
): Program {
  return finishPass("taylor", builder.finish([...tables.inputs, ...inputs], outputs));
}

function lift<Value>(
  carrier: Carrier<Value>,
  program: Program,
  given: readonly Marks[],
  forced: readonly Marks[],
): Lifted {
  const builder = newBuilder();
  const packedTypes = (type: TensorType, marks: Marks) => [
    type,
    ...carrier.layoutOf(marks).map((rows) => (rows === undefined ? type : stacked(type, rows))),
  ];
  const inputs = typesOf(program.inputs).map((type, at) =>
    packedTypes(type, given[at]).map(variable),
  );
  const results = carrier.push(
    builder,
    program,
    inputs.map((atoms, at) => carrier.unpack(atoms, given[at])),
  );
  const marks = results.map((result, at) => union(carrier.marksOf(result), forced[at]));
  const outputs = results.map((result, at) => carrier.pack(builder, result, marks[at]));
  return { builder, inputs, outputs, marks };
}

/** Gives the carries more and more parts, until a step adds none. */
function liftLoop<Value>(
  carrier: Carrier<Value>,
  body: Program,
  given: readonly Marks[],
  constants: number,
  carries: number,
) {
  for (let marks = given; ; ) {
    const carried = marks.slice(constants, constants + carries);
    const lifted = lift(carrier, body, marks, carried);
    if (agree(carried, lifted.marks)) return { lifted, marks };
    marks = marks.toSpliced(constants, carries, ...lifted.marks.slice(0, carries));
  }
}

function liftBranches<Value>(
  carrier: Carrier<Value>,
  branches: readonly Program[],
  given: readonly Marks[],
): Lifted[] {
  const attempts = branches.map((branch) => lift(carrier, branch, given, []));
  const all = attempts[0].marks.map((_, at) =>
    attempts.map(({ marks }) => marks[at]).reduce(union),
  );
  return attempts.map((attempt, at) =>
    agree(all, attempt.marks) ? attempt : lift(carrier, branches[at], given, all),
  );
}

function union(marks: Marks, others: Marks | undefined): Marks {
  return marks.map((mark, at) => mark || Boolean(others?.[at]));
}

function agree(expected: readonly Marks[], actual: readonly Marks[]): boolean {
  return expected.every((marks, value) => marks.every((mark, at) => mark === actual[value][at]));
}

function regroup(results: readonly Atom[], { outputs }: Lifted): Atom[][] {
  return divide(results, ...outputs.map(({ length }) => length)).slice(0, -1);
}

/** A scan walks along the first axis, which is also where a stack has its rows. */
function swapStacks(builder: Builder, atoms: readonly Atom[]): Atom[] {
  const rank = atoms[0].type.shape.length;
  return atoms.map((atom) => (atom.type.shape.length > rank ? builder.moveAxis(atom, 0, 1) : atom));
}

function onPrimals(tables: Tables, condition: Program, lifted: Lifted): Program {
  const builder = newBuilder();
  const inputs = lifted.inputs.map((atoms) => typesOf(atoms).map(variable));
  return close(
    tables,
    builder,
    inputs.flat(),
    builder.inline(
      condition,
      inputs.map(([first]) => first),
    ),
  );
}
