import {
  applyRule,
  buildProgram,
  type ControlPrimitive,
  divide,
  type Equation,
  type HostValue,
  hostValue,
  interpret,
  type Operation,
  type Program,
  type Rules,
  range,
  sizeOf,
  type TensorType,
  typesOf,
  unstacked,
  walk,
} from "@cotangent/core";
import { isPresent } from "../lifting.ts";
import { REACH_RULES } from "./dependence.ts";
import { type Fact, knownOf, reachOf, repeat, unite, uniteAlong } from "./reach.ts";
import type { Sets } from "./sets.ts";

type Following = [sets: Sets, operands: readonly Fact[], results: readonly TensorType[]];

const CONTROL_RULES: Rules<Following, readonly Fact[], ControlPrimitive> = {
  scan: followScan,
  while: followWhile,
  switch: ({ branches }, sets, [index, ...operands]) => {
    const chosen = knownOf(index)?.data[0];
    const possible =
      chosen === undefined
        ? branches
        : [branches[Math.min(Math.max(chosen, 0), branches.length - 1)]];
    return possible
      .map((branch) => analyse(sets, branch, operands))
      .reduce((all, each) => all.map((fact, at) => either(sets, fact, each[at])));
  },
  checkpoint: ({ body }, sets, operands) => analyse(sets, body, operands),
  customJvp: ({ body }, sets, operands) => analyse(sets, body, operands),
  // Only its transpose is known, so anything may reach anything.
  customLinear: (_, sets, operands, results) => {
    const all = operands
      .map((operand) => uniteAlong(sets, reachOf(operand), range(operand.type.shape.length)))
      .reduce((total, each) => unite(sets, total, each));
    return results.map((type) => ({ type, reach: repeat(all, type.shape, []) }));
  },
  assert: (_, __, operands) => operands.slice(1),
  barrier: (_, __, operands) => operands,
};

/** Runs a program on facts: it computes what is constant, and follows the variables through the rest. */
export function analyse(sets: Sets, program: Program, inputs: readonly Fact[]): Fact[] {
  return walk<Fact>(program, inputs, {
    literal: (known) => ({ type: known.type, known }),
    equation: (equation, operands) => factsOf(sets, equation, operands),
  });
}

function isControl(operation: Operation): operation is Operation<ControlPrimitive> {
  return operation.primitive in CONTROL_RULES;
}

function factsOf(
  sets: Sets,
  { operation, outputs }: Equation,
  operands: readonly Fact[],
): readonly Fact[] {
  const types = typesOf(outputs);
  const isConstant = operands.every(({ known }) => known);
  const isReached = operands.some(({ reach }) => reach);
  if (!isConstant && !isReached) return types.map((type) => ({ type }));
  if (isControl(operation)) return applyRule(CONTROL_RULES, operation, sets, operands, types);
  if (isReached) {
    return types.map((type) => ({
      type,
      reach:
        sizeOf(type.shape) === 0
          ? undefined
          : applyRule(REACH_RULES, operation, sets, operands, type),
    }));
  }
  const program = buildProgram(typesOf(operands), (builder, atoms) =>
    builder.emit(operation, atoms),
  );
  return interpret(program, operands.map(knownOf).filter(isPresent)).map((known) => ({
    type: known.type,
    known,
  }));
}

/** What holds of a value that may be either of two. */
function either(sets: Sets, first: Fact, second: Fact): Fact {
  const { type } = first;
  return first.reach || second.reach
    ? { type, reach: unite(sets, reachOf(first), reachOf(second)) }
    : { type };
}

/** Step by step, so that each element of a sequence keeps its own variables. */
function followScan(
  { body, length, reverse, constants, carries }: Operation<"scan">,
  ...[sets, operands, results]: Following
): Fact[] {
  const [fixed, initial, sequences] = divide(operands, constants, carries);
  const steps: Fact[][] = new Array(length);
  let carried = initial;
  for (const step of reverse ? range(length).reverse() : range(length)) {
    const elements = sequences.map((sequence) => elementOf(sequence, step));
    [carried, steps[step]] = divide(
      analyse(sets, body, [...fixed, ...carried, ...elements]),
      carries,
    );
  }
  return [
    ...carried,
    ...results.slice(carries).map((type, at) =>
      stackOf(
        type,
        steps.map((step) => step[at]),
      ),
    ),
  ];
}

function elementOf(sequence: Fact, step: number): Fact {
  const { known, reach } = sequence;
  const type = unstacked(sequence.type);
  const size = sizeOf(type.shape);
  const part = (whole: HostValue): HostValue => ({
    kind: "host",
    type: unstacked(whole.type),
    data: whole.data.subarray(step * size, (step + 1) * size),
  });
  return {
    type,
    known: known?.kind === "literal" ? { ...known, type } : known && part(known),
    reach: reach && part(reach),
  };
}

function stackOf(type: TensorType, elements: readonly Fact[]): Fact {
  const join = (parts: readonly HostValue[], element: TensorType["element"]) => {
    const whole = hostValue({ shape: type.shape, element });
    for (const [step, { data }] of parts.entries()) whole.data.set(data, step * data.length);
    return whole;
  };
  if (elements.some(({ reach }) => reach))
    return { type, reach: join(elements.map(reachOf), "int32") };
  const parts = elements.map(knownOf);
  return parts.every(isPresent) ? { type, known: join(parts, type.element) } : { type };
}

/** The number of steps is not known, so this is all that any number of them can reach. */
function followWhile(
  { body, constants, maxSteps = Infinity }: Operation<"while">,
  ...[sets, operands]: Following
): Fact[] {
  const [fixed, initial] = divide(operands, constants);
  let carried = initial.map(({ type, reach }): Fact => ({ type, reach }));
  for (let step = 0; step < maxSteps; step++) {
    const before = carried;
    carried = analyse(sets, body, [...fixed, ...before]).map((fact, at) =>
      either(sets, before[at], fact),
    );
    if (carried.every((fact, at) => sameReach(fact, before[at]))) break;
  }
  return carried;
}

function sameReach(first: Fact, second: Fact): boolean {
  const { data } = reachOf(second);
  return reachOf(first).data.every((set, at) => set === data[at]);
}
