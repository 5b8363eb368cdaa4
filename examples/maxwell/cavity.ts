// The problem as a file states it, in SI units, and the same without dimensions.

import { readFile } from "node:fs/promises";
import { deviceGet, np, type Tensor } from "cotangent";
import { loadNpz } from "cotangent/io";
import { UsageError } from "../support/example.ts";

export const LIGHT_SPEED = 299_792_458;

export interface Cavity {
  coords: number[][];
  /** The signed distance to the walls, negative inside. */
  sdf: number[];
  E0: number[][];
  B0: number[][];
  source_position: number[];
  source_orientation: number[];
  /** E along the orientation, at the position, at each of the times `t`. */
  source_signal: number[];
  t: number[];
}

const LAYOUT: Record<keyof Cavity, (number | "N" | "T")[]> = {
  coords: ["N", 3],
  sdf: ["N"],
  E0: ["N", 3],
  B0: ["N", 3],
  source_position: [3],
  source_orientation: [3],
  t: ["T"],
  source_signal: ["T"],
};

export async function readCavity(path: string): Promise<Cavity> {
  const bytes = await readFile(path).catch((error: Error) => {
    throw new UsageError(`Cannot read ${path}: ${error.message}`);
  });
  const arrays = await deviceGet(loadNpz(bytes));
  const refuseAny = (faults: string[]) => {
    if (faults.length > 0) throw new UsageError([`${path} is no cavity:`, ...faults].join("\n  "));
  };
  refuseAny(layoutFaults(arrays));
  const entries = Object.keys(LAYOUT).map((name) => [name, arrays[name].toArray()]);
  const cavity: Cavity = Object.fromEntries(entries);
  refuseAny(valueFaults(cavity));
  return cavity;
}

function layoutFaults(arrays: Record<string, Tensor | undefined>): string[] {
  const lengths: Record<string, number> = {};
  return Object.entries(LAYOUT).flatMap(([name, axes]) => {
    const array = arrays[name];
    const wanted = `(${axes.map((axis) => lengths[axis] ?? axis).join(", ")})`;
    if (array === undefined) return `${name} is missing, and must have shape ${wanted}`;
    const fits = (axis: number | string, at: number) =>
      array.shape[at] === (typeof axis === "number" ? axis : (lengths[axis] ?? array.shape[at]));
    if (array.ndim !== axes.length || !axes.every(fits)) {
      return `${name} must have shape ${wanted}, but has (${array.shape.join(", ")})`;
    }
    lengths[axes[0]] = array.shape[0];
    const isSound = array.dtype !== "bool" && [...array.toTypedArray()].every(Number.isFinite);
    return isSound ? [] : `${name} must hold finite numbers`;
  });
}

function valueFaults(cavity: Cavity): string[] {
  const { sdf, t, source_orientation } = cavity;
  const rules = {
    "sdf must be negative somewhere, since that is the inside": sdf.some((each) => each < 0),
    "t must rise, from 0 or later":
      t.length > 1 && t.every((time, at) => (at === 0 ? time >= 0 : time > t[at - 1])),
    "source_orientation must not be zero": largest(source_orientation) > 0,
    "E0, B0 and source_signal must not all be zero": strongestField(cavity) > 0,
  };
  return Object.entries(rules).flatMap(([rule, holds]) => (holds ? [] : rule));
}

/** With x in units of `length`, t in `length`/c, E in `field` and B in `field`/c, c becomes 1. */
export interface Units {
  /** The middle of the samples' bounding box, in metres. */
  centre: number[];
  /** Half that box's longest side, in metres. */
  length: number;
  /** In volts per metre. */
  field: number;
  /** Half of each of the box's sides, and the time span, in these units. */
  reach: number[];
  span: number;
}

export function unitsOf(cavity: Cavity): Units {
  const [low, high] = [Math.min, Math.max].map((pick) =>
    cavity.coords.reduce((bound, point) => bound.map((each, axis) => pick(each, point[axis]))),
  );
  const halves = high.map((each, axis) => (each - low[axis]) / 2);
  const length = largest(halves);
  return {
    centre: halves.map((half, axis) => low[axis] + half),
    length,
    field: strongestField(cavity),
    reach: halves.map((half) => half / length),
    span: (largest(cavity.t) * LIGHT_SPEED) / length,
  };
}

export interface Problem {
  points: Tensor;
  distances: Tensor;
  /** E and B at each point when t = 0, [N, 6]. */
  initial: Tensor;
  source: { events: Tensor; direction: Tensor; signal: Tensor };
}

/** Scaling comes before the rounding to `float32`, so a far origin costs no digits. */
export function nondimensionalise(cavity: Cavity, units: Units): Problem {
  const { length, field } = units;
  const times = (factor: number, values: number[]) => values.map((value) => value * factor);
  const { E0, B0, source_orientation: orientation } = cavity;
  return {
    points: single(cavity.coords.map((point) => place(point, units))),
    distances: single(times(1 / length, cavity.sdf)),
    initial: single(E0.map((E, at) => times(1 / field, [...E, ...times(LIGHT_SPEED, B0[at])]))),
    source: {
      events: single(
        times(LIGHT_SPEED / length, cavity.t).map((t) => [
          ...place(cavity.source_position, units),
          t,
        ]),
      ),
      direction: single(times(1 / Math.hypot(...orientation), orientation)),
      signal: single(times(1 / field, cavity.source_signal)),
    },
  };
}

export function place(point: number[], { centre, length }: Units): number[] {
  return centre.map((middle, axis) => (point[axis] - middle) / length);
}

export function single(values: number | number[] | number[][]): Tensor {
  return np.array(values, { dtype: "float32" });
}

export function largest(values: number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

function strongestField({ E0, B0, source_signal }: Cavity): number {
  return Math.max(largest(E0.flat()), LIGHT_SPEED * largest(B0.flat()), largest(source_signal));
}
