// Reads einsum's subscripts into numeric labels.

import { fail } from "../errors.ts";
import type { Atom } from "../ir/program.ts";
import { range } from "../ir/shape.ts";
import { showType } from "../ir/types.ts";
import { describe } from "./arguments.ts";
import { contract } from "./contraction.ts";
import type { Labels } from "./pair-order.ts";
import { type Scope, showOperands } from "./scope.ts";

const TERM = /^[a-zA-Z]*(\.\.\.)?[a-zA-Z]*$/;

/** A letter's label is its character code. The axes under an ellipsis count up from here. */
const FIRST_UNNAMED = 128;

export function einsum(scope: Scope, subscripts: string, operands: readonly Atom[]): Atom {
  const [terms, result] = split(scope, subscripts, operands.length);
  const labels = terms.map((term, at) => operandLabels(scope, term, operands[at]));
  checkExtents(scope, operands, labels);
  const used = labels.flat();
  const unnamed = new Set(used.filter((label) => label >= FIRST_UNNAMED)).size;
  const output = labelsOf(result ?? implicitResult(terms), unnamed);
  if (output.some((label, at) => !used.includes(label) || output.indexOf(label) !== at)) {
    refuse(scope, subscripts, "each letter after -> must appear there once, and in an operand");
  }
  return contract(scope, operands, labels, output);
}

function split(scope: Scope, subscripts: string, count: number): [string[], string | undefined] {
  if (typeof subscripts !== "string") refuse(scope, subscripts, "they must be a string");
  const [inputs, ...results] = subscripts.replaceAll(" ", "").split("->");
  const terms = inputs.split(",");
  if (results.length > 1 || ![...terms, ...results].every((term) => TERM.test(term))) {
    refuse(scope, subscripts, 'they must be letters, commas, "..." and one "->", as in "ij,j->i"');
  }
  if (terms.length !== count) {
    refuse(scope, subscripts, `they describe ${terms.length} operands, but there are ${count}`);
  }
  return [terms, results[0]];
}

function refuse({ name }: Scope, subscripts: string, reason: string): never {
  const met = describe(subscripts);
  return fail("invalid-argument", `${name}: the subscripts ${met} are not valid: ${reason}.`);
}

/** The ellipsis, and then the letters that appear once, in alphabetical order. */
function implicitResult(terms: readonly string[]): string {
  const letters = [...terms.join("").replaceAll(".", "")];
  const single = letters.filter((each) => letters.indexOf(each) === letters.lastIndexOf(each));
  return `...${single.sort().join("")}`;
}

/** Unnamed axes are numbered from the last, because that is how broadcasting lines them up. */
function labelsOf(term: string, unnamed: number): Labels {
  const [before, after] = term.split("...").map((part) => [...part].map(codeOf));
  if (after === undefined) return before;
  return [...before, ...range(unnamed).map((at) => FIRST_UNNAMED + unnamed - 1 - at), ...after];
}

function codeOf(letter: string): number {
  return letter.charCodeAt(0);
}

function operandLabels({ name }: Scope, term: string, { type }: Atom): Labels {
  const labels = labelsOf(term, type.shape.length - term.replace("...", "").length);
  if (labels.length === type.shape.length) return labels;
  return fail(
    "shape-mismatch",
    `${name}: "${term}" names ${labels.length} axes, but ${showType(type)} has ` +
      `${type.shape.length}. Give each axis one letter, or cover the rest with "...".`,
  );
}

function checkExtents({ name }: Scope, operands: readonly Atom[], labels: readonly Labels[]): void {
  const extents = new Map<number, number>();
  for (const [at, own] of labels.entries()) {
    const { shape } = operands[at].type;
    for (const [axis, label] of own.entries()) {
      const extent = shape[axis];
      const onDiagonal = shape[own.indexOf(label)];
      const known = extents.get(label) ?? 1;
      if (known === 1) extents.set(label, extent);
      if (extent === onDiagonal && (known === 1 || extent === 1 || extent === known)) continue;
      const subject = label < FIRST_UNNAMED ? String.fromCharCode(label) : "...";
      const other = extent === onDiagonal ? known : onDiagonal;
      fail(
        "shape-mismatch",
        `${name}: "${subject}" stands for an extent of both ${other} and ${extent} in ` +
          `${showOperands(operands)}. Axes that share a letter must agree.`,
      );
    }
  }
}
