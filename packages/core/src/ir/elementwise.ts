/** The element types an operand may have. `bits` is booleans and integers. */
export type Domain = "any" | "number" | "float" | "integer" | "bits";

/** All operands share one type, which is also the result's unless the function `compares`. */
export interface Declaration {
  readonly arity: 1 | 2;
  readonly domain: Domain;
  readonly compares?: true;
}

/** The elementwise primitives that take no parameters. Integer arithmetic wraps around. */
export const FUNCTIONS = {
  add: { arity: 2, domain: "number" },
  subtract: { arity: 2, domain: "number" },
  multiply: { arity: 2, domain: "number" },
  divide: { arity: 2, domain: "float" },
  /** Rounds towards zero. A zero divisor gives all bits set. */
  quotient: { arity: 2, domain: "integer" },
  /** Exact, with the sign of the dividend. An integer divisor of zero gives the dividend. */
  remainder: { arity: 2, domain: "number" },
  negative: { arity: 1, domain: "number" },
  abs: { arity: 1, domain: "number" },
  sign: { arity: 1, domain: "number" },
  /** NaN if either operand is, as is `minimum`. */
  maximum: { arity: 2, domain: "any" },
  minimum: { arity: 2, domain: "any" },
  floor: { arity: 1, domain: "float" },
  ceil: { arity: 1, domain: "float" },
  trunc: { arity: 1, domain: "float" },
  /** Halves go to the even neighbour. */
  round: { arity: 1, domain: "float" },

  equal: { arity: 2, domain: "any", compares: true },
  notEqual: { arity: 2, domain: "any", compares: true },
  less: { arity: 2, domain: "any", compares: true },
  lessEqual: { arity: 2, domain: "any", compares: true },
  and: { arity: 2, domain: "bits" },
  or: { arity: 2, domain: "bits" },
  xor: { arity: 2, domain: "bits" },
  not: { arity: 1, domain: "bits" },
  /** A count outside 0 to 31 shifts every bit out. `int32` shifts its sign in from the left. */
  shiftLeft: { arity: 2, domain: "integer" },
  shiftRight: { arity: 2, domain: "integer" },

  sqrt: { arity: 1, domain: "float" },
  /** As C's `pow`: 0⁰ and 1^∞ are 1. */
  power: { arity: 2, domain: "float" },
  exp: { arity: 1, domain: "float" },
  expm1: { arity: 1, domain: "float" },
  log: { arity: 1, domain: "float" },
  log1p: { arity: 1, domain: "float" },
  logaddexp: { arity: 2, domain: "float" },
  sigmoid: { arity: 1, domain: "float" },
  sin: { arity: 1, domain: "float" },
  cos: { arity: 1, domain: "float" },
  tan: { arity: 1, domain: "float" },
  asin: { arity: 1, domain: "float" },
  acos: { arity: 1, domain: "float" },
  atan: { arity: 1, domain: "float" },
  atan2: { arity: 2, domain: "float" },
  sinh: { arity: 1, domain: "float" },
  cosh: { arity: 1, domain: "float" },
  tanh: { arity: 1, domain: "float" },
  /** The slope of `tanh`. It is a primitive because 1 − tanh² cancels to zero in the tails. */
  sechSquared: { arity: 1, domain: "float" },
  asinh: { arity: 1, domain: "float" },
  acosh: { arity: 1, domain: "float" },
  atanh: { arity: 1, domain: "float" },
  erf: { arity: 1, domain: "float" },
  erfc: { arity: 1, domain: "float" },
  erfInv: { arity: 1, domain: "float" },
  lgamma: { arity: 1, domain: "float" },

  /** The identity, with a derivative of zero. */
  stopGradient: { arity: 1, domain: "any" },
} as const;

export type FunctionName = keyof typeof FUNCTIONS;

export function declarationOf(name: FunctionName): Declaration {
  return FUNCTIONS[name];
}
