import type { Opcode } from "@cotangent/compiler";
import type { DType } from "@cotangent/core";
import { typeName } from "./types.ts";

/** Spells an operation on named operands, the first of which has the dtype `from`. */
type Spelling = (operands: readonly string[], from: DType, to: DType) => string;

const infix =
  (operator: string): Spelling =>
  ([left, right]) =>
    `${left} ${operator} ${right}`;

const call =
  (name: string): Spelling =>
  (operands) =>
    `${name}(${operands.join(", ")})`;

const byType =
  (usual: Spelling, special: Partial<Record<DType, Spelling>>): Spelling =>
  (operands, from, to) =>
    (special[from] ?? usual)(operands, from, to);

const reinterpret: Spelling = ([x], _, to) => `bitcast<${typeName(to)}>(${x})`;

/** `rarely` is a statement, so it is not here. */
export const OPCODES: Record<Exclude<Opcode, "rarely">, Spelling> = {
  add: infix("+"),
  sub: infix("-"),
  mul: infix("*"),
  neg: byType(([x]) => `-${x}`, { uint32: ([x]) => `0u - ${x}` }),
  min: byType(call("min"), { float32: call("minimum"), bool: infix("&") }),
  max: byType(call("max"), { float32: call("maximum"), bool: infix("|") }),
  div: byType(infix("/"), { float32: call("divide") }),
  eq: byType(infix("=="), { float32: call("equal") }),
  ne: byType(infix("!="), { float32: call("!equal") }),
  lt: byType(infix("<"), { float32: call("less"), bool: ([a, b]) => `!${a} & ${b}` }),
  le: byType(infix("<="), { float32: call("lessEqual"), bool: ([a, b]) => `!${a} | ${b}` }),
  mulAdd: call("fma"),
  abs: call("abs"),
  sqrt: call("squareRoot"),
  floor: call("floor"),
  ceil: call("ceil"),
  trunc: call("trunc"),
  nearest: call("round"),
  copySign: call("copySign"),
  isNan: call("isNan"),
  powerOfTwo: ([k]) => `bitcast<f32>((i32(${k}) + 127) << 23u)`,
  exponent: ([x]) => `f32((bitcast<i32>(${x}) >> 23u) - 127)`,
  mantissa: ([x]) => `bitcast<f32>((bitcast<u32>(${x}) & 0x7fffffu) | 0x3f800000u)`,
  and: infix("&"),
  or: infix("|"),
  xor: byType(infix("^"), { bool: infix("!=") }),
  not: byType(([x]) => `~${x}`, { bool: ([x]) => `!${x}` }),
  shiftLeft: ([x, count]) => `${x} << u32(${count})`,
  shiftRight: ([x, count]) => `${x} >> u32(${count})`,
  convert: ([x], from, to) => {
    if (from !== "float32") return `${typeName(to)}(${x})`;
    return `${typeName(to) === "i32" ? "toInt32" : "toUint32"}(${x})`;
  },
  bitcast: reinterpret,
  select: ([condition, onTrue, onFalse]) => `select(${onFalse}, ${onTrue}, ${condition})`,
};
