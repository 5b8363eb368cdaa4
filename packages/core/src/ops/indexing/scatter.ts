// Every way of updating a table by position, from a primitive that only sets and adds.

import type { FunctionName } from "../../ir/elementwise.ts";
import { type Atom, literal } from "../../ir/program.ts";
import { isFloat } from "../../ir/types.ts";
import { elementwise, isfinite } from "../elementwise.ts";
import { atomPrefixes } from "../prefixes.ts";
import type { Scope } from "../scope.ts";

export type UpdateMode = "set" | Combination;
type Combination = "add" | "mul" | "min" | "max";

const PRIMITIVES: Record<Combination, FunctionName> = {
  add: "add",
  mul: "multiply",
  min: "minimum",
  max: "maximum",
};

export function combine(scope: Scope, mode: Combination, x: Atom, y: Atom): Atom {
  return elementwise(scope, PRIMITIVES[mode], x, y);
}

/** `positions` is a vector, with one position along `axis` of the table for each of the entries. */
export interface Update {
  readonly table: Atom;
  readonly positions: Atom;
  readonly entries: Atom;
  readonly axis: number;
}

export function scatter(scope: Scope, mode: UpdateMode, update: Update): Atom {
  if (mode === "set") return write(scope, mode, update);
  // Adding booleans is "or", which is their maximum.
  if (mode === "add") {
    return update.table.type.element === "bool"
      ? fold(scope, "max", update)
      : write(scope, mode, update);
  }
  return mode === "mul" || !isFloat(update.table.type.element)
    ? fold(scope, mode, update)
    : foldExtremes(scope, mode, update);
}

function besideEntries({ builder }: Scope, vector: Atom, { entries, axis }: Update): Atom {
  return builder.broadcast(vector, entries.type.shape, [axis]);
}

function write(scope: Scope, mode: "set" | "add", update: Update): Atom {
  const { table, positions, entries, axis } = update;
  return scope.builder.scatter(mode, table, besideEntries(scope, positions, update), entries, axis);
}

/** Sorted by position, each run of entries ends in its total, and the last to be set wins. */
function fold(scope: Scope, mode: Combination, update: Update): Atom {
  const { builder } = scope;
  const { table, positions, entries, axis } = update;
  const order = builder.single({ primitive: "argsort", axis: 0 }, positions);
  const indices = besideEntries(scope, builder.gather(positions, order, 0), update);
  const sorted = builder.gather(entries, besideEntries(scope, order, update), axis);
  const [, totals] = atomPrefixes(builder, [indices, sorted], axis, ([from, x], [to, y]) => [
    to,
    builder.select(builder.apply("equal", from, to), combine(scope, mode, x, y), y),
  ]);
  const merged = combine(scope, mode, builder.gather(table, indices, axis), totals);
  return builder.scatter("set", table, indices, merged, axis);
}

/** Taken in pairs, ties would share unevenly. So the slope is the mean of theirs, added as a zero. */
function foldExtremes(scope: Scope, mode: "min" | "max", update: Update): Atom {
  const { builder } = scope;
  const [table, entries] = [update.table, update.entries].map((each) =>
    builder.apply("stopGradient", each),
  );
  const best = fold(scope, mode, { ...update, table, entries });
  const rivals = builder.gather(best, besideEntries(scope, update.positions, update), update.axis);
  const sumOfTies = (term: (x: Atom, extreme: Atom) => Atom) => {
    const ifTied = (x: Atom, extreme: Atom) =>
      builder.select(builder.apply("equal", x, extreme), term(x, extreme), 0);
    const terms = { table: ifTied(update.table, best), entries: ifTied(update.entries, rivals) };
    return write(scope, "add", { ...update, ...terms });
  };
  const count = builder.apply(
    "maximum",
    sumOfTies(({ type }) => literal(1, type)),
    1,
  );
  const gap = sumOfTies((x, extreme) =>
    builder.select(isfinite(scope, extreme), builder.sub(extreme, x), 0),
  );
  return builder.sub(best, builder.div(gap, count));
}
