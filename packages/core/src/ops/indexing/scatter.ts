// Every way of updating a table by position, from a primitive that only sets and adds.

import type { FunctionName } from "../../ir/elementwise.ts";
import { type Atom, literal } from "../../ir/program.ts";
import { isFloat } from "../../ir/types.ts";
import { elementwise, isfinite } from "../elementwise.ts";
import { atomPrefixes } from "../prefixes.ts";
import type { Scope } from "../scope.ts";
import { type Addressing, indicesOf } from "./table.ts";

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

/** The entries are shaped like the table, but with one for each position along its axis. */
interface Update extends Addressing {
  readonly entries: Atom;
}

export function scatter(scope: Scope, mode: UpdateMode, update: Update): Atom {
  if (mode === "set") return write(scope, mode, update);
  // Adding booleans is "or", which is their maximum.
  if (mode === "add") {
    return update.table.type.element === "bool"
      ? fold(scope, "max", update)
      : write(scope, mode, update);
  }
  const mayTieUnevenly = isFloat(update.table.type.element) && update.positions.type.shape[0] > 1;
  return mode !== "mul" && mayTieUnevenly
    ? foldExtremes(scope, mode, update)
    : fold(scope, mode, update);
}

function write({ builder }: Scope, mode: "set" | "add", update: Update): Atom {
  const { table, entries, axis } = update;
  return builder.scatter(mode, table, indicesOf(builder, update), entries, axis);
}

/** Sorted by position, each run of entries ends in its total, and the last to be set wins. */
function fold(scope: Scope, mode: Combination, update: Update): Atom {
  const { builder } = scope;
  const { table, positions, entries, axis } = update;
  const order = builder.single({ primitive: "argsort", axis: 0 }, positions);
  const indices = indicesOf(builder, { ...update, positions: builder.gather(positions, order, 0) });
  const sorted = builder.gather(entries, indicesOf(builder, { ...update, positions: order }), axis);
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
  const rivals = builder.gather(best, indicesOf(builder, update), update.axis);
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
  const gap = sumOfTies((x, extreme) => {
    const ifFinite = (each: Atom) => builder.select(isfinite(scope, extreme), each, 0);
    return builder.sub(ifFinite(extreme), ifFinite(x));
  });
  return builder.sub(best, builder.div(gap, count));
}
