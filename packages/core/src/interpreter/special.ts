// The functions that `Math` lacks, in double precision. They favour plainness over speed and share
// nothing with the compiler's polynomials, so that each can judge the other.

const ROOT_PI = 1.772453850905516;

export function erf(x: number): number {
  if (Math.abs(x) >= 1) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  // Taylor's series, with 2 / √π split as 1 + 0.128… so that the leading term is exact.
  let series = 0;
  for (let n = 20; n > 0; n--) series = ((-x * x) / n) * (1 / (2 * n + 1) + series);
  return x === 0 ? x : x + x * (0.1283791670955126 + (2 / ROOT_PI) * series);
}

export function erfc(x: number): number {
  if (!(x >= 0.75)) return 1 - erf(x);
  if (x > 30) return 0;
  // Laplace's continued fraction, which converges the faster the larger x is.
  let fraction = x;
  for (let n = Math.ceil(12 + 250 / (x * x)); n > 0; n--) fraction = x + n / 2 / fraction;
  // Rounding x² would cost hundreds of ulps in the tail, but the square of `head` is exact.
  const head = Math.fround(x);
  const gaussian = Math.exp(-head * head);
  return (gaussian + gaussian * Math.expm1((head - x) * (head + x))) / (ROOT_PI * fraction);
}

export function erfInv(y: number): number {
  const size = Math.abs(y);
  if (!(size < 1)) return size === 1 ? y * Infinity : NaN;
  if (size < 2 ** -30) return (ROOT_PI / 2) * y;
  // erf² x ≈ 1 − e^(−4x²/π) is within 12%, and erring low keeps Halley's method from overshooting.
  let x = Math.sqrt((-Math.PI / 4) * Math.log1p(-size * size));
  for (let step = Infinity; Math.abs(step) > 2 ** -22 * x; x -= step) {
    const miss = x < 0.75 ? erf(x) - size : 1 - size - erfc(x);
    const newton = miss * (ROOT_PI / 2) * Math.exp(x * x);
    step = newton / (1 + x * newton);
  }
  return Math.sign(y) * x;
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
  // πx would overflow, and only the leading term is left.
  if (Math.abs(x) > 2 ** 1000) return (sinPi(x, order) * Math.PI ** (order - 1)) / x;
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
  const [lesser, greater] = [Math.min(x, y), Math.max(x, y)];
  const gap = lesser - greater;
  // Where the result is tiny, the rounding of the gap would show in it.
  const lost = gap > -800 && Math.abs(greater) < -lesser ? lesser - gap - greater : 0;
  const ratio = Math.exp(gap);
  return greater + Math.log1p(ratio + ratio * lost);
}

/** 4e / (1 + e)² for e = e^(−2|x|), arranged so that the rounding of e counts least. */
export function sechSquared(x: number): number {
  if (Math.abs(x) > 300) return (2 * Math.exp(-Math.abs(x))) ** 2;
  const decay = Math.exp(-2 * Math.abs(x));
  return (4 * decay) / (1 + decay * (2 + decay));
}

/** JavaScript alone has 1^∞ and 1^NaN as NaN. */
export function power(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) >= 2 ** 53)) return 1;
  const rough = base ** exponent;
  const isDelicate = Math.abs(exponent) > 2 ** 30 && rough !== 0 && Number.isFinite(rough);
  return isDelicate ? Math.sign(rough) * powerNearOne(Math.abs(base) - 1, exponent) : rough;
}

/** (1 + t)ʸ for |t| < 2⁻²⁰, where some engines' own power is hundreds of ulps out. */
function powerNearOne(t: number, y: number): number {
  // t has 33 bits at most, so its product with the leading 20 bits of y is exact.
  const spread = y * (2 ** 33 + 1);
  const head = spread - (spread - y);
  const rest = (y - head) * t - y * t * t * (1 / 2 - t * (1 / 3 - t / 4));
  const logarithm = head * t + rest;
  return Math.exp(logarithm) * (1 + (rest - (logarithm - head * t)));
}

export function roundHalfToEven(x: number): number {
  const isHalf = Math.abs(x % 1) === 0.5;
  return isHalf ? 2 * Math.round(x / 2) : Math.round(x);
}
