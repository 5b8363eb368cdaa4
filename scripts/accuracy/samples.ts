export type FloatType = "float32" | "float64";

export const FORMATS = {
  float32: { precision: 24, leastExponent: -126, largest: (2 - 2 ** -23) * 2 ** 127 },
  float64: { precision: 53, leastExponent: -1022, largest: Number.MAX_VALUE },
};

/** The gap between neighbouring floats at this size. */
export function ulp(size: number, dtype: FloatType): number {
  const { precision, leastExponent } = FORMATS[dtype];
  const estimate = Math.floor(Math.log2(Math.abs(size)));
  const exponent = 2 ** estimate > Math.abs(size) ? estimate - 1 : estimate;
  return 2 ** (Math.max(exponent, leastExponent) - precision + 1);
}

export function round(x: number, dtype: FloatType): number {
  return dtype === "float32" ? Math.fround(x) : x;
}

/** Values at which C99 fixes the result of some function, with their nearest rivals. */
export function specialValues(dtype: FloatType): number[] {
  const { largest, leastExponent, precision } = FORMATS[dtype];
  const ends = [0, ulp(0, dtype), 2 ** leastExponent, largest, Infinity];
  const nearOne = [1 - ulp(0.5, dtype), 1, 1 + ulp(1, dtype)];
  const sizes = [...ends, ...nearOne, 0.5, 1.5, 2, 3, 2 ** precision - 1, 2 ** precision];
  return [NaN, ...sizes, ...sizes.map((size) => -size)];
}

/** Seeded draws that favour the places where floating-point formulas go wrong. */
export class Sampler {
  readonly dtype: FloatType;
  #state = 0x2545f491;

  constructor(dtype: FloatType) {
    this.dtype = dtype;
  }

  #word(): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 0) / 2 ** 32;
  }

  uniform(lower: number, upper: number): number {
    return lower + (upper - lower) * (this.#word() + this.#word() / 2 ** 32);
  }

  whole(lower: number, upper: number): number {
    return Math.floor(this.uniform(lower, upper + 1));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.whole(0, items.length - 1)];
  }

  /** Either sign, with every exponent in the range equally likely. */
  spread(lower: number, upper: number): number {
    return this.pick([-1, 1]) * this.uniform(1, 2) * 2 ** this.whole(lower, upper);
  }

  /** Any finite number, subnormals included. */
  anywhere(): number {
    const { precision, leastExponent } = FORMATS[this.dtype];
    return this.spread(leastExponent - precision + 1, 1 - leastExponent);
  }

  /** At any relative distance from none at all to a half. */
  near(centre: number): number {
    return centre * (1 + this.spread(-FORMATS[this.dtype].precision - 2, -2));
  }

  /** ± the logarithms of the ends of the range. */
  expThreshold(): number {
    const { precision, leastExponent } = FORMATS[this.dtype];
    const exponents = [2 - leastExponent, 3 - leastExponent, leastExponent - precision];
    return Math.LN2 * this.pick([...exponents, leastExponent]) * this.pick([-1, 1]);
  }

  /** A mixture that covers the whole line, for a function with these zeros and breakpoints. */
  mixed(landmark: () => number): number {
    return this.pick([
      () => this.anywhere(),
      () => this.spread(-30, 30),
      () => this.spread(-3, 9),
      () => this.uniform(-1, 1),
      () => this.uniform(-10, 10),
      () => this.near(landmark()),
    ])();
  }
}
