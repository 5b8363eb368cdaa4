import type { Builder } from "../ir/builder.ts";
import { type Atom, type Literal, literal } from "../ir/program.ts";
import { showType, type TensorType } from "../ir/types.ts";
import { stage, type Value } from "../runtime/trace.ts";

/** One call of a public function: where its equations go, and what its errors call it. */
export interface Scope {
  readonly name: string;
  readonly builder: Builder;
}

/** The equations of a public function, given one atom for each of its operands. */
export type Body<Result = Atom> = (scope: Scope, operands: readonly Atom[]) => Result;

/** A JavaScript number written as an operand. Unlike a weak tensor, it yields to integers too. */
export interface BareNumber extends Literal {
  readonly bare: true;
}

const WEAK_SCALAR: TensorType = { shape: [], element: "weak" };

export function bareNumber(value: number): BareNumber {
  return { kind: "literal", value, type: WEAK_SCALAR, bare: true };
}

export function isBare(operand: Atom | Value): operand is BareNumber {
  return "bare" in operand;
}

export function toAtom(operand: Atom | number): Atom {
  return typeof operand === "number" ? bareNumber(operand) : operand;
}

/** Records `body` if an operand is traced, and otherwise runs it now as one program. */
export function perform(
  name: string,
  operands: readonly Value[],
  body: Body<readonly Atom[]>,
): Value[] {
  return stage(operands, (builder, atoms) =>
    body({ name, builder }, atoms).map((atom) =>
      isBare(atom) ? literal(atom.value, atom.type) : atom,
    ),
  );
}

/** The operands' types for a message, such as `float32[2] and int32[3]`. */
export function showOperands(operands: readonly { readonly type: TensorType }[]): string {
  const types = operands.map(({ type }) => showType(type));
  if (types.length > 6) return `${types.slice(0, 6).join(", ")} and ${types.length - 6} more`;
  return types.length < 2 ? types.join("") : `${types.slice(0, -1).join(", ")} and ${types.at(-1)}`;
}
