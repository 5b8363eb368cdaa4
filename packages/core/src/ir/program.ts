import type { ErrorCode } from "../errors.ts";
import type { FunctionName } from "./elementwise.ts";
import type { LinalgParameters } from "./linalg.ts";
import type { SeriesParameters } from "./series.ts";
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

/** One step of a program: `outputs = operation(inputs)`. */
export interface Equation {
  readonly operation: Operation;
  readonly inputs: readonly Atom[];
  readonly outputs: readonly Variable[];
  /** The line of the user's code that it comes from. Recorded only while hunting a NaN. */
  readonly site?: string;
}

/** An operand. */
export type Atom = Variable | Literal;

/** An input of a program, or an output of one of its equations. */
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
  /** The derivative of this order of the digamma function. */
  polygamma: { readonly order: number };
}

/** Along each of `axes`, element `k` of window `i` is at `i · step + k · dilation`. */
export interface Windowing {
  readonly axes: Axes;
  readonly sizes: readonly number[];
  readonly steps: readonly number[];
  readonly dilations: readonly number[];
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
  /** Each of `axes` counts the windows that fit, and one more axis for each size follows. */
  windows: Windowing;
  /** The transpose of `windows`: zeros of this shape, with every window added in its place. */
  overlapAdd: Windowing & { readonly shape: Shape };
}

/**
 * Operations along one axis. Indices are `int32` and have the table's rank; along every other axis
 * the table has their extent, or extent 1 and is shared.
 */
interface IndexingParameters {
  /** Operands: a table and indices, which are clamped into it. The result has their shape. */
  gather: { readonly axis: number };
  /**
   * Operands: a table, indices, and updates of their shape. An index outside the table is dropped.
   * Of several that `set` one element, the last in row-major order wins.
   */
  scatter: { readonly axis: number; readonly mode: "set" | "add" };
  /** The `int32` indices that sort in ascending order. Ties keep their order, and NaN is last. */
  argsort: { readonly axis: number };
  cumsum: { readonly axis: number; readonly reverse: boolean };
}

/** Operations that hold programs, or that order and guard the work around them. */
interface ControlParameters {
  /**
   * Operands: constants, carries, and sequences to walk along their first axes. The body takes one
   * element of each sequence, and gives new carries and then the elements of new sequences.
   */
  scan: {
    readonly body: Program;
    readonly length: number;
    readonly reverse: boolean;
    readonly constants: number;
    readonly carries: number;
  };
  /** Both programs take all the operands: constants, then carries. Passing `maxSteps` fails. */
  while: {
    readonly condition: Program;
    readonly body: Program;
    readonly constants: number;
    readonly maxSteps?: number;
  };
  /** Operands: an `int32` that is clamped to name a branch, then the branch's arguments. */
  switch: { readonly branches: readonly Program[] };
  /** Operands: a boolean scalar, and the result. The call fails unless the boolean holds. */
  assert: { readonly code: ErrorCode; readonly message: string };
  /** The identity. Nothing computed from it starts earlier, or is shared with earlier work. */
  barrier: unknown;
  /** Calls `body`. Reverse mode runs it again instead of keeping its intermediate values. */
  checkpoint: { readonly body: Program };
  /**
   * Calls `body`. The rule takes the operands and then the tangents of all but the first
   * `captures`, and gives the results and their tangents. It is lazy because it may call itself.
   */
  customJvp: { readonly body: Program; readonly captures: number; readonly rule: () => Program };
  /**
   * A linear map known only by its transpose, which takes the first `residuals` operands and the
   * results' cotangents. Forward mode refuses it if the user's own code called it `directly`.
   */
  customLinear: {
    readonly transpose: Program;
    readonly residuals: number;
    readonly directly: boolean;
  };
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

interface Parameters
  extends ElementwiseParameters,
    LayoutParameters,
    IndexingParameters,
    ControlParameters,
    LinalgParameters,
    SeriesParameters {
  /** The identity matrix that seeds a Jacobian. Unlike the user's zeros, its own are structural. */
  basis: { readonly size: number; readonly element: ElementType };
  /** The `int32` vector 0, 1, …, length − 1. */
  iota: { readonly length: number };
  /** `axes` ascends. Over no elements, the result is the combiner's identity. */
  reduce: { readonly combiner: Combiner; readonly axes: Axes };
  dot: DotLabels;
}

export type Primitive = keyof Parameters;
export type ElementwisePrimitive = keyof ElementwiseParameters;
export type LayoutPrimitive = keyof LayoutParameters;
export type DensePrimitive =
  ElementwisePrimitive | LayoutPrimitive | "basis" | "iota" | "reduce" | "dot";
export type IndexingPrimitive = keyof IndexingParameters;
export type ControlPrimitive = keyof ControlParameters;
export type LinalgPrimitive = keyof LinalgParameters;
export type SeriesPrimitive = keyof SeriesParameters;

/** A primitive with its static parameters. The set of primitives may grow. */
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
