import { type Shape, sizeOf } from "@cotangent/core";
import { ARITHMETIC_STEPS } from "./arithmetic.ts";
import { ARRAY_STEPS } from "./arrays.ts";
import { CONTROL_STEPS } from "./control.ts";
import { Dice } from "./dice.ts";
import { MATRIX_STEPS } from "./matrices.ts";
import { type Draft, list, Scope, type Term } from "./scope.ts";

/**
 * One step of a random program. Its seed chooses among whatever suits the values before it, so
 * any list of steps is well typed, and shrinking may drop any of them.
 */
export interface StepRecipe {
  readonly kind: string;
  readonly seed: number;
  /** The body, for a step that holds a function. */
  readonly inner: readonly StepRecipe[];
}

/** A function from tensors to a list of tensors, as source. */
export interface Signature {
  readonly inputs: readonly Shape[];
  readonly outputs: readonly Shape[];
  /** Roughly the elements that one call computes. */
  readonly work: number;
}

const STEPS = { ...ARITHMETIC_STEPS, ...ARRAY_STEPS, ...MATRIX_STEPS };
const WEIGHTS: Record<string, number> = {
  unary: 7,
  binary: 9,
  piecewise: 3,
  trivial: 2,
  reduce: 4,
  matmul: 4,
};
/** Size matters most to products, and to the layouts that they are given. */
const LARGE_WEIGHTS = { matmul: 6, einsum: 6, convolve: 3, transpose: 4, slice: 2 };
const MAX_RANK = 4;
const MAX_OUTPUTS = 3;

/** The kinds of step, each as often as it should be drawn. */
export function plainKinds(large = false): string[] {
  const weights: Record<string, number> = large ? { ...WEIGHTS, ...LARGE_WEIGHTS } : WEIGHTS;
  return Object.keys(STEPS).flatMap((kind) => Array(weights[kind] ?? 1).fill(kind));
}

export function controlKinds(): string[] {
  return ["scan", "shuffle", ...Object.keys(CONTROL_STEPS)];
}

export function writeFunction(
  shape: Shape,
  steps: readonly StepRecipe[],
  limits: Pick<Draft, "extents" | "mayNarrow" | "maxSize">,
): Signature & { readonly source: string } {
  const parameters: Term[] = [{ source: "x0", shape }];
  const draft: Draft = { ...limits, parameters, used: new Set(), work: sizeOf(shape), names: 0 };
  const scope = new Scope(draft, parameters);
  writeSteps(scope, steps);
  const isLoose = (term: Term) => !draft.used.has(term) && !parameters.includes(term);
  const results = [...new Set([...scope.visible.filter(isLoose), scope.latest])].slice(
    -MAX_OUTPUTS,
  );
  return {
    source: scope.arrow(parameters, list(results.map(({ source }) => source))),
    inputs: parameters.map((term) => term.shape),
    outputs: results.map((term) => term.shape),
    work: draft.work,
  };
}

function writeSteps(scope: Scope, steps: readonly StepRecipe[]): void {
  for (const step of steps) {
    const dice = new Dice(step.seed);
    const x = scope.pick(dice) as Term;
    const term = writeStep(step, x, dice, scope);
    const fits = term && term.shape.length <= MAX_RANK && scope.affords(term);
    scope.define(fits ? term : (STEPS.binary(x, dice, scope) as Term));
  }
}

function writeStep({ kind, inner }: StepRecipe, x: Term, dice: Dice, scope: Scope) {
  if (kind in STEPS) return STEPS[kind](x, dice, scope);
  return CONTROL_STEPS[kind](x, dice, scope, (parameters, { skip = 0, repeats = 1 } = {}) => {
    const body = scope.open(parameters, repeats);
    writeSteps(body, inner.slice(skip));
    return body;
  });
}
