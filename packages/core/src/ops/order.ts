// One order serves sorting and searching: ascending, with NaN last.

import type { Builder } from "../ir/builder.ts";
import { type Atom, literal } from "../ir/program.ts";
import { isFloat } from "../ir/types.ts";
import { lookUp, reverse } from "./lines.ts";
import { numberOf } from "./promotion.ts";

/** The positions that sort each line. Ties keep their order in either direction. */
export function orderOf(builder: Builder, x: Atom, axis: number, descending = false): Atom {
  if (descending) {
    const backwards = orderOf(builder, reverse(builder, x, [axis]), axis);
    return builder.sub(x.type.shape[axis] - 1, reverse(builder, backwards, [axis]));
  }
  const keys = builder.convert(x, numberOf(x.type.element));
  return builder.single({ primitive: "argsort", axis }, keys);
}

export function sorted(builder: Builder, x: Atom, axis: number, descending = false): Atom {
  const ascending = builder.gather(x, orderOf(builder, x, axis), axis);
  return reverse(builder, ascending, descending ? [axis] : []);
}

function precedes(builder: Builder, x: Atom, y: Atom): Atom {
  if (!isFloat(x.type.element)) return builder.apply("less", x, y);
  const follows = builder.apply("lessEqual", y, x);
  return builder.apply("and", builder.apply("equal", x, x), builder.apply("not", follows));
}

export type Side = "left" | "right";

/**
 * Where each value would go in a sorted vector of its element type. The bisection halves a range
 * whose length is the same for all values, so it is ⌈log₂ n⌉ + 1 gathers and has no branch.
 */
export function bisect(builder: Builder, table: Atom, values: Atom, side: Side): Atom {
  const advance = (start: Atom, count: number) => {
    const probe = lookUp(builder, table, builder.add(start, count - 1));
    const further = builder.add(start, count);
    return side === "left"
      ? builder.select(precedes(builder, probe, values), further, start)
      : builder.select(precedes(builder, values, probe), start, further);
  };
  let start: Atom = literal(0, { shape: values.type.shape, element: "int32" });
  let [length] = table.type.shape;
  if (length === 0) return start;
  for (; length > 1; length -= length >> 1) start = advance(start, length >> 1);
  return advance(start, 1);
}
