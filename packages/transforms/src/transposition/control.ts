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
  variable,
} from "@cotangent/core";
import { isPresent, marked, spread } from "../lifting.ts";
import { finishPass, newBuilder, runPass } from "../pass.ts";
import { withoutKnownTangents } from "../split/known-tangents.ts";
import { split } from "../split/split.ts";
import { inlineBackward } from "./backward.ts";
import {
  addCotangents,
  type Cotangent,
  isLinear,
  nonlinear,
  type PullContext,
  type Pulling,
  packCotangents,
  type Slot,
  type Sparse,
  spellOut,
  unpackCotangents,
} from "./cotangent.ts";

export const CONTROL_TRANSPOSES: Rules<Pulling, Sparse<Cotangent>, ControlPrimitive> = {
  scan: transposeScan,
  switch: transposeSwitch,
  checkpoint: transposeCheckpoint,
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
  customLinear: (operation, { builder }, operands, cotangents) => {
    const { transpose, residuals } = operation;
    const held = operands
      .slice(0, residuals)
      .map(({ known }) => ({ value: known ?? nonlinear(operation) }));
    const given = cotangents.map(
      (each, at) => each ?? { value: literal(0, transpose.inputs[residuals + at].type) },
    );
    return [
      ...held.map(() => undefined),
      ...inlineBackward(builder, transpose, [...held, ...given]),
    ];
  },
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

/**
 * Runs the other way, carrying the cotangents of the carries and the sums for the constants. If a
 * mask comes in, each of them carries one too; pruning drops those that nothing reads.
 */
function transposeScan(
  scan: Operation<"scan">,
  { builder, pull }: PullContext,
  operands: readonly Slot[],
  cotangents: Sparse<Cotangent>,
): Sparse<Cotangent> {
  const [fixed, carried, sequences] = divide(operands, scan.constants, scan.carries);
  // A carry that starts at a known zero is linear all the same.
  const linear = [...fixed.map(isLinear), ...carried.map(() => true), ...sequences.map(isLinear)];
  const [last, results] = divide(cotangents, scan.carries);
  const hasMasks = cotangents.some((each) => each?.mask);
  const totals = fixed
    .filter(isLinear)
    .map(({ type }) => spellOut(builder, undefined, type, hasMasks));
  const initial = carried.map(({ type }, at) => spellOut(builder, last[at], type, hasMasks));
  const groups = [
    knownOf(fixed),
    packCotangents(totals),
    packCotangents(initial),
    knownOf(sequences),
    packCotangents(results),
  ];
  const types = groups.flatMap((group, at) =>
    at < 3 ? typesOf(group) : typesOf(group).map(unstacked),
  );
  let stepped: Cotangent[] = [];
  const body = runPass("transpose", types, (inner, inputs) => {
    const [constants, running, carries, elements, given] = divide<Atom>(
      inputs,
      ...groups.map(({ length }) => length),
    );
    const slots = slotsOf(scan.body, linear, [...constants, ...elements]);
    const seeds = [...unpackCotangents(initial, carries), ...unpackCotangents(results, given)];
    const pulled = marked(pull(inner, scan.body, slots, seeds), linear);
    const sums = unpackCotangents(totals, running);
    stepped = marked(slots, linear).map(({ type }, at) => {
      const [sum, term] = [sums[at], pulled[at]];
      const total = sum && term ? addCotangents(inner, sum, term) : (sum ?? term);
      const isCarried = at < totals.length + initial.length;
      return spellOut(inner, total, type, isCarried ? hasMasks : term?.mask !== undefined);
    });
    return packCotangents(stepped);
  });
  const layout = { constants: groups[0].length, carries: groups[1].length + groups[2].length };
  const atoms = builder.emit({ ...scan, body, reverse: !scan.reverse, ...layout }, groups.flat());
  return spread(unpackCotangents(stepped, atoms), linear);
}

/** An operand's cotangent comes out with a mask if any branch gives it one. */
function transposeSwitch(
  operation: Operation<"switch">,
  { builder, pull }: PullContext,
  [index, ...operands]: readonly Slot[],
  cotangents: Sparse<Cotangent>,
): Sparse<Cotangent> {
  const linear = operands.map(isLinear);
  const [held, given] = [knownOf(operands), packCotangents(cotangents)];
  const open = operation.branches.map((branch) => {
    const [inner, inputs] = [newBuilder(), typesOf([...held, ...given]).map(variable)];
    const [values, seeds] = divide<Atom>(inputs, held.length);
    const slots = slotsOf(branch, linear, values);
    return {
      inner,
      inputs,
      pulled: pull(inner, branch, slots, unpackCotangents(cotangents, seeds)),
    };
  });
  const hasMask = operands.map((_, at) => open.some(({ pulled }) => pulled[at]?.mask));
  const results = open.map(({ inner, pulled }) =>
    operands.map(({ type }, at) =>
      linear[at] ? spellOut(inner, pulled[at], type, hasMask[at]) : undefined,
    ),
  );
  const branches = open.map(({ inner, inputs }, at) =>
    finishPass("transpose", inner.finish(inputs, packCotangents(results[at]))),
  );
  const atoms = builder.emit({ ...operation, branches }, [
    index.known ?? nonlinear(operation),
    ...held,
    ...given,
  ]);
  return [undefined, ...unpackCotangents(results[0], atoms)];
}

/** Computes the residuals afresh, behind barriers that keep them from being found in the past. */
function transposeCheckpoint(
  { body }: Operation<"checkpoint">,
  { builder, pull }: PullContext,
  operands: readonly Slot[],
  cotangents: Sparse<Cotangent>,
): Sparse<Cotangent> {
  const linear = operands.map(isLinear);
  const { known, unknown } = split(
    body,
    linear,
    cotangents.map(() => true),
  );
  const residuals = builder.inline(
    withoutKnownTangents(known),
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
