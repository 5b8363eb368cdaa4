import {
  type Atom,
  divide,
  literal,
  type Operation,
  programOf,
  type Rules,
  variable,
} from "@cotangent/core";
import { countMarks, filled, liftBranches, liftLoop, marked, merge, unmarked } from "../lifting.ts";
import { keepInputs, keepResults, usedInputs } from "../prune.ts";
import { asScan } from "./bounded-while.ts";
import { atomsOf, type Halves, type Sided, type SplitContext, sided, sidesOf } from "./halves.ts";
import { splitScan } from "./scan.ts";

type Splittable = "scan" | "while" | "switch" | "checkpoint" | "customJvp";
type Splitting = [context: SplitContext, operands: readonly Sided[]];

/** The operations that can have results on both sides. */
export const CONTROL_SPLITS: Rules<Splitting, Sided[], Splittable> = {
  scan: splitScan,
  while: (loop, context, operands) =>
    loop.maxSteps === undefined
      ? splitWhile(loop, context, operands)
      : context.divert(asScan(loop, loop.maxSteps), operands),
  switch: splitSwitch,
  // The unknown half keeps the whole body, and so needs no residuals but the arguments.
  checkpoint: (operation, { known, unknown, lift }, operands) => {
    const halves = lift(operation.body, sidesOf(operands), []);
    const first = known.emit(
      { ...operation, body: withoutResiduals(halves) },
      unmarked(atomsOf(operands), sidesOf(operands)),
    );
    const second = unknown.emit(
      { ...operation, body: keepResults(operation.body, halves.marks) },
      atomsOf(operands),
    );
    return merge(halves.marks, sided(second, true), sided(first, false));
  },
  customJvp: ({ body }, { divert }, operands) => divert(body, operands),
};

export function isSplittable(operation: Operation): operation is Operation<Splittable> {
  return operation.primitive in CONTROL_SPLITS;
}

function withoutResiduals({ known, residuals }: Halves) {
  return keepResults(known, filled(known.outputs.length - residuals, true));
}

/** With no bound there is nowhere to keep residuals, so the unknown half runs the whole loop. */
function splitWhile(
  loop: Operation<"while">,
  ...[{ known, unknown, lift }, operands]: Splitting
): Sided[] {
  const layout = { constants: loop.constants, carries: loop.body.outputs.length };
  const { lifted, marks } = liftLoop(lift, loop.body, sidesOf(operands), layout);
  const whole = unknown.emit(loop, atomsOf(operands));
  if (usedInputs(loop.condition).some((used, at) => used && marks[at])) return sided(whole, true);
  const condition = keepInputs(
    loop.condition,
    marks.map((mark) => !mark),
  );
  const constants = loop.constants - countMarks(marks, 0, loop.constants);
  const first = known.emit(
    { ...loop, condition, body: withoutResiduals(lifted), constants },
    unmarked(atomsOf(operands), marks),
  );
  return merge(lifted.marks, sided(marked(whole, lifted.marks), true), sided(first, false));
}

/** Every branch gives the residuals of all, with zeros for those of the others. */
function splitSwitch(
  operation: Operation<"switch">,
  ...[{ known, unknown, lift }, [index, ...operands]]: Splitting
): Sided[] {
  if (index.isUnknown) return sided(unknown.emit(operation, atomsOf([index, ...operands])), true);
  const sides = sidesOf(operands);
  const halves = liftBranches(lift, operation.branches, sides);
  const { marks } = halves[0];
  const count = marks.length - countMarks(marks);
  const given = unmarked(atomsOf(operands), sides);
  const residuals = halves.flatMap((half, branch) =>
    half.known.outputs.slice(count).map((atom, at) => ({
      branch,
      atom,
      input: half.unknown.inputs[at],
      /** Present if the residual is just an argument. */
      argument: given[(half.known.inputs as readonly Atom[]).indexOf(atom)] as Atom | undefined,
    })),
  );
  const computed = residuals.filter(({ argument }) => argument === undefined);
  const forward = halves.map(({ known: { inputs, equations, outputs } }, own) => {
    const saved = computed.map(({ branch, atom }) =>
      branch === own ? atom : literal(0, atom.type),
    );
    return programOf(inputs, equations, [...outputs.slice(0, count), ...saved]);
  });
  const [results, saved] = divide(
    known.emit({ ...operation, branches: forward }, [index.atom, ...given]),
    count,
  );
  const branches = halves.map((half, own) => {
    const held = residuals.map(({ branch, input }) =>
      branch === own ? input : variable(input.type),
    );
    return programOf(
      [...held, ...half.unknown.inputs.slice(half.residuals)],
      half.unknown.equations,
      half.unknown.outputs,
    );
  });
  let next = 0;
  const held = residuals.map(({ argument }) => argument ?? saved[next++]);
  const rest = unknown.emit({ ...operation, branches }, [
    index.atom,
    ...held,
    ...marked(atomsOf(operands), sides),
  ]);
  return merge(marks, sided(rest, true), sided(results, false));
}
