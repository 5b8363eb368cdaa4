import {
  type Atom,
  Builder,
  type Operation,
  type Program,
  programOf,
  type Variable,
  walk,
} from "@cotangent/core";
import { type Marks, marked, unmarked } from "../lifting.ts";
import { finishPass } from "../pass.ts";
import { prune } from "../prune.ts";
import { atomsOf, type Cutting, type Halves, type Sided, sided } from "./halves.ts";

export interface Policy {
  /** Divides an operation that has an unknown operand. Without an answer, all of it is unknown. */
  readonly divide?: (
    operation: Operation,
    cutting: Cutting,
    operands: readonly Sided[],
  ) => Sided[] | undefined;
  /** Whether the unknown half does this known operation again, instead of keeping its result. */
  readonly repeats?: (operation: Operation) => boolean;
}

/** These cost nothing to do again, and their results can be far larger than their operands. */
const VIEWS: ReadonlySet<string> = new Set(["broadcast", "reshape", "transpose", "windows"]);

/** Cuts a program into the work that depends on the marked inputs and the work that does not. */
export function cut(program: Program, unknowns: Marks, forced: Marks, policy: Policy = {}): Halves {
  const [known, unknown] = [new Builder(), new Builder()];
  const cutting: Cutting = {
    known,
    unknown,
    divert: (inner, inputs) =>
      walk<Sided>(inner, inputs, {
        literal: (atom) => ({ atom, isUnknown: false }),
        equation: ({ operation }, operands) =>
          operands.some(({ isUnknown }) => isUnknown)
            ? (policy.divide?.(operation, cutting, operands) ??
              sided(unknown.emit(operation, atomsOf(operands)), true))
            : sided(known.emit(operation, atomsOf(operands)), false),
      }),
  };
  const results = cutting.divert(
    program,
    program.inputs.map((atom, at) => ({ atom, isUnknown: unknowns[at] })),
  );
  const marks = results.map(({ isUnknown }, at) => isUnknown || Boolean(forced[at]));
  const repeated = known.equations.filter(
    ({ operation }) => VIEWS.has(operation.primitive) || policy.repeats?.(operation),
  );
  const open = prune(
    programOf(
      marked(program.inputs, unknowns),
      [...repeated, ...unknown.equations],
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
  const bound = new Set<Atom>([...inputs, ...equations.flatMap((equation) => equation.outputs)]);
  const used = new Set([...equations.flatMap((equation) => equation.inputs), ...outputs]);
  return [...used].filter((atom): atom is Variable => atom.kind === "variable" && !bound.has(atom));
}
