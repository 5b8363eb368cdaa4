import { type Builder, type Operation, type Program, walk } from "@cotangent/core";
import { addCotangents, type Cotangent, settle } from "./cotangent.ts";

/**
 * Emits the backward function of a `customVjp`. It need not be linear, so a mask lasts only while
 * the cotangent is scaled or added to another, which is where an unselected NaN would come in.
 */
export function inlineBackward(
  builder: Builder,
  backward: Program,
  inputs: readonly Cotangent[],
): Cotangent[] {
  return walk<Cotangent>(backward, inputs, {
    literal: (value) => ({ value }),
    equation: ({ operation }, operands) => {
      const [first, second] = operands;
      if (operation.primitive === "add" && first.mask && second.mask)
        return [addCotangents(builder, first, second)];
      const scaled = scaledOperand(operation, operands);
      const values = operands.map((each) => (each === scaled ? each.value : settle(builder, each)));
      return builder.emit(operation, values).map((value) => ({ value, mask: scaled?.mask }));
    },
  });
}

function scaledOperand(
  { primitive }: Operation,
  [first, second]: readonly Cotangent[],
): Cotangent | undefined {
  if (primitive === "multiply") return first.mask ? first : second;
  return ["divide", "negative", "convert"].includes(primitive) ? first : undefined;
}
