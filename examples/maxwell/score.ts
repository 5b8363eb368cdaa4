// Judges the two networks against what is known exactly.

import { jit } from "cotangent";
import type { Axis } from "../support/figure.ts";
import { readAll } from "../support/read.ts";
import { type Box, exactField, type Mode } from "./box.ts";
import { LIGHT_SPEED, place, single, type Units } from "./cavity.ts";
import type { Distance } from "./distance.ts";
import { type FieldParams, fields } from "./field.ts";

/** A trained network in SI units: E at events [x, y, z, t], and the distance at points. */
export type Electric = (events: number[][]) => Promise<number[][]>;
export type Ruler = (points: number[][]) => Promise<number[]>;

export function electricOf(params: FieldParams, units: Units): Electric {
  const compiled = jit(fields);
  return async (events) => {
    const scaled = events.map((at) => [...place(at, units), (at[3] * LIGHT_SPEED) / units.length]);
    const values = await readAll(compiled(params, single(scaled)).mul(units.field));
    return events.map((_, at) => values.slice(6 * at, 6 * at + 3));
  };
}

export function rulerOf(distance: Distance, units: Units): Ruler {
  return (points) =>
    readAll(distance(single(points.map((point) => place(point, units)))).mul(units.length));
}

const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);

export function steps({ domain: [first, last], count }: Omit<Axis, "label">): number[] {
  return Array.from({ length: count }, (_, at) => first + ((last - first) * at) / (count - 1));
}

/** Relative L2 errors on a grid of 13⁴ events, from wall to wall and over the whole time span. */
export async function fieldError(
  electric: Electric,
  mode: Mode,
  span: number,
): Promise<{ Ex: number; E: number }> {
  const line = (first: number, length: number) =>
    steps({ domain: [first, first + length], count: 13 });
  const [xs, ys, zs] = mode.low.map((low, axis) => line(low, mode.sides[axis]));
  const events = xs.flatMap((x) =>
    ys.flatMap((y) => zs.flatMap((z) => line(0, span).map((t) => [x, y, z, t]))),
  );
  const found = await electric(events);
  const exact = events.map((event) => exactField(mode, event, event[3]));
  const errors = exact.map((E, at) => E.map((value, axis) => found[at][axis] - value));
  const norm = (rows: number[][], axes: number[]) =>
    Math.sqrt(total(rows.flatMap((row) => axes.map((axis) => row[axis] ** 2))));
  const relative = (...axes: number[]) => norm(errors, axes) / norm(exact, axes);
  return { Ex: relative(0), E: relative(0, 1, 2) };
}

/** How far the learnt surface is from the eight true corners, by its own measure, on average. */
export async function cornerError(ruler: Ruler, { low, sides }: Box): Promise<number> {
  const corners = Array.from({ length: 8 }, (_, code) =>
    low.map((each, axis) => each + ((code >> axis) & 1) * sides[axis]),
  );
  return total((await ruler(corners)).map(Math.abs)) / 8;
}
