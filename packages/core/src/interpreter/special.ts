// The functions that `Math` lacks, in double precision. They favour plainness over speed and share
// nothing with the compiler's polynomials, so that each can judge the other.

/** Below this the series for `erf` is used, and above it the continued fraction for `erfc`. */
const ERF_CROSSOVER = 1;

export function erf(x: number): number {
  if (Math.abs(x) >= ERF_CROSSOVER) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  // Every term has the sign of x, so nothing cancels.
  let sum = x;
  for (let n = 1, term = x; n < 24; n++) {
    term *= (2 * x * x) / (2 * n + 1);
    sum += term;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

export function erfc(x: number): number {
  if (!(Math.abs(x) >= ERF_CROSSOVER)) return 1 - erf(x);
  if (x < 0) return 2 - erfc(-x);
  if (x > 30) return 0;
  let fraction = x;
  for (let n = 200; n > 0; n--) fraction = x + n / 2 / fraction;
  // Rounding x² would cost hundreds of ulps in the tail, but the square of `head` is exact.
  const head = Math.fround(x);
  const gaussian = Math.exp(-head * head) * Math.exp((head - x) * (head + x));
  return gaussian / (Math.sqrt(Math.PI) * fraction);
}

/** sin(πx + quarterTurns · π/2), exact at whole and half x. */
export function sinPi(x: number, quarterTurns = 0): number {
  const wrapped = x % 2;
  const halves = Math.round(2 * wrapped);
  const angle = Math.PI * (wrapped - halves / 2);
  const quadrant = (halves + quarterTurns) & 3;
  const magnitude = quadrant % 2 === 0 ? Math.sin(angle) : Math.cos(angle);
  return quadrant < 2 ? magnitude : -magnitude;
}

/**
 * With t = πx and Sₙ the n-th derivative of sin(t) / t, differentiating t · S₀ = sin t gives
 * t · Sₙ + n · Sₙ₋₁ = sin(t + nπ/2). That recurrence is stable upwards while n < |t|, and
 * downwards beyond.
 */
export function sincDerivative(x: number, order: number): number {
  const t = Math.PI * x;
  let value = 0;
  if (Math.abs(t) > order) {
    for (let n = 0; n <= order; n++) value = (sinPi(x, n) - n * value) / t;
  } else {
    for (let n = 2 * order + 60; n > order; n--) value = (sinPi(x, n) - t * value) / n;
  }
  return value * Math.PI ** order;
}

export function sigmoid(x: number): number {
  return x < 0 ? Math.exp(x) / (1 + Math.exp(x)) : 1 / (1 + Math.exp(-x));
}

export function logaddexp(x: number, y: number): number {
  if (x === y) return x + Math.LN2;
  return Math.max(x, y) + Math.log1p(Math.exp(-Math.abs(x - y)));
}

/** JavaScript alone has 1^∞ and 1^NaN as NaN. */
export function power(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  return base ** exponent;
}

export function roundHalfToEven(x: number): number {
  const isHalf = Math.abs(x % 1) === 0.5;
  return isHalf ? 2 * Math.round(x / 2) : Math.round(x);
}
