import type { Shape } from "@cotangent/core";
import type { Affine } from "../kernel/memory.ts";

/** A cache line holds 16 singles or 8 doubles. */
const SIDES = [16, 8];
/** Fewer lines than this stay in cache until the next row comes back for them. */
const MIN_LINES = 256;

/** A domain in another order, and how a position in the old one reads there. */
export interface Blocks {
  readonly domain: Shape;
  place<Position extends Affine>(position: Position): Position;
}

/**
 * Reading a large transposed operand takes a cache line for each element. Going through the domain
 * in small squares uses each line up while it is near.
 */
export function inBlocks(domain: Shape, accesses: readonly Affine[]): Blocks {
  const last = domain.length - 1;
  const across = accesses.find(({ strides }) => strides[last] >= MIN_LINES && strides.includes(1));
  const axis = across?.strides.indexOf(1) ?? last;
  const [rows, columns] = [axis, last].map((each) =>
    SIDES.find((side) => domain[each] % side === 0),
  );
  if (axis === last || domain[last] < MIN_LINES || !rows || !columns)
    return { domain, place: (position) => position };
  return {
    domain: [
      ...domain.with(axis, domain[axis] / rows).with(last, domain[last] / columns),
      rows,
      columns,
    ],
    place: (position) => {
      const [down, along] = [position.strides[axis], position.strides[last]];
      const outer = position.strides.with(axis, down * rows).with(last, along * columns);
      return { ...position, strides: [...outer, down, along] };
    },
  };
}
