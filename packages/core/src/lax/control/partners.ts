import { fail } from "../../errors.ts";
import { buildProgram } from "../../ir/builder.ts";
import { sameShape } from "../../ir/shape.ts";
import {
  castNumber,
  type ElementType,
  isFloat,
  showType,
  type TensorType,
  typesOf,
} from "../../ir/types.ts";
import { knownElements } from "../../ops/known.ts";
import { type Closure, stage, type Value } from "../../runtime/trace.ts";

/** One side of a meeting of types. Its elements are given if they are known. */
export interface Partner {
  readonly type: TensorType;
  readonly elements?: Iterable<number>;
}

export function partnerOf(value: Value): Partner {
  return { type: value.type, elements: knownElements(value) };
}

export function resultPartners({ program, captured }: Closure): Partner[] {
  const values = new Map(captured.map((value, at) => [program.inputs[at], value]));
  return program.outputs.map((atom) => {
    const value = atom.kind === "literal" ? atom : values.get(atom);
    return value === undefined ? { type: atom.type } : partnerOf(value);
  });
}

/** The type in which values meet, if any. A weak one yields, unless it might lose a fraction. */
export function meet(partners: readonly Partner[]): TensorType | undefined {
  const { type } = partners.find((partner) => partner.type.element !== "weak") ?? partners[0];
  const yields = (partner: Partner) =>
    sameShape(partner.type.shape, type.shape) &&
    (partner.type.element === type.element ||
      (partner.type.element === "weak" && holds(type.element, partner.elements)));
  return partners.every(yields) ? type : undefined;
}

function holds(element: ElementType, elements?: Iterable<number>): boolean {
  if (isFloat(element)) return true;
  return (
    elements !== undefined && [...elements].every((each) => castNumber(each, element) === each)
  );
}

export function failToMeet(message: string, partners: readonly Partner[]): never {
  const differInShape = partners.some(({ type }) => !sameShape(type.shape, partners[0].type.shape));
  const types = partners.map(({ type }) => showType(type)).join(" and ");
  return differInShape
    ? fail("shape-mismatch", `${message} ${types}. They must have one shape.`)
    : fail("dtype-mismatch", `${message} ${types}. Give them one dtype, with astype.`);
}

/** The value with this element type, without running anything if it has it already. */
export function convertValue(value: Value, element: ElementType): Value {
  if (value.type.element === element) return value;
  return stage([value], (builder, [atom]) => [builder.convert(atom, element)])[0];
}

/** The closure with its first results converted to these types. */
export function convertResults(closure: Closure, types: readonly TensorType[]): Closure {
  const { program, captured } = closure;
  if (types.every(({ element }, at) => element === program.outputs[at].type.element))
    return closure;
  const converted = buildProgram(typesOf(program.inputs), (builder, inputs) =>
    builder
      .inline(program, inputs)
      .map((result, at) => builder.convert(result, (types[at] ?? result.type).element)),
  );
  return { program: converted, captured };
}
