// Taylor mode. Each value becomes a truncated power series in several variables, whose coefficients
// are found on demand, from the results back. Only three kinds of operation have rules here: linear
// maps, products, and their inverses. All the rest follow from their jvp rules, by `chain`.

import {
  type Atom,
  applyRule,
  type Builder,
  currentSite,
  ELEMENTWISE_PRIMITIVES,
  enterSite,
  family,
  matrices,
  type Program,
  type Rules,
} from "@cotangent/core";
import type { Series } from "./coefficients.ts";
import { Expansion, type Need, type Rule, type Work } from "./expansion.ts";
import { linear } from "./linear.ts";
import { type Monomial, sorted } from "./monomial.ts";
import { nested } from "./nested.ts";
import { bilinear } from "./product.ts";
import { chain, inverse, primal, rearrange } from "./recurrences.ts";
import type { Truncation } from "./truncation.ts";

const RULES: Rules<[], Rule> = {
  ...family(ELEMENTWISE_PRIMITIVES, () => chain),
  ...family(["cholesky", "lu", "qr", "eigh", "svd", "customJvp", "customLinear"], () => chain),
  ...family(["add", "subtract", "negative", "select", "convert"], () => linear),
  ...family(["broadcast", "reshape", "transpose", "slice", "embed", "concatenate"], () => linear),
  ...family(["windows", "overlapAdd", "gather", "scatter", "cumsum"], () => linear),
  ...family(["assert", "barrier"], () => linear),
  ...family(["multiply", "dot", "seriesProduct"], () => bilinear),
  ...family(["scan", "while", "switch", "checkpoint"], () => nested),
  ...family(["basis", "iota", "argsort"], () => primal),
  reduce: ({ combiner }) => (combiner === "add" ? linear : chain),
  divide: () => inverse([1, 0], (builder, a, x) => builder.mul(a, x)),
  triangularSolve: (triangle) =>
    inverse([0, 1], matrices.product, (builder, a) => matrices.triangle(builder, a, triangle)),
  luSolve: ({ transposed }) =>
    inverse([0, 3], matrices.product, (builder, a) =>
      transposed ? matrices.transpose(builder, a) : a,
    ),
};

/** Emits a program on series, and gives its results' primals and their coefficients at `monomials`. */
export function expandProgram(
  truncation: Truncation,
  builder: Builder,
  program: Program,
  inputs: readonly Series[],
  monomials: readonly Monomial[],
): Series[] {
  const expansion = new Expansion(truncation, builder, expandProgram);
  const { formulas } = expansion;
  const results = formulas.inline(
    program,
    inputs.map((series) => expansion.input(series)),
  );
  const wanted = sorted(new Set([truncation.one, ...monomials]));
  for (const equation of formulas.equations) expansion.bounds.set(equation, wanted);
  for (const result of results) satisfy(expansion, [result, wanted]);
  return results.map((result) => expansion.seriesOf(result, wanted));
}

/** Runs rules until a need is met. They wait on a list, as a program can be deeper than the call stack. */
function satisfy(expansion: Expansion, first: Need): void {
  const outer = currentSite();
  const waiting: { readonly work: Work; readonly site: string | undefined }[] = [];
  const start = ([atom, monomials]: Need): void => {
    const missing = expansion.missing(atom, monomials);
    if (missing.length === 0) return;
    const definition = expansion.formulas.definitionOf(atom);
    const site = "operation" in definition ? definition.site : currentSite();
    waiting.push({ work: workFor(expansion, atom, missing), site });
  };
  start(first);
  for (let top = waiting.at(-1); top !== undefined; top = waiting.at(-1)) {
    enterSite(top.site);
    const step = top.work.next();
    if (step.done) waiting.pop();
    else start(step.value);
  }
  enterSite(outer);
}

function workFor(expansion: Expansion, atom: Atom, monomials: readonly Monomial[]): Work {
  const { formulas } = expansion;
  const definition = formulas.definitionOf(atom);
  if (!("operation" in definition)) return rearrange(expansion, atom, definition, monomials);
  const rule = applyRule(RULES, definition.operation);
  const varies =
    rule === nested
      ? definition.outputs.some((output) => formulas.varies(output))
      : formulas.varies(atom);
  return (varies ? rule : primal)(expansion, definition, monomials, atom);
}
