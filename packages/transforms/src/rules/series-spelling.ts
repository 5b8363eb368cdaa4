import {
  type Atom,
  type Builder,
  type Operation,
  placeGroups,
  rowsOfListing,
} from "@cotangent/core";

/** A `seriesProduct` as slices, gathers, products and sums, for a target that lacks the primitive. */
export function spellSeriesProduct(
  builder: Builder,
  { axis, listings: [listing] }: Operation<"seriesProduct">,
  [first, second, table]: readonly Atom[],
): Atom {
  const { shape } = first.type;
  const takeRows = (source: Atom, start: number, count: number, step: number) => {
    const rows = builder.sliceAxis(table, 0, start, count, step);
    return builder.gather(source, builder.broadcast(rows, shape.with(axis, count), [axis]), axis);
  };
  const groups = placeGroups(listing).map(({ rows, terms, firstPair }) => {
    const [x, y] = [first, second].map((factor, side) =>
      takeRows(factor, firstPair + side, rows * terms, 2),
    );
    const products = builder.reshape(builder.mul(x, y), shape.toSpliced(axis, 1, rows, terms));
    return builder.reduce("add", products, [axis + 1]);
  });
  return takeRows(builder.concatenate(groups, axis), listing[0], rowsOfListing(listing), 1);
}
