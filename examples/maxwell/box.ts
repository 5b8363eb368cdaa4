// The exact modes of a conducting box. They make the default case and score results, and the
// training sees none of this.

import { random } from "cotangent";
import { readAll } from "../support/read.ts";
import { type Cavity, LIGHT_SPEED, largest } from "./cavity.ts";

export interface Box {
  low: number[];
  sides: number[];
}

export interface Mode extends Box {
  /** Half waves along each axis. */
  orders: number[];
  /** The peak of each component of E. */
  amplitudes: number[];
}

const AXES = [0, 1, 2];

const wavenumbers = ({ orders, sides }: Mode) => AXES.map((i) => (Math.PI * orders[i]) / sides[i]);
const frequency = (mode: Mode) => LIGHT_SPEED * Math.hypot(...wavenumbers(mode));

/** Each component is a cosine along its own axis and a sine along the other two. */
export function exactField(mode: Mode, point: number[], time = 0): number[] {
  const phases = wavenumbers(mode).map((k, axis) => k * (point[axis] - mode.low[axis]));
  const swing = Math.cos(frequency(mode) * time);
  return mode.amplitudes.map((peak, own) =>
    phases.reduce(
      (E, phase, axis) => E * (axis === own ? Math.cos : Math.sin)(phase),
      peak * swing,
    ),
  );
}

function boxDistance({ low, sides }: Box, point: number[]): number {
  const beyond = AXES.map((i) => Math.abs(point[i] - low[i] - sides[i] / 2) - sides[i] / 2);
  return Math.hypot(...beyond.map((each) => Math.max(each, 0))) + Math.min(Math.max(...beyond), 0);
}

/** Two thirds of a period of the mode that is most nearly x-polarised, with a source at a crest. */
export async function makeCavity(
  sides: number[],
  orders: number[],
  count: number,
): Promise<Cavity> {
  const [kx, ky, kz] = AXES.map((axis) => orders[axis] / sides[axis]);
  const tilt = (-100 * kx) / (ky ** 2 + kz ** 2);
  const mode = { low: [0, 0, 0], sides, orders, amplitudes: [100, tilt * ky, tilt * kz] };
  const shares = await readAll(random.uniform(random.key(1), [count, 3]));
  const coords = Array.from({ length: count }, (_, at) =>
    sides.map((side, axis) => side * (1.2 * shares[3 * at + axis] - 0.1)),
  );
  const sdf = coords.map((point) => boxDistance(mode, point));
  const t = Array.from({ length: 64 }, (_, at) => ((at / 63) * 4 * Math.PI) / 3 / frequency(mode));
  const crest = [orders[0] > 1 ? 1 / kx : sides[0] / (2 + 6 * orders[0]), 0.5 / ky, 0.5 / kz];
  return {
    coords,
    sdf,
    E0: coords.map((point, at) => (sdf[at] < 0 ? exactField(mode, point) : [0, 0, 0])),
    B0: coords.map(() => [0, 0, 0]),
    source_position: crest,
    source_orientation: [1, 0, 0],
    source_signal: t.map((time) => exactField(mode, crest, time)[0]),
    t,
  };
}

/** The box whose distances these are, if any. A ball that just fits inside it touches a wall. */
export function findBox({ coords, sdf }: Cavity): Box | undefined {
  const furthest = (axis: number, sign: number) =>
    coords.reduce(
      (most, point, at) => (sdf[at] < 0 ? Math.max(most, sign * point[axis] - sdf[at]) : most),
      -Infinity,
    );
  const low = AXES.map((axis) => -furthest(axis, -1));
  const box = { low, sides: AXES.map((axis) => furthest(axis, 1) - low[axis]) };
  const misfit = largest(coords.map((point, at) => boxDistance(box, point) - sdf[at]));
  return misfit < 1e-3 * largest(box.sides) ? box : undefined;
}

/** The one mode, of orders up to 7 and at its peak when t = 0, that the initial fields are, if any. */
export function findMode({ coords, sdf, E0, B0 }: Cavity, box: Box): Mode | undefined {
  const inside = [...sdf.keys()].filter((at) => sdf[at] < 0);
  const rows = inside.filter((_, at) => at % Math.ceil(inside.length / 200) === 0);
  const tolerance = 1e-3 * largest(rows.flatMap((at) => E0[at]));
  if (LIGHT_SPEED * largest(rows.flatMap((at) => B0[at])) >= tolerance) return undefined;
  for (let code = 0; code < 8 ** 3; code++) {
    const unit = { ...box, orders: [code >> 6, (code >> 3) & 7, code & 7], amplitudes: [1, 1, 1] };
    const shapes = rows.map((at) => exactField(unit, coords[at]));
    const amplitudes = AXES.map((axis) => {
      const overlap = shapes.reduce((sum, shape, at) => sum + shape[axis] * E0[rows[at]][axis], 0);
      return overlap / shapes.reduce((sum, shape) => sum + shape[axis] ** 2, 0) || 0;
    });
    const fits = (shape: number[], at: number) =>
      AXES.every((i) => Math.abs(amplitudes[i] * shape[i] - E0[rows[at]][i]) < tolerance);
    if (shapes.every(fits)) return { ...unit, amplitudes };
  }
  return undefined;
}
