import { ARRAY_TYPES, type DType } from "@cotangent/core";
import { type Code, i32, op, opWith } from "../binary/code.ts";

/** A vector of these elements, repeated to fill it. */
export function vectorConstant(values: number | readonly number[], dtype: DType): Code {
  const ArrayOf = ARRAY_TYPES[dtype];
  const elements = new ArrayOf(SCRATCH.buffer, 0, 16 / ArrayOf.BYTES_PER_ELEMENT);
  if (typeof values === "number") elements.fill(values);
  else elements.set(values);
  return opWith("v128.const", [...SCRATCH]);
}

const SCRATCH = new Uint8Array(16);

export type FieldOpcode = "powerOfTwo" | "exponent" | "mantissa";

type Rule = (x: Code, dtype: DType, splat: (value: number) => Code) => Code;

const SINGLE = { float: "f32x4", integer: "i32x4", fractionBits: 23, bias: 127 };
const DOUBLE = { float: "f64x2", integer: "i64x2", fractionBits: 52, bias: 1023 };
const formatOf = (dtype: DType) => (dtype === "float32" ? SINGLE : DOUBLE);

/** A whole number added to 2^fractionBits lands in the lowest bits, with no conversion. */
export const FLOAT_FIELDS: Record<FieldOpcode, Rule> = {
  powerOfTwo: (k, dtype, splat) => {
    const { float, integer, fractionBits, bias } = formatOf(dtype);
    const biased = op(`${float}.add`, k, splat(2 ** fractionBits + bias));
    return op(`${integer}.shl`, biased, i32(fractionBits));
  },
  exponent: (x, dtype, splat) => {
    const { float, integer, fractionBits, bias } = formatOf(dtype);
    const biased = op(`${integer}.shr_u`, x, i32(fractionBits));
    const lifted = op("v128.or", biased, splat(2 ** fractionBits));
    return op(`${float}.sub`, lifted, splat(2 ** fractionBits + bias));
  },
  // The bits of −∞ are exactly those of the sign and the exponent.
  mantissa: (x, _, splat) => op("v128.or", op("v128.andnot", x, splat(-Infinity)), splat(1)),
};
