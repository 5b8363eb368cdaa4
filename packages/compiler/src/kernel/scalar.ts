import { castNumber, type DType, fail } from "@cotangent/core";
import type { Access, Affine, Buffer } from "./memory.ts";

/**
 * The expression that a kernel computes at one point. Nodes are plain values with no identity:
 * `schedule` finds the common ones, so formulas share work just by spelling it alike.
 */
export type Scalar = Leaf | Gather | Computation | Call;

export type Leaf = { readonly dtype: DType } & (
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "load"; readonly access: Access }
  /** An `int32`. */
  | { readonly kind: "index"; readonly affine: Affine }
  /** A routine's mutable variable. */
  | { readonly kind: "local"; readonly id: number }
);

/** Reads the element at an `int32` position, which the expression must keep inside the buffer. */
export interface Gather {
  readonly kind: "gather";
  readonly dtype: DType;
  readonly buffer: Buffer;
  readonly operands: readonly [Scalar];
}

export interface Computation {
  readonly kind: "computation";
  readonly dtype: DType;
  readonly opcode: Opcode;
  readonly operands: readonly Scalar[];
}

/** A long formula of floats, which a backend may print once as a function, or else spell out. */
export interface Call {
  readonly kind: "call";
  readonly dtype: DType;
  /** An identifier. Calls with one name have one formula and one dtype. */
  readonly name: string;
  readonly formula: (...operands: Scalar[]) => Scalar;
  readonly operands: readonly Scalar[];
}

/** What every backend must provide. Floats follow IEEE 754, and integers wrap around. */
export type Opcode =
  // Floats and integers.
  | "add"
  | "sub"
  | "mul"
  | "neg"
  | "min" // NaN if either is, as is `max`
  | "max"
  | "div" // integers round towards zero; their divisor is never 0, nor −1 under the least int32
  | "eq"
  | "ne"
  | "lt"
  | "le"
  // Floats.
  | "mulAdd" // a · b + c, rounded once or twice as the backend likes
  | "abs"
  | "sqrt"
  | "floor"
  | "ceil"
  | "trunc"
  | "nearest" // halves to even
  | "copySign"
  | "isNan"
  | "powerOfTwo" // 2ᵏ for a whole k whose result is a normal number; anything for other k
  | "exponent" // ⌊log₂ x⌋ of a positive normal number, as a float; anything for other x
  | "mantissa" // x / 2^exponent(x), in [1, 2), under the same condition
  // Booleans and integers.
  | "and"
  | "or"
  | "xor"
  | "not"
  // Integers. The count is 0 to 31, and `int32` shifts its sign in from the left.
  | "shiftLeft"
  | "shiftRight"
  // Any type.
  | "convert" // never from or to `bool`; float to integer truncates and saturates, NaN giving 0
  | "bitcast" // between the 32-bit numeric types
  | "select"
  | "rarely"; // `select`, but the first value is computed only if some point needs it

/** A scalar, or a number that stands for a constant of its partner's dtype. */
export type Term = Scalar | number;

export function constant(value: number, dtype: DType): Scalar {
  return { kind: "constant", dtype, value: castNumber(value, dtype) };
}

export function load(access: Access): Scalar {
  return { kind: "load", dtype: access.buffer.dtype, access };
}

export function index(affine: Affine): Scalar {
  return { kind: "index", dtype: "int32", affine };
}

export function gather(buffer: Buffer, position: Scalar): Scalar {
  return { kind: "gather", dtype: buffer.dtype, buffer, operands: [position] };
}

function compute(opcode: Opcode, dtype: DType, operands: readonly Scalar[]): Scalar {
  return { kind: "computation", opcode, dtype, operands };
}

function scalarsOf(terms: readonly Term[]): Scalar[] {
  const partner =
    terms.find((term) => typeof term !== "number") ??
    fail("invalid-program", "A number needs a scalar beside it to take its dtype from.");
  return terms.map((term) => (typeof term === "number" ? constant(term, partner.dtype) : term));
}

function arithmetic(opcode: Opcode, ...terms: readonly Term[]): Scalar {
  const operands = scalarsOf(terms);
  return compute(opcode, operands[0].dtype, operands);
}

