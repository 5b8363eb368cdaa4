import type { Opcode } from "@cotangent/compiler";
import { type DType, isFloat } from "@cotangent/core";
import { access, type Code, i32, op, opWith } from "../binary/code.ts";
import { type FieldOpcode, FLOAT_FIELDS, vectorConstant } from "./float-fields.ts";
import { elementAt, type Lanes, signOf } from "./lanes.ts";

const TYPES = { bool: "i32", int32: "i32", uint32: "i32", float32: "f32", float64: "f64" } as const;

/** Gets the operands' dtype, and then the result's. */
type Rule = (operands: readonly Code[], from: DType, to: DType) => Code;

const plain =
  (name: string): Rule =>
  (operands, dtype) =>
    op(`${TYPES[dtype]}.${name}`, ...operands);
const signed =
  (name: string): Rule =>
  (operands, dtype) =>
    op(`${TYPES[dtype]}.${name}${signOf(dtype)}`, ...operands);

const extreme =
  (name: string, comparison: string): Rule =>
  (operands, from, to) =>
    isFloat(from)
      ? plain(name)(operands, from, to)
      : op("select", ...operands, signed(comparison)(operands, from, to));

/** Vectors have no types, which makes them the short way to a float's bits. */
const field =
  (opcode: FieldOpcode): Rule =>
  ([x], dtype) => {
    const shape = dtype === "float32" ? "f32x4" : "f64x2";
    const result = FLOAT_FIELDS[opcode](op(`${shape}.splat`, x), dtype, (value) =>
      vectorConstant(value, dtype),
    );
    return opWith(`${shape}.extract_lane`, 0, result);
  };

const choose: Rule = ([condition, onTrue, onFalse]) => op("select", onTrue, onFalse, condition);

export const SCALAR_RULES: Record<Opcode, Rule> = {
  add: plain("add"),
  sub: plain("sub"),
  mul: plain("mul"),
  div: signed("div"),
  neg: ([x], dtype) => (isFloat(dtype) ? op(`${TYPES[dtype]}.neg`, x) : op("i32.sub", i32(0), x)),
  min: extreme("min", "lt"),
  max: extreme("max", "gt"),
  eq: plain("eq"),
  ne: plain("ne"),
  lt: signed("lt"),
  le: signed("le"),
  mulAdd: ([a, b, c], dtype) => op(`${TYPES[dtype]}.add`, op(`${TYPES[dtype]}.mul`, a, b), c),
  abs: plain("abs"),
  sqrt: plain("sqrt"),
  floor: plain("floor"),
  ceil: plain("ceil"),
  trunc: plain("trunc"),
  nearest: plain("nearest"),
  copySign: plain("copysign"),
  isNan: ([x], dtype) => op(`${TYPES[dtype]}.ne`, x, x),
  powerOfTwo: field("powerOfTwo"),
  exponent: field("exponent"),
  mantissa: field("mantissa"),
  and: plain("and"),
  or: plain("or"),
  xor: plain("xor"),
  not: ([x], dtype) => op("i32.xor", x, i32(dtype === "bool" ? 1 : -1)),
  shiftLeft: plain("shl"),
  shiftRight: signed("shr"),
  convert: ([x], from, to) => {
    if (isFloat(from) && isFloat(to))
      return op(to === "float32" ? "f32.demote_f64" : "f64.promote_f32", x);
    if (isFloat(from)) return op(`i32.trunc_sat_${TYPES[from]}${signOf(to)}`, x);
    return isFloat(to) ? op(`${TYPES[to]}.convert_i32${signOf(from)}`, x) : x;
  },
  bitcast: ([x], from, to) =>
    TYPES[from] === TYPES[to] ? x : op(`${TYPES[to]}.reinterpret_${TYPES[from]}`, x),
  select: choose,
  rarely: choose,
};

/** One point at a time. Booleans are 0 or 1. */
export const SCALAR_LANES: Lanes = {
  count: 1,
  registerType: (dtype) => TYPES[dtype],
  constant: (value, dtype) => [
    isFloat(dtype) ? opWith(`${TYPES[dtype]}.const`, value) : i32(value),
  ],
  index: (first) => [i32(first)],
  load: (dtype, address) => [access(`${TYPES[dtype]}.load`, address)],
  gather: (dtype, start, [position]) => [
    access(`${TYPES[dtype]}.load`, elementAt(start, position, dtype)),
  ],
  store: (dtype, address, _, [value]) => [access(`${TYPES[dtype]}.store`, address, value)],
  compute: ({ opcode, operands: [first], dtype }, operands) => [
    SCALAR_RULES[opcode](operands.flat(), first.dtype, dtype),
  ],
  call: (name, _, operands) => [opWith("call", name, ...operands.flat())],
  settle: (value) => value,
  any: ([condition]) => condition,
};
