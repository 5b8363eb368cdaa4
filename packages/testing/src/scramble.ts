/** A number in [-1, 1) that looks random and depends only on these 32-bit integers. */
export function scramble(first: number, second: number, third = 0): number {
  return mix(mix(mix(first) + second) + third) / 2 ** 31;
}

/** A weight between 0.5 and 1, of either sign: never so small that it hides what it multiplies. */
export function weight(first: number, second: number): number {
  const value = scramble(first, second) / 2;
  return value + (value < 0 ? -0.5 : 0.5);
}

function mix(word: number): number {
  const once = Math.imul(word ^ (word >>> 16) ^ 0x5bd1e995, 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}
