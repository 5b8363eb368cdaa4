import { abs, constant, div, lt, mul, mulAdd, neg, type Scalar, select } from "../kernel/scalar.ts";
import { formatOf } from "./float.ts";
import { halfTurns } from "./trigonometric.ts";

/**
 * The derivative of this order of sin(πx) / (πx). Differentiating x · D₀ = sin(πx) / π gives
 * x · Dₙ + n · Dₙ₋₁ = πⁿ · waveₙ, where waveₙ = sin(πx + nπ/2) / π. Solved for Dₙ, that damps errors
 * while n < π|x|. Solved for Dₙ₋₁, it damps them beyond, and never divides by x.
 */
export function sinc(x: Scalar, order: number): Scalar {
  const { sine, cosine } = halfTurns(x);
  const waves = [sine, cosine, neg(sine), neg(cosine)];
  let upwards = div(sine, x);
  if (order === 0) return select(lt(abs(x), 2 ** -30), 1, upwards);
  for (let n = 1; n <= order; n++) {
    upwards = div(mulAdd(waves[n % 4], Math.PI ** n, mul(upwards, -n)), x);
  }

  // This runs on Dₙ · π^(order − n), which stays level, from so high that any start will do.
  const crossover = order + 1;
  const minusAngle = mul(x, -Math.PI);
  let downwards = constant(0, x.dtype);
  for (let n = startingOrder(crossover, formatOf(x).precision); n > order; n--) {
    downwards = div(mulAdd(minusAngle, downwards, mul(waves[n % 4], Math.PI ** (order + 1))), n);
  }
  return select(lt(abs(minusAngle), crossover), downwards, upwards);
}

/** Step n shrinks an error by at least crossover / n. */
function startingOrder(crossover: number, precision: number): number {
  let n = crossover;
  for (let error = 1; error > 2 ** -precision; error *= crossover / n) n++;
  return n;
}
