import {
  type Atom,
  type ControlPrimitive,
  divide,
  type Operation,
  type Program,
  type Rules,
  typesOf,
} from "@cotangent/core";
import { filled, liftLoop } from "../lifting.ts";
import { runPass } from "../pass.ts";
import {
  allBatched,
  type Batched,
  type Batching,
  expandMarked,
  leading,
  marksOf,
  withMarks,
} from "./batched.ts";
import { batchSwitch, chooseRows, runWhere } from "./branches.ts";

export const CONTROL_BATCHING: Rules<Batching, Batched[], ControlPrimitive> = {
  scan: (scan, context, inputs) => {
    const { lifted, marks } = liftLoop(context.lift, scan.body, marksOf(inputs), scan);
    // A sequence keeps its steps in front, so its batch axis comes second.
    const swap = (start: number, flags: readonly boolean[]) => (atom: Atom, at: number) =>
      at >= start && flags[at] ? context.builder.moveAxis(atom, 0, 1) : atom;
    const operands = expandMarked(context, inputs, marks).map(
      swap(scan.constants + scan.carries, marks),
    );
    const results = context.builder.emit({ ...scan, body: lifted.program }, operands);
    return withMarks(results.map(swap(scan.carries, lifted.marks)), lifted.marks);
  },
  while: batchWhile,
  switch: batchSwitch,
  assert: (operation, context, [condition, value]) => {
    const { builder } = context;
    const holds = condition.isBatched
      ? builder.reduce("minimum", condition.atom, [0])
      : condition.atom;
    return [{ ...value, atom: builder.single(operation, holds, value.atom) }];
  },
  barrier: leading,
  checkpoint: (operation, { builder, lift }, inputs) => {
    const { program: body, marks } = lift(operation.body, marksOf(inputs), []);
    return withMarks(
      builder.emit(
        { ...operation, body },
        inputs.map(({ atom }) => atom),
      ),
      marks,
    );
  },
  customJvp: (operation, { builder, lift }, inputs) => {
    const marks = marksOf(inputs);
    const whole = (program: Program, given: readonly boolean[]) =>
      lift(program, given, filled(program.outputs.length, true)).program;
    const rule = () => whole(operation.rule(), [...marks, ...marks.slice(operation.captures)]);
    return allBatched(
      builder.emit(
        { ...operation, body: whole(operation.body, marks), rule },
        inputs.map(({ atom }) => atom),
      ),
    );
  },
  customLinear: (operation, context, inputs) => {
    const { transpose, residuals } = operation;
    const batchedAfter = (at: number) => at >= residuals || inputs[at].isBatched;
    const { program } = context.lift(
      transpose,
      transpose.inputs.map((_, at) => batchedAfter(at)),
      filled(transpose.outputs.length, true),
    );
    const operands = expandMarked(
      context,
      inputs,
      inputs.map((_, at) => batchedAfter(at)),
    );
    return allBatched(context.builder.emit({ ...operation, transpose: program }, operands));
  },
};

/** If elements end at different steps, the loop runs until the last does and the rest stand still. */
function batchWhile(loop: Operation<"while">, ...[context, inputs]: Batching): Batched[] {
  const { builder, lift } = context;
  const layout = { constants: loop.constants, carries: loop.body.outputs.length };
  const { lifted, marks } = liftLoop(lift, loop.body, marksOf(inputs), layout);
  const test = lift(loop.condition, marks, []);
  if (!test.marks[0]) {
    const operation = { ...loop, condition: test.program, body: lifted.program };
    return withMarks(builder.emit(operation, expandMarked(context, inputs, marks)), lifted.marks);
  }
  const all = marks.map((mark, at) => mark || at >= loop.constants);
  const operands = expandMarked(context, inputs, all);
  const unfinished = lift(loop.condition, all, [true]).program;
  const condition = runPass("batch", typesOf(operands), (inner, atoms) => [
    inner.reduce("maximum", inner.inline(unfinished, atoms)[0], [0]),
  ]);
  const body = runPass("batch", typesOf(operands), (inner, atoms) => {
    const within = context.within(inner);
    const [chosen] = inner.inline(unfinished, atoms);
    const [, carried] = divide(atoms, loop.constants);
    return runWhere(within, chosen, loop.body, withMarks(atoms, all)).map((next, at) =>
      chooseRows(within, chosen, next, carried[at]),
    );
  });
  return allBatched(builder.emit({ ...loop, condition, body }, operands));
}
