import { type Operation, otherAxes, type Rules, type SeriesPrimitive } from "@cotangent/core";
import { allBatched, type Batched, type Batching, expand } from "../batching/batched.ts";
import { bilinear, type Differentiation, type Dual } from "../jvp/dual.ts";
import {
  type Cotangent,
  linearSide,
  nonlinear,
  type Pulling,
  type Sparse,
  settle,
} from "../transposition/cotangent.ts";

export const SERIES_JVP: Rules<Differentiation, Dual[], SeriesPrimitive> = {
  seriesProduct: bilinear,
};

export const SERIES_TRANSPOSES: Rules<Pulling, Sparse<Cotangent>, SeriesPrimitive> = {
  seriesProduct: transposeProduct,
};

export const SERIES_BATCHING: Rules<Batching, Batched[], SeriesPrimitive> = {
  seriesProduct: (operation, context, [x, y, table]) => {
    const { builder } = context;
    // Control flow may have repeated the table along the batch.
    const shared = table.isBatched ? builder.reduce("maximum", table.atom, [0]) : table.atom;
    const moved = { ...operation, axis: operation.axis + 1 };
    return allBatched([builder.single(moved, expand(context, x), expand(context, y), shared)]);
  },
};

function transposeProduct(
  operation: Operation<"seriesProduct">,
  ...[{ builder }, operands, [present]]: Pulling
): Sparse<Cotangent> {
  const { axis, listings } = operation;
  const cotangent = present as Cotangent;
  const [side, other] = linearSide(operation, operands);
  const settled = settle(builder, cotangent);
  const value = builder.single(
    { ...operation, listings: [...listings.slice(side + 1), ...listings.slice(0, side + 1)] },
    ...(side === 0 ? [other, settled] : [settled, other]),
    operands[2].known ?? nonlinear(operation),
  );
  // Only the coefficients of one element mix, so an element that no row counts still does not count.
  const { shape } = value.type;
  const counts = cotangent.mask && builder.reduce("maximum", cotangent.mask, [axis]);
  const mask = counts && builder.broadcast(counts, shape, otherAxes(shape.length, [axis]));
  return side === 0 ? [{ value, mask }] : [undefined, { value, mask }];
}