export const add = (left: Term, right: Term): Scalar => arithmetic("add", left, right);
export const sub = (left: Term, right: Term): Scalar => arithmetic("sub", left, right);
export const mul = (left: Term, right: Term): Scalar => arithmetic("mul", left, right);
export const div = (left: Term, right: Term): Scalar => arithmetic("div", left, right);
export const min = (left: Term, right: Term): Scalar => arithmetic("min", left, right);
export const max = (left: Term, right: Term): Scalar => arithmetic("max", left, right);
export const neg = (x: Scalar): Scalar => arithmetic("neg", x);
export const mulAdd = (a: Term, b: Term, c: Term): Scalar => arithmetic("mulAdd", a, b, c);
export const sqrt = (x: Scalar): Scalar => arithmetic("sqrt", x);
export const floor = (x: Scalar): Scalar => arithmetic("floor", x);
export const ceil = (x: Scalar): Scalar => arithmetic("ceil", x);
export const trunc = (x: Scalar): Scalar => arithmetic("trunc", x);
export const nearest = (x: Scalar): Scalar => arithmetic("nearest", x);
export const copySign = (size: Term, sign: Term): Scalar => arithmetic("copySign", size, sign);
export const powerOfTwo = (k: Scalar): Scalar => arithmetic("powerOfTwo", k);
export const exponent = (x: Scalar): Scalar => arithmetic("exponent", x);
export const mantissa = (x: Scalar): Scalar => arithmetic("mantissa", x);
export const and = (left: Term, right: Term): Scalar => arithmetic("and", left, right);
export const or = (left: Term, right: Term): Scalar => arithmetic("or", left, right);
export const xor = (left: Term, right: Term): Scalar => arithmetic("xor", left, right);
export const not = (x: Scalar): Scalar => arithmetic("not", x);
export const shiftLeft = (x: Term, count: Term): Scalar => arithmetic("shiftLeft", x, count);
export const shiftRight = (x: Term, count: Term): Scalar => arithmetic("shiftRight", x, count);

export const eq = (left: Term, right: Term): Scalar =>
  compute("eq", "bool", scalarsOf([left, right]));
export const ne = (left: Term, right: Term): Scalar =>
  compute("ne", "bool", scalarsOf([left, right]));
export const lt = (left: Term, right: Term): Scalar =>
  compute("lt", "bool", scalarsOf([left, right]));
export const le = (left: Term, right: Term): Scalar =>
  compute("le", "bool", scalarsOf([left, right]));
export const gt = (left: Term, right: Term): Scalar => lt(right, left);
export const ge = (left: Term, right: Term): Scalar => le(right, left);
export const isNan = (x: Scalar): Scalar => compute("isNan", "bool", [x]);
export const bitcast = (x: Scalar, dtype: DType): Scalar => compute("bitcast", dtype, [x]);

/** Looks through a negation, so that f(x) and f(−x) share whatever they compute from |x|. */
export function abs(x: Scalar): Scalar {
  const isNegation = x.kind === "computation" && x.opcode === "neg";
  return arithmetic("abs", isNegation ? x.operands[0] : x);
}

export function select(condition: Scalar, onTrue: Term, onFalse: Term): Scalar {
  const values = scalarsOf([onTrue, onFalse]);
  return compute("select", values[0].dtype, [condition, ...values]);
}

/** `select` for a costly value that is seldom wanted. It must be harmless where it is not. */
export function rarely(condition: Scalar, seldom: Scalar, usual: Scalar): Scalar {
  return compute("rarely", usual.dtype, [condition, seldom, usual]);
}

/** `formula(...operands)`, which all have its dtype. It keeps code short, but is not vectorised. */
export function call(
  name: string,
  formula: Call["formula"],
  ...operands: readonly Scalar[]
): Scalar {
  const { dtype } = operands[0];
  return { kind: "call", dtype, name: `${name}_${dtype}`, formula, operands };
}

/** The body of a call's function, whose parameters are its first locals. */
export function bodyOf({ formula, operands }: Call): Scalar {
  return formula(...operands.map(({ dtype }, id): Scalar => ({ kind: "local", dtype, id })));
}

/** The lesser of `x` and `bound`, or `x` if it is NaN. Cheaper than `min` on SIMD hardware. */
export const atMost = (x: Scalar, bound: Term): Scalar => select(lt(bound, x), bound, x);
export const atLeast = (x: Scalar, bound: Term): Scalar => select(lt(x, bound), bound, x);

export function convert(x: Scalar, dtype: DType): Scalar {
  if (x.dtype === dtype) return x;
  if (x.dtype === "bool") return select(x, constant(1, dtype), 0);
  return dtype === "bool" ? ne(x, 0) : compute("convert", dtype, [x]);
}
