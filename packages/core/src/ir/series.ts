import { type Shape, sizeOf } from "./shape.ts";

/**
 * Where a product's table lists the terms of one of its three tensors. Rows with equally many terms
 * form a group, so that each group is a rectangle. From `start`, the table holds each row's place
 * in the order of the groups; and then, in that order, a pair of partner rows for each term.
 */
export type Listing = readonly [start: number, groups: readonly ListingGroup[]];

export type ListingGroup = readonly [rows: number, terms: number];

export interface SeriesParameters {
  /**
   * The product of two truncated power series whose coefficients are stacked along `axis`. Operands:
   * the two factors, and an `int32` table. Each row of the result is a sum of terms, each a row of
   * the first factor times a row of the second.
   *
   * The table lists the same terms three times: by the result's rows, the first factor's and the
   * second's, each with the next two in that cycle as partners. So a transpose only rotates them.
   */
  seriesProduct: { readonly axis: number; readonly listings: readonly Listing[] };
}

/** A group, with the position of its first row among the groups and of its pairs in the table. */
export interface PlacedGroup {
  readonly rows: number;
  readonly terms: number;
  readonly firstRow: number;
  readonly firstPair: number;
}

export function rowsOfListing([, groups]: Listing): number {
  return groups.reduce((total, [rows]) => total + rows, 0);
}

/** The position in the table just after a listing. */
export function endOfListing(listing: Listing): number {
  const [start, groups] = listing;
  return groups.reduce((end, [rows, terms]) => end + rows * (1 + 2 * terms), start);
}

export function placeGroups(listing: Listing): PlacedGroup[] {
  const [start, groups] = listing;
  let [firstRow, firstPair] = [0, start + rowsOfListing(listing)];
  return groups.map(([rows, terms]) => {
    const placed = { rows, terms, firstRow, firstPair };
    firstRow += rows;
    firstPair += 2 * rows * terms;
    return placed;
  });
}

/** A multiplication and an addition for each term, in a product whose result has this shape. */
export function seriesProductFlops(
  { axis, listings: [[, groups]] }: SeriesParameters["seriesProduct"],
  shape: Shape,
): number {
  const count = groups.reduce((total, [rows, terms]) => total + rows * terms, 0);
  return 2 * count * sizeOf(shape.with(axis, 1));
}
