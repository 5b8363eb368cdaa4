import {
  type Atom,
  buildProgram,
  isElementwise,
  literal,
  type Operation,
  type Program,
  sizeOf,
  typesOf,
} from "@cotangent/core";
import { filled, liftBranches } from "../lifting.ts";
import {
  allBatched,
  type BatchContext,
  type Batched,
  type Batching,
  expand,
  marksOf,
  withMarks,
} from "./batched.ts";

/** A `select` after these hides all that they do to an element, from its derivatives too. */
const CONTAINED: ReadonlySet<string> = new Set([
  "broadcast",
  "reshape",
  "transpose",
  "slice",
  "embed",
  "concatenate",
  "iota",
  "reduce",
]);

export function batchSwitch(
  operation: Operation<"switch">,
  ...[context, [index, ...operands]]: Batching
): Batched[] {
  const { builder } = context;
  const { branches } = operation;
  if (!index.isBatched) {
    const lifted = liftBranches(context.lift, branches, marksOf(operands));
    const inputs = [index.atom, ...operands.map(({ atom }) => atom)];
    return withMarks(
      builder.emit({ ...operation, branches: lifted.map(({ program }) => program) }, inputs),
      lifted[0].marks,
    );
  }
  const clamped = builder.apply(
    "minimum",
    builder.apply("maximum", index.atom, 0),
    branches.length - 1,
  );
  const choices = branches.map((_, at) => builder.apply("equal", clamped, at));
  const results = branches.map((branch, at) => runWhere(context, choices[at], branch, operands));
  return allBatched(
    results.reduce((others, own, at) =>
      own.map((result, each) => chooseRows(context, choices[at], result, others[each])),
    ),
  );
}

export function chooseRows(
  { builder }: BatchContext,
  chosen: Atom,
  onTrue: Atom,
  onFalse: Atom,
): Atom {
  return builder.select(builder.broadcast(chosen, onTrue.type.shape, [0]), onTrue, onFalse);
}

/**
 * Runs a program for the `chosen` elements of the batch, and gives anything for the rest. On their
 * own arguments those might loop for ever, fail a check, or spoil a shared gradient with NaN. So
 * they borrow the arguments of one that is chosen, and if there is none then nothing runs.
 */
export function runWhere(
  context: BatchContext,
  chosen: Atom,
  program: Program,
  operands: readonly Batched[],
): Atom[] {
  const { builder, size } = context;
  const isContained = program.equations.every(
    ({ operation }) => isElementwise(operation) || CONTAINED.has(operation.primitive),
  );
  if (isContained) return context.push(program, operands).map((result) => expand(context, result));
  const lender = builder.reduce(
    "maximum",
    builder.select(chosen, builder.iota([size], 0), -1),
    [0],
  );
  const inputs = operands.map(({ atom, isBatched }) => {
    const { shape } = atom.type;
    if (!isBatched || sizeOf(shape) === 0) return atom;
    const borrowed = builder.apply(
      "stopGradient",
      builder.gather(atom, builder.broadcast(lender, shape, []), 0),
    );
    return chooseRows(context, chosen, atom, borrowed);
  });
  const run = context.lift(
    program,
    marksOf(operands),
    filled(program.outputs.length, true),
  ).program;
  const skip = buildProgram(typesOf(run.inputs), () =>
    run.outputs.map(({ type }) => literal(0, type)),
  );
  return [
    ...builder.emit({ primitive: "switch", branches: [skip, run] }, [
      builder.add(lender, 1),
      ...inputs,
    ]),
  ];
}
