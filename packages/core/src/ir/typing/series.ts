import { left, right } from "fp-ts/Either";
import type { SeriesPrimitive } from "../program.ts";
import type { Rules } from "../rules.ts";
import { endOfListing, rowsOfListing } from "../series.ts";
import { isFloat, sameType } from "../types.ts";
import type { Operands, Typing } from "./rule.ts";

export const SERIES_TYPES: Rules<[Operands], Typing, SeriesPrimitive> = {
  seriesProduct: ({ axis, listings }, operands) => {
    const [first, second, table] = operands;
    if (operands.length !== 3 || listings.length !== 3 || !(axis in first.shape)) {
      return left(`three listings, two factors with an axis ${axis}, and a table`);
    }
    const [result, ...factors] = listings.map((listing) => ({
      shape: first.shape.with(axis, rowsOfListing(listing)),
      element: first.element,
    }));
    const length = Math.max(...listings.map(endOfListing));
    return isFloat(first.element) &&
      sameType(first, factors[0]) &&
      sameType(second, factors[1]) &&
      sameType(table, { shape: [length], element: "int32" })
      ? right([result])
      : left(`float factors with the rows that it lists, and an int32 table of length ${length}`);
  },
};
