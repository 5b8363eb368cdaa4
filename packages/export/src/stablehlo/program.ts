import { applyRule, family, type Program, type Rules, sizeOf, walk } from "@cotangent/core";
import { spellSeriesProduct } from "@cotangent/transforms";
import { CONTROL_RULES } from "./control.ts";
import { DENSE_RULES } from "./dense.ts";
import { INDEXING_RULES } from "./indexing.ts";
import { writeAsKernels } from "./kernels.ts";
import { type Context, spell, typeOf, type Writing } from "./rule.ts";
import type { Named, Writer } from "./writer.ts";

const RULES: Rules<Writing, Named[]> = {
  ...DENSE_RULES,
  ...INDEXING_RULES,
  ...CONTROL_RULES,
  // XLA has most factorisations only as custom calls, and ours must agree on singular input.
  ...family(["cholesky", "lu", "luSolve", "qr", "eigh", "svd"], writeAsKernels),
  triangularSolve: ({ lower, unitDiagonal }, { writer }, inputs, [type]) => {
    const attributes = {
      left_side: "true",
      lower: String(lower),
      unit_diagonal: String(unitDiagonal),
      transpose_a: "#stablehlo<transpose NO_TRANSPOSE>",
    };
    return [writer.single("triangular_solve", inputs, type, { attributes })];
  },
  seriesProduct: (operation, context, inputs) =>
    spell(context, inputs, (builder, atoms) => spellSeriesProduct(builder, operation, atoms)),
};

export function writeProgram(writer: Writer, program: Program, inputs: readonly Named[]): Named[] {
  const context: Context = {
    writer,
    write: (inner, values) => writeProgram(writer, inner, values),
  };
  return walk(program, inputs, {
    literal: ({ value, type }) => writer.filled(value, typeOf(type)),
    equation: ({ operation, outputs }, operands) => {
      const types = outputs.map(({ type }) => typeOf(type));
      const isEmpty = types.every(({ shape }) => sizeOf(shape) === 0);
      return isEmpty
        ? types.map((type) => writer.filled(0, type))
        : applyRule(RULES, operation, context, operands, types);
    },
  });
}
