import {
  type Atom,
  type Builder,
  isFloat,
  literal,
  type Operation,
  type Program,
} from "@cotangent/core";
import type { Lift, Marked, Marks } from "../lifting.ts";

/** A value and its tangent. A tangent that is known to be zero is absent. */
export interface Dual {
  readonly primal: Atom;
  readonly tangent?: Atom | undefined;
}

/** A program on duals, each marked value being followed at once by its tangent. */
export interface DualProgram extends Marked {
  readonly program: Program;
}

export interface JvpContext {
  readonly builder: Builder;
  /** Emits a program's equations and their derivatives. */
  readonly push: (program: Program, inputs: readonly Dual[]) => Dual[];
  readonly lift: Lift<DualProgram>;
}

/** What a jvp rule gets after its operation. At least one operand has a tangent. */
export type Differentiation = [context: JvpContext, inputs: readonly Dual[]];

export function primalsOf(duals: readonly Dual[]): Atom[] {
  return duals.map(({ primal }) => primal);
}

export function marksOf(duals: readonly Dual[]): boolean[] {
  return duals.map(({ tangent }) => tangent !== undefined);
}

/** The tangent, with a zero spelled out. */
export function tangentOf({ primal, tangent }: Dual): Atom {
  return tangent ?? literal(0, primal.type);
}

/** Only floats vary, and a literal zero is as good as none. */
export function dual(primal: Atom, tangent?: Atom): Dual {
  const isZero = tangent?.kind === "literal" && tangent.value === 0;
  return isZero || !isFloat(primal.type.element) ? { primal } : { primal, tangent };
}

export function interleave(duals: readonly Dual[], marks: Marks): Atom[] {
  return duals.flatMap((each, at) => (marks[at] ? [each.primal, tangentOf(each)] : [each.primal]));
}

export function pairUp(atoms: readonly Atom[], marks: Marks): Dual[] {
  let next = 0;
  return marks.map((mark) => ({
    primal: atoms[next++],
    tangent: mark ? atoms[next++] : undefined,
  }));
}

export function sumPresent(
  builder: Builder,
  terms: readonly (Atom | undefined)[],
): Atom | undefined {
  return terms.reduce((total, term) =>
    total && term ? builder.add(total, term) : (total ?? term),
  );
}

/** The rule of an operation that is linear in all its floats, and takes the rest as they are. */
export function linear(operation: Operation, ...[{ builder }, inputs]: Differentiation): Dual[] {
  const tangents = inputs.map((each) =>
    isFloat(each.primal.type.element) ? tangentOf(each) : each.primal,
  );
  return [
    dual(builder.emit(operation, primalsOf(inputs))[0], builder.emit(operation, tangents)[0]),
  ];
}

/** The product rule, for an operation that is linear in each of its first two operands. */
export function bilinear(
  operation: Operation,
  ...[{ builder }, [x, y, ...fixed]]: Differentiation
): Dual[] {
  const times = (first: Atom, second: Atom) =>
    builder.single(operation, first, second, ...primalsOf(fixed));
  const primal = times(x.primal, y.primal);
  const terms = [x.tangent && times(x.tangent, y.primal), y.tangent && times(x.primal, y.tangent)];
  return [dual(primal, sumPresent(builder, terms))];
}

/** The rule of an operation whose results do not vary smoothly with its operands. */
export function constant(operation: Operation, ...[{ builder }, inputs]: Differentiation): Dual[] {
  return builder.emit(operation, primalsOf(inputs)).map((primal) => ({ primal }));
}
