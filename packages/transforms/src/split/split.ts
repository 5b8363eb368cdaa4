import {
  type Atom,
  applyRule,
  Builder,
  type Equation,
  type Program,
  programOf,
  type Variable,
  walk,
} from "@cotangent/core";
import { type Marks, marked, unmarked } from "../lifting.ts";
import { finishPass } from "../pass.ts";
import { prune } from "../prune.ts";
import { CONTROL_SPLITS, isSplittable } from "./control.ts";
import { atomsOf, type Halves, type Sided, type SplitContext, sided } from "./halves.ts";

/** These cost nothing to do again, and their results can be far larger than their operands. */
const VIEWS: ReadonlySet<string> = new Set(["broadcast", "reshape", "transpose", "windows"]);

/** Cuts a program into the work that depends on the marked inputs and the work that does not. */
export function split(program: Program, unknowns: Marks, forced: Marks = []): Halves {
  const [known, unknown] = [new Builder(), new Builder()];
  const context: SplitContext = {
    known,
    unknown,
    lift: split,
    divert: (inner, inputs) =>
      walk<Sided>(inner, inputs, {
        literal: (atom) => ({ atom, isUnknown: false }),
        equation: ({ operation }, operands) => {
          const isUnknown = operands.some((operand) => operand.isUnknown);
          if (isUnknown && isSplittable(operation))
            return applyRule(CONTROL_SPLITS, operation, context, operands);
          return sided((isUnknown ? unknown : known).emit(operation, atomsOf(operands)), isUnknown);
        },
      }),
  };
  const results = context.divert(
    program,
    program.inputs.map((atom, at) => ({ atom, isUnknown: unknowns[at] })),
  );
  const marks = results.map(({ isUnknown }, at) => isUnknown || Boolean(forced[at]));
  const views = known.equations.filter(({ operation }) => VIEWS.has(operation.primitive));
  const open = prune(
    programOf(
      marked(program.inputs, unknowns),
      [...views, ...unknown.equations],
      marked(atomsOf(results), marks),
    ),
  );
  const residuals = freeVariables(open);
  const first = known.finish(unmarked(program.inputs, unknowns), [
    ...unmarked(atomsOf(results), marks),
    ...residuals,
  ]);
  const second = programOf([...residuals, ...open.inputs], open.equations, open.outputs);
  return {
    known: finishPass("split", first),
    unknown: finishPass("split", second),
    residuals: residuals.length,
    marks,
  };
}

function freeVariables({ inputs, equations, outputs }: Program): Variable[] {
  const bound = new Set<Atom>([
    ...inputs,
    ...equations.flatMap((equation: Equation) => equation.outputs),
  ]);
  const used = new Set([...equations.flatMap((equation) => equation.inputs), ...outputs]);
  return [...used].filter((atom): atom is Variable => atom.kind === "variable" && !bound.has(atom));
}
