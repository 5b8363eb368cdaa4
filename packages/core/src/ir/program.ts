import type { FunctionName } from "./elementwise.ts";
import type { Axes, Shape } from "./shape.ts";
import { castNumber, type ElementType, type TensorType } from "./types.ts";

/**
 * A typed, first-order function in single-assignment form. It is closed: whatever the traced
 * function captured is among its inputs. `String(program)` prints it.
 */
export interface Program {
  readonly inputs: readonly Variable[];
  readonly equations: readonly Equation[];
  readonly outputs: readonly Atom[];
}

export interface Equation {
  readonly operation: Operation;
  readonly inputs: readonly Atom[];
  readonly outputs: readonly Variable[];
}

export type Atom = Variable | Literal;

export interface Variable {
  readonly kind: "variable";
  readonly id: number;
  readonly type: TensorType;
}

/** A tensor of any shape whose elements all equal `value`. Booleans are 0 and 1. */
export interface Literal {
  readonly kind: "literal";
  readonly value: number;
  readonly type: TensorType;
}

/** On booleans, `maximum` is "any" and `minimum` is "all". */
export type Combiner = "add" | "multiply" | "maximum" | "minimum";

/** Along each axis, the positions `start + step · i`. Steps may be negative. */
export interface Region {
  readonly starts: readonly number[];
  readonly steps: readonly number[];
}

/** Operands have one shape, and each result element depends only on those at its position. */
interface ElementwiseParameters extends Record<FunctionName, unknown> {
  /** Operands: a boolean condition, the value where it holds, the value where it does not. */
  select: unknown;
  /** Floats become integers as in `castNumber`; integers wrap into each other. */
  convert: { readonly element: ElementType };
  /** A negative exponent needs a float operand. */
  integerPower: { readonly exponent: number };
  /** The derivative of this order of sin(πx) / (πx), so that no order divides by zero. */
  sinc: { readonly order: number };
}

/** Linear operations that only move, repeat or drop elements. */
interface LayoutParameters {
  /** Operand axis `i` becomes result axis `axes[i]`, of equal extent; `axes` ascends. */
  broadcast: { readonly shape: Shape; readonly axes: Axes };
  reshape: { readonly shape: Shape };
  /** Result axis `i` is operand axis `permutation[i]`. */
  transpose: { readonly permutation: Axes };
  slice: Region & { readonly shape: Shape };
  /** The transpose of `slice`: zeros of this shape, with the operand written over the region. */
  embed: Region & { readonly shape: Shape };
  concatenate: { readonly axis: number };
}

/**
 * An Einstein sum of two operands, with numbers for labels. No list repeats a label, and each
 * label is in at least two lists; so swapping `output` with an operand gives the transpose.
 */
export interface DotLabels {
  readonly left: readonly number[];
  readonly right: readonly number[];
  readonly output: readonly number[];
}

interface Parameters extends ElementwiseParameters, LayoutParameters {
  /** The `int32` vector 0, 1, …, length − 1. */
  iota: { readonly length: number };
  /** `axes` ascends. Over no elements, the result is the combiner's identity. */
  reduce: { readonly combiner: Combiner; readonly axes: Axes };
  dot: DotLabels;
}

export type Primitive = keyof Parameters;
export type ElementwisePrimitive = keyof ElementwiseParameters;
export type LayoutPrimitive = keyof LayoutParameters;

/** A primitive with its static parameters. */
export type Operation<Name extends Primitive = Primitive> = {
  [Each in Name]: { readonly primitive: Each } & Parameters[Each];
}[Name];

let nextId = 0;

export function variable(type: TensorType): Variable {
  return { kind: "variable", id: nextId++, type };
}

export function literal(value: number, type: TensorType): Literal {
  return { kind: "literal", value: castNumber(value, type.element), type };
}
