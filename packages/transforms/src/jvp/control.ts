import { type ControlPrimitive, divide, fail, type Operation, type Rules } from "@cotangent/core";
import { countMarks, liftBranches, liftLoop, type Marks } from "../lifting.ts";
import { checkRule } from "./custom-rule.ts";
import {
  type Differentiation,
  type Dual,
  dual,
  interleave,
  linear,
  marksOf,
  pairUp,
  primalsOf,
  sumPresent,
  tangentOf,
} from "./dual.ts";

export const CONTROL_JVP: Rules<Differentiation, Dual[], ControlPrimitive> = {
  scan: (scan, { builder, lift }, inputs) => {
    const { lifted, marks } = liftLoop(lift, scan.body, marksOf(inputs), scan);
    const constants = withTangents(marks, 0, scan.constants);
    const carries = withTangents(marks, scan.constants, scan.carries);
    const operation = { ...scan, body: lifted.program, constants, carries };
    return pairUp(builder.emit(operation, interleave(inputs, marks)), lifted.marks);
  },
  while: (loop, { builder, lift }, inputs) => {
    const layout = { constants: loop.constants, carries: loop.body.outputs.length };
    const { lifted, marks } = liftLoop(lift, loop.body, marksOf(inputs), layout);
    const condition = lift(loop.condition, marks, []).program;
    const constants = withTangents(marks, 0, loop.constants);
    const operation = { ...loop, condition, body: lifted.program, constants };
    return pairUp(builder.emit(operation, interleave(inputs, marks)), lifted.marks);
  },
  switch: (operation, { builder, lift }, inputs) => {
    const lifted = liftBranches(lift, operation.branches, marksOf(inputs.slice(1)));
    const branches = lifted.map(({ program }) => program);
    return pairUp(
      builder.emit({ ...operation, branches }, interleave(inputs, marksOf(inputs))),
      lifted[0].marks,
    );
  },
  checkpoint: (operation, { builder, lift }, inputs) => {
    const { program: body, marks } = lift(operation.body, marksOf(inputs), []);
    return pairUp(builder.emit({ ...operation, body }, interleave(inputs, marksOf(inputs))), marks);
  },
  assert: linear,
  barrier: linear,
  customJvp,
  customLinear: () => fail("invalid-program", "A customVjp rule can only be run backwards."),
};

function withTangents(marks: Marks, start: number, length: number): number {
  return length + countMarks(marks, start, length);
}

/** The rule speaks for the arguments. What the function closed over is differentiated as written. */
function customJvp(
  { body, captures, rule }: Operation<"customJvp">,
  ...[{ builder, push }, inputs]: Differentiation
): Dual[] {
  const [captured, parameters] = divide(inputs, captures);
  const held = (duals: readonly Dual[]) => duals.map(({ primal }) => ({ primal }));
  const plain = marksOf(captured).includes(true)
    ? push(body, [...captured, ...held(parameters)])
    : [];
  if (!marksOf(parameters).includes(true)) {
    const primals = builder.emit(
      { primitive: "customJvp", body, captures, rule },
      primalsOf(inputs),
    );
    return primals.map((primal, at) => dual(primal, plain[at].tangent));
  }
  const results = builder.inline(checkRule(rule(), captures), [
    ...primalsOf(inputs),
    ...parameters.map(tangentOf),
  ]);
  const [primals, tangents] = divide(results, body.outputs.length);
  return primals.map((primal, at) =>
    dual(primal, sumPresent(builder, [tangents[at], plain[at]?.tangent])),
  );
}
