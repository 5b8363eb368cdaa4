import type { Computation, Opcode } from "@cotangent/compiler";
import { type DType, isFloat } from "@cotangent/core";

// Every value is a JavaScript number that its dtype can hold, and a boolean is 0 or 1.

/** Gets the operands' text, their dtype, and then the result's. */
type Rule = (operands: readonly string[], from: DType, to: DType) => string;

/** Rounds or wraps a double into a dtype. */
function into(text: string, dtype: DType): string {
  if (dtype === "float64") return text;
  if (dtype === "float32") return `Math.fround(${text})`;
  return dtype === "uint32" ? `(${text}) >>> 0` : `(${text}) | 0`;
}

export function printNumber(value: number): string {
  if (Object.is(value, -0)) return "(-0)";
  return value < 0 ? `(${value})` : String(value);
}

const infix =
  (operator: string): Rule =>
  ([x, y], _, to) =>
    into(`${x} ${operator} ${y}`, to);
const call =
  (name: string): Rule =>
  (operands) =>
    `${name}(${operands.join(", ")})`;
const choose: Rule = ([condition, onTrue, onFalse]) => `${condition} ? ${onTrue} : ${onFalse}`;
const VIEWS: Partial<Record<DType, string>> = {
  float32: "single",
  int32: "signed",
  uint32: "unsigned",
};

const RULES: Record<Opcode, Rule> = {
  add: infix("+"),
  sub: infix("-"),
  mul: ([x, y], dtype) => into(isFloat(dtype) ? `${x} * ${y}` : `Math.imul(${x}, ${y})`, dtype),
  div: infix("/"),
  neg: ([x], dtype) => (isFloat(dtype) ? `-${x}` : into(`-${x}`, dtype)),
  min: call("Math.min"),
  max: call("Math.max"),
  eq: infix("==="),
  ne: infix("!=="),
  lt: infix("<"),
  le: infix("<="),
  mulAdd: ([a, b, c], dtype) => into(`${a} * ${b} + ${c}`, dtype),
  abs: call("Math.abs"),
  sqrt: ([x], dtype) => into(`Math.sqrt(${x})`, dtype),
  floor: call("Math.floor"),
  ceil: call("Math.ceil"),
  trunc: call("Math.trunc"),
  nearest: call("nearest"),
  copySign: call("copySign"),
  isNan: ([x]) => `(${x} !== ${x}) | 0`,
  powerOfTwo: call("powerOfTwo"),
  exponent: call("exponent"),
  mantissa: call("mantissa"),
  and: infix("&"),
  or: infix("|"),
  xor: infix("^"),
  not: ([x], dtype) => (dtype === "bool" ? `${x} ^ 1` : into(`~${x}`, dtype)),
  shiftLeft: infix("<<"),
  shiftRight: ([x, count], dtype) => `${x} ${dtype === "uint32" ? ">>>" : ">>"} ${count}`,
  convert: ([x], from, to) => {
    if (!isFloat(from) || isFloat(to)) return into(x, to);
    const [least, most] = to === "int32" ? [-(2 ** 31), 2 ** 31 - 1] : [0, 2 ** 32 - 1];
    return into(`Math.min(Math.max(${x}, ${least}), ${most})`, to);
  },
  bitcast: ([x], from, to) => `(${VIEWS[from]}[0] = ${x}, ${VIEWS[to]}[0])`,
  select: choose,
  rarely: choose,
};

export function printComputation(
  { opcode, dtype, operands: [first] }: Computation,
  operands: readonly string[],
): string {
  return RULES[opcode](operands, first.dtype, dtype);
}

/** What the expressions call, each after those that it needs. The first name in each is its own. */
const HELPERS: readonly (readonly [name: string, source: string])[] = [
  ["double", "const double = new Float64Array(1);"],
  ["signed", "const signed = new Int32Array(double.buffer);"],
  ["unsigned", "const unsigned = new Uint32Array(double.buffer);"],
  ["single", "const single = new Float32Array(double.buffer);"],
  [
    "nearest",
    "function nearest(x) {\n  const rounded = Math.round(x);\n  return rounded - x === 0.5 ? 2 * Math.round(x / 2) : rounded;\n}",
  ],
  [
    "copySign",
    "function copySign(size, sign) {\n  return sign < 0 || 1 / sign < 0 ? -Math.abs(size) : Math.abs(size);\n}",
  ],
  [
    "powerOfTwo",
    "function powerOfTwo(k) {\n  signed[0] = 0;\n  signed[1] = (k + 1023) << 20;\n  return double[0];\n}",
  ],
  ["exponent", "function exponent(x) {\n  double[0] = x;\n  return (signed[1] >>> 20) - 1023;\n}"],
  [
    "mantissa",
    "function mantissa(x) {\n  double[0] = x;\n  signed[1] = (signed[1] & 0xfffff) | 0x3ff00000;\n  return double[0];\n}",
  ],
];

/** The definitions that this code needs. */
export function helpersFor(code: string): string[] {
  const needed: string[] = [];
  for (const [name, source] of HELPERS.toReversed()) {
    const use = new RegExp(`\\b${name}[.([]`);
    if (use.test(code) || needed.some((each) => use.test(each))) needed.unshift(source);
  }
  return needed;
}
