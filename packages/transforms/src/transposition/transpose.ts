import {
  type Atom,
  applyRule,
  type Builder,
  type Equation,
  enterSite,
  type Program,
  type Rules,
  walk,
} from "@cotangent/core";
import { isPresent } from "../lifting.ts";
import { LINALG_TRANSPOSES } from "../rules/linalg.ts";
import { SERIES_TRANSPOSES } from "../rules/series.ts";
import { CONTROL_TRANSPOSES } from "./control.ts";
import {
  addCotangents,
  type Cotangent,
  isLinear,
  type Pulling,
  type Slot,
  type Sparse,
  settleAll,
} from "./cotangent.ts";
import { DENSE_TRANSPOSES } from "./dense.ts";
import { INDEXING_TRANSPOSES } from "./indexing.ts";

const RULES: Rules<Pulling, Sparse<Cotangent>> = {
  ...DENSE_TRANSPOSES,
  ...INDEXING_TRANSPOSES,
  ...CONTROL_TRANSPOSES,
  ...LINALG_TRANSPOSES,
  ...SERIES_TRANSPOSES,
};

/** A linear equation, waiting for the backward sweep. */
interface Step {
  readonly equation: Equation;
  readonly operands: readonly Slot[];
  readonly results: readonly Slot[];
}

/**
 * Emits the transpose of a program that is linear in the inputs that are not known, and gives their
 * cotangents. The program is the unknown half of a split, so no loop in it has work of both kinds.
 */
export function pullBack(
  builder: Builder,
  program: Program,
  inputs: readonly Slot[],
  seeds: Sparse<Atom>,
): Sparse<Atom> {
  const cotangents = seeds.map((value) => value && { value });
  return settleAll(builder, pullMasked(builder, program, inputs, cotangents));
}

function pullMasked(
  builder: Builder,
  program: Program,
  inputs: readonly Slot[],
  seeds: Sparse<Cotangent>,
): Sparse<Cotangent> {
  const slots = inputs.map((slot) => ({ ...slot }));
  const { steps, outputs } = sweepForward(builder, program, slots);
  const totals = new Map<Slot, Cotangent>();
  const accumulate = (slot: Slot, term: Cotangent | undefined): void => {
    if (term === undefined || !isLinear(slot)) return;
    const total = totals.get(slot);
    totals.set(slot, total ? addCotangents(builder, total, term) : term);
  };
  for (const [at, seed] of seeds.entries()) accumulate(outputs[at], seed);
  const context = { builder, pull: pullMasked };
  for (const { equation, operands, results } of steps.reverse()) {
    const cotangents = results.map((result) => totals.get(result));
    if (!cotangents.some(isPresent)) continue;
    const outer = enterSite(equation.site);
    const terms = applyRule(RULES, equation.operation, context, operands, cotangents);
    for (const [at, operand] of operands.entries()) accumulate(operand, terms[at]);
    enterSite(outer);
  }
  return slots.map((slot) => totals.get(slot));
}

/** Emits the equations that are not linear, and lists those that are. */
function sweepForward(builder: Builder, program: Program, inputs: readonly Slot[]) {
  const steps: Step[] = [];
  const knownSlot = (known: Atom): Slot => ({ type: known.type, known });
  const outputs = walk<Slot>(program, inputs, {
    literal: knownSlot,
    equation: (equation, operands) => {
      const values = operands.map(({ known }) => known);
      if (values.every(isPresent)) return builder.emit(equation.operation, values).map(knownSlot);
      const results = equation.outputs.map(({ type }) => ({ type }));
      steps.push({ equation, operands, results });
      return results;
    },
  });
  return { steps, outputs };
}
