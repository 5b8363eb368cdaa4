import {
  type Atom,
  type Builder,
  type ControlPrimitive,
  divide,
  fail,
  literal,
  type Operation,
  type Program,
  type Rules,
  typesOf,
  unstacked,
} from "@cotangent/core";
import { countMarks, isPresent, marked, spread } from "../lifting.ts";
import { runPass } from "../pass.ts";
import { accumulate } from "../simplify/accumulate.ts";
import { split } from "../split/split.ts";
import {
  type Cotangent,
  isLinear,
  nonlinear,
  orZero,
  type PullContext,
  type Pulling,
  type Slot,
  type Sparse,
  unmasked,
} from "./cotangent.ts";

export const CONTROL_TRANSPOSES: Rules<Pulling, Sparse<Cotangent>, ControlPrimitive> = {
  scan: unmasked(transposeScan),
  switch: unmasked(transposeSwitch),
  checkpoint: unmasked(transposeCheckpoint),
  while: () =>
    fail(
      "not-differentiable",
      "Reverse mode must keep every step of a lax.whileLoop, or of a lax.foriLoop with traced " +
        "bounds, so it needs a bound. Pass { maxSteps }, or use lax.scan, or use jvp or jacfwd.",
    ),
  assert: (operation, { builder }, [{ known }], [cotangent]) => {
    const { value, mask } = cotangent as Cotangent;
    return [
      undefined,
      { value: builder.single(operation, known ?? nonlinear(operation), value), mask },
    ];
  },
  barrier: (_, __, ___, cotangents) => cotangents,
  // Splitting has already replaced any that has a linear operand with its body.
  customJvp: nonlinear,
  customLinear: unmasked(
    (operation: Operation<"customLinear">, { builder }, operands, cotangents) => {
      const { transpose, residuals } = operation;
      const held = operands.slice(0, residuals).map(({ known }) => known ?? nonlinear(operation));
      const given = cotangents.map((each, at) =>
        orZero(each, transpose.inputs[residuals + at].type),
      );
      return [...held.map(() => undefined), ...builder.inline(transpose, [...held, ...given])];
    },
  ),
};

function knownOf(operands: readonly Slot[]): Atom[] {
  return operands.map(({ known }) => known).filter(isPresent);
}

/** The slots of a program's inputs, with these values for the ones that are not linear. */
function slotsOf({ inputs }: Program, linear: readonly boolean[], values: readonly Atom[]): Slot[] {
  const known = spread(
    values,
    linear.map((mark) => !mark),
  );
  return inputs.map(({ type }, at) => ({ type, known: known[at] }));
}

/** Runs the other way, carrying the cotangents of the carries and the sums for the constants. */
function transposeScan(
  scan: Operation<"scan">,
  { builder, pull }: PullContext,
  operands: readonly Slot[],
  cotangents: Sparse<Atom>,
): Sparse<Atom> {
  const [fixed, carried, sequences] = divide(operands, scan.constants, scan.carries);
  // A carry that starts at a known zero is linear all the same.
  const linear = [...fixed.map(isLinear), ...carried.map(() => true), ...sequences.map(isLinear)];
  const [last, results] = divide(cotangents, scan.carries);
  const groups = [
    knownOf(fixed),
    fixed.filter(isLinear).map(({ type }) => literal(0, type)),
    carried.map(({ type }, at) => orZero(last[at], type)),
    knownOf(sequences),
    results.filter(isPresent),
  ];
  const types = groups.flatMap((group, at) =>
    at < 3 ? typesOf(group) : typesOf(group).map(unstacked),
  );
  const body = runPass("transpose", types, (inner, inputs) => {
    const [constants, sums, carries, elements, given] = divide<Atom>(
      inputs,
      ...groups.map(({ length }) => length),
    );
    const slots = slotsOf(scan.body, linear, [...constants, ...elements]);
    const pulled = marked(
      pull(inner, scan.body, slots, [...carries, ...spread(given, results.map(isPresent))]),
      linear,
    );
    return marked(slots, linear).map(({ type }, at) => {
      const [sum, term] = [sums[at], pulled[at]];
      return sum && term ? accumulate(inner, sum, term) : orZero(sum ?? term, type);
    });
  });
  const layout = {
    constants: groups[0].length,
    carries: countMarks(linear, 0, scan.constants + scan.carries),
  };
  return spread(
    builder.emit({ ...scan, body, reverse: !scan.reverse, ...layout }, groups.flat()),
    linear,
  );
}

function transposeSwitch(
  operation: Operation<"switch">,
  { builder, pull }: PullContext,
  [index, ...operands]: readonly Slot[],
  cotangents: Sparse<Atom>,
): Sparse<Atom> {
  const linear = operands.map(isLinear);
  const [held, given] = [knownOf(operands), cotangents.filter(isPresent)];
  const branches = operation.branches.map((branch) =>
    runPass("transpose", typesOf([...held, ...given]), (inner, inputs) => {
      const [values, seeds] = divide<Atom>(inputs, held.length);
      const pulled = pull(
        inner,
        branch,
        slotsOf(branch, linear, values),
        spread(seeds, cotangents.map(isPresent)),
      );
      return marked(
        operands.map(({ type }, at) => orZero(pulled[at], type)),
        linear,
      );
    }),
  );
  const results = builder.emit({ ...operation, branches }, [
    index.known ?? nonlinear(operation),
    ...held,
    ...given,
  ]);
  return [undefined, ...spread(results, linear)];
}

/** Computes the residuals afresh, behind barriers that keep them from being found in the past. */
function transposeCheckpoint(
  { body }: Operation<"checkpoint">,
  { builder, pull }: PullContext,
  operands: readonly Slot[],
  cotangents: Sparse<Atom>,
): Sparse<Atom> {
  const linear = operands.map(isLinear);
  const { known, unknown } = split(
    body,
    linear,
    cotangents.map(() => true),
  );
  const residuals = builder.inline(
    known,
    knownOf(operands).map((atom) => behindBarrier(builder, atom)),
  );
  const slots = [
    ...residuals.map((atom) => ({ type: atom.type, known: atom })),
    ...operands.filter(isLinear),
  ];
  return spread(pull(builder, unknown, slots, cotangents).slice(residuals.length), linear);
}

function behindBarrier(builder: Builder, atom: Atom): Atom {
  return atom.kind === "literal" ? atom : builder.single({ primitive: "barrier" }, atom);
}
