// The solvers steer on the host, in double precision, whichever backend evaluates the function.

export type Vector = Float64Array;

export function dot(left: Vector, right: Vector): number {
  let total = 0;
  for (let at = 0; at < left.length; at++) total += left[at] * right[at];
  return total;
}

/** The largest magnitude, or NaN if there is one. */
export function largest(vector: Vector): number {
  let most = 0;
  for (let at = 0; at < vector.length; at++) most = Math.max(most, Math.abs(vector[at]));
  return most;
}

/** The Euclidean length, even where its square would overflow or underflow. */
export function norm(vector: Vector): number {
  const square = dot(vector, vector);
  if (square > 1e-280 && square < 1e280) return Math.sqrt(square);
  const most = largest(vector);
  if (most === 0 || !Number.isFinite(most)) return most;
  const shrunk = vector.map((entry) => entry / most);
  return most * Math.sqrt(dot(shrunk, shrunk));
}

export function scaled(vector: Vector, factor: number): Vector {
  return accumulate(new Float64Array(vector.length), factor, vector);
}

/** base + factor·step. */
export function moved(base: Vector, factor: number, step: Vector): Vector {
  return accumulate(base.slice(), factor, step);
}

/** Like `moved`, in place. */
export function accumulate(target: Vector, factor: number, step: Vector): Vector {
  for (let at = 0; at < target.length; at++) target[at] += factor * step[at];
  return target;
}

export function product(left: Vector, right: Vector): Vector {
  return left.map((entry, at) => entry * right[at]);
}

export function areEqual(left: Vector, right: Vector): boolean {
  return left.every((entry, at) => entry === right[at]);
}
