import {
  type Atom,
  buildProgram,
  type ElementType,
  type HostValue,
  hostValue,
  literal,
  mapPrograms,
  type Operation,
  type Program,
  type TensorType,
  walk,
} from "@cotangent/core";

/** The same computation with one float type in place of another. */
export interface Retyping {
  readonly from: ElementType;
  readonly to: ElementType;
}

export const WIDEN: Retyping = { from: "float32", to: "float64" };
/** What a device without doubles does. */
export const NARROW: Retyping = { from: "weak", to: "float32" };

/** The result is for running only: custom derivative rules inside it keep their old types. */
export function retypeProgram(program: Program, retyping: Retyping): Program {
  const types = program.inputs.map(({ type }) => retype(type, retyping));
  return buildProgram(types, (builder, inputs) =>
    walk<Atom>(program, inputs, {
      literal: ({ value, type }) => literal(value, retype(type, retyping)),
      equation: ({ operation }, operands) =>
        builder.emit(retypeOperation(operation, retyping), operands),
    }),
  );
}

export function retypeValue(value: HostValue, retyping: Retyping): HostValue {
  if (value.type.element !== retyping.from) return value;
  const result = hostValue(retype(value.type, retyping));
  result.data.set(value.data);
  return result;
}

function retype(type: TensorType, { from, to }: Retyping): TensorType {
  return type.element === from ? { shape: type.shape, element: to } : type;
}

function retypeOperation(operation: Operation, retyping: Retyping): Operation {
  return "element" in operation && operation.element === retyping.from
    ? { ...operation, element: retyping.to }
    : mapPrograms(operation, (inner) => retypeProgram(inner, retyping));
}
