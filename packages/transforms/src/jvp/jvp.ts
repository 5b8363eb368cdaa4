import {
  type Atom,
  applyRule,
  type Builder,
  type Program,
  type Rules,
  typesOf,
  walk,
} from "@cotangent/core";
import type { Marks } from "../lifting.ts";
import { runPass } from "../pass.ts";
import { LINALG_JVP } from "../rules/linalg.ts";
import { SERIES_JVP } from "../rules/series.ts";
import { CONTROL_JVP } from "./control.ts";
import { DENSE_JVP } from "./dense.ts";
import {
  constant,
  type Differentiation,
  type Dual,
  type DualProgram,
  interleave,
  type JvpContext,
  pairUp,
} from "./dual.ts";

const RULES: Rules<Differentiation, Dual[]> = {
  ...DENSE_JVP,
  ...CONTROL_JVP,
  ...LINALG_JVP,
  ...SERIES_JVP,
};

/** Emits a program's equations, each followed by its derivative along the inputs' tangents. */
export function pushForward(builder: Builder, program: Program, inputs: readonly Dual[]): Dual[] {
  const context: JvpContext = {
    builder,
    push: (inner, duals) => pushForward(builder, inner, duals),
    lift: jvpProgram,
  };
  return walk<Dual>(program, inputs, {
    literal: (primal: Atom) => ({ primal }),
    equation: ({ operation }, operands) =>
      operands.some(({ tangent }) => tangent !== undefined)
        ? applyRule(RULES, operation, context, operands)
        : constant(operation, context, operands),
  });
}

/** The program on duals, with tangents for the marked inputs. */
export function jvpProgram(program: Program, active: Marks, forced: Marks = []): DualProgram {
  const types = typesOf(program.inputs).flatMap((type, at) => (active[at] ? [type, type] : [type]));
  let marks: Marks = [];
  const lifted = runPass("jvp", types, (builder, inputs) => {
    const results = pushForward(builder, program, pairUp(inputs, active));
    marks = results.map(({ tangent }, at) => tangent !== undefined || Boolean(forced[at]));
    return interleave(results, marks);
  });
  return { program: lifted, marks };
}
