import type { Atom, Builder } from "@cotangent/core";
import { isLiteral, type Match, Rewriter } from "./rewriter.ts";

/** Longer chains are rare, and following them each time would be quadratic. */
const MAX_LINKS = 16;

/**
 * `total + term`, for cotangents. A term that is a few entries scattered into zeros is scattered into
 * the total instead, which inside a loop costs only those entries.
 */
export function accumulate(builder: Builder, total: Atom, term: Atom): Atom {
  const scatters = builder instanceof Rewriter ? scattersOf(builder, term) : undefined;
  if (scatters === undefined) return builder.add(total, term);
  const sum = scatters.reduce(
    (table, { operation, inputs: [old, ...entries] }) =>
      builder.single(operation, builder.reshape(table, old.type.shape), ...entries),
    total,
  );
  return builder.reshape(sum, total.type.shape);
}

function scattersOf(builder: Rewriter, term: Atom): Match<"scatter">[] | undefined {
  const scatters: Match<"scatter">[] = [];
  for (let [atom, links] = [term, 0]; links < MAX_LINKS; links++) {
    if (isLiteral(atom, 0)) return scatters;
    const scatter = builder.match(atom, "scatter");
    const link = scatter?.operation.mode === "add" ? scatter : builder.match(atom, "reshape");
    if (link === undefined) return undefined;
    if (link === scatter) scatters.unshift(scatter);
    atom = link.inputs[0];
  }
  return undefined;
}
