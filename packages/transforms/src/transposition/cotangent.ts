import {
  type Atom,
  type Builder,
  fail,
  literal,
  type Operation,
  type Program,
  type TensorType,
} from "@cotangent/core";
import { isPresent } from "../lifting.ts";
import { accumulate } from "../simplify/accumulate.ts";

/**
 * A cotangent that has come back through a `select` counts only where its mask holds. Elsewhere it
 * may pick up NaN from a branch that was not chosen, so the mask travels with it, and is applied
 * where elements next mix.
 */
export interface Cotangent {
  readonly value: Atom;
  readonly mask?: Atom | undefined;
  /** Whether the value is known to be zero already, wherever the mask does not hold. */
  readonly isSettled?: boolean | undefined;
}

/** An operand during transposition: either its value is known, or the operation is linear in it. */
export interface Slot {
  readonly type: TensorType;
  readonly known?: Atom | undefined;
}

export interface PullContext {
  readonly builder: Builder;
  /** Emits the transpose of a program that is linear in the inputs that are not known. */
  readonly pull: (
    builder: Builder,
    program: Program,
    inputs: readonly Slot[],
    cotangents: Sparse<Cotangent>,
  ) => Sparse<Cotangent>;
}

/** Zeros are absent. */
export type Sparse<Entry> = readonly (Entry | undefined)[];

/** What a rule gets after its operation. It gives one entry for each operand. */
export type Pulling = [
  context: PullContext,
  operands: readonly Slot[],
  cotangents: Sparse<Cotangent>,
];

export function settle(builder: Builder, { value, mask, isSettled }: Cotangent): Atom {
  return mask === undefined || isSettled ? value : builder.select(mask, value, 0);
}

export function settleAll(builder: Builder, cotangents: Sparse<Cotangent>): Sparse<Atom> {
  return cotangents.map((each) => each && settle(builder, each));
}

/** A cotangent in the one form that every step of a loop, or every branch, can give. */
export function spellOut(
  builder: Builder,
  cotangent: Cotangent | undefined,
  type: TensorType,
  hasMask: boolean,
): Cotangent {
  const value = orZero(cotangent && settle(builder, cotangent), type);
  if (!hasMask) return { value };
  const mask = cotangent?.mask ?? literal(cotangent ? 1 : 0, { ...type, element: "bool" });
  return { value, mask, isSettled: true };
}

/** The values and masks, as the operands of a loop or a branch. */
export function packCotangents(cotangents: Sparse<Cotangent>): Atom[] {
  return cotangents.flatMap((each) => [each?.value, each?.mask]).filter(isPresent);
}

/** Cotangents like these, made of the atoms that stand for their packed form. */
export function unpackCotangents(
  like: Sparse<Cotangent>,
  atoms: readonly Atom[],
): Sparse<Cotangent> {
  let next = 0;
  return like.map(
    (each) => each && { ...each, value: atoms[next++], mask: each.mask && atoms[next++] },
  );
}

export function addCotangents(builder: Builder, first: Cotangent, second: Cotangent): Cotangent {
  if (first.mask === second.mask) {
    const isSettled = first.isSettled && second.isSettled;
    return { value: accumulate(builder, first.value, second.value), mask: first.mask, isSettled };
  }
  const value = accumulate(builder, settle(builder, first), settle(builder, second));
  const mask = first.mask && second.mask && builder.apply("or", first.mask, second.mask);
  return { value, mask, isSettled: true };
}

export function isLinear({ known }: Slot): boolean {
  return known === undefined;
}

export function orZero(cotangent: Atom | undefined, type: TensorType): Atom {
  return cotangent ?? literal(0, type);
}

/** The rule of an operation that mixes elements, so that masks end at it. */
export function unmasked<Own extends Operation>(
  rule: (
    operation: Own,
    context: PullContext,
    operands: readonly Slot[],
    cotangents: Sparse<Atom>,
  ) => Sparse<Atom>,
): (operation: Own, ...rest: Pulling) => Sparse<Cotangent> {
  return (operation, context, operands, cotangents) => {
    const settled = settleAll(context.builder, cotangents);
    return rule(operation, context, operands, settled).map((value) => value && { value });
  };
}

export function nonlinear({ primitive }: Operation): never {
  return fail(
    "not-linear",
    `"${primitive}" is applied to a value that it is not linear in, so it cannot be transposed. A ` +
      "function given to linearTranspose must be linear, as must a customJvp rule in its tangents.",
  );
}

/** The position of the one linear operand of a bilinear operation, and the value of the other. */
export function linearSide(
  operation: Operation,
  [first, second]: readonly Slot[],
): [side: 0 | 1, other: Atom] {
  return [first.known ? 1 : 0, first.known ?? second.known ?? nonlinear(operation)];
}
