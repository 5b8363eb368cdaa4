import {
  type Atom,
  type Builder,
  buildProgram,
  type Closure,
  divide,
  identityOfValue,
  literal,
  type Program,
  readValue,
  sameType,
  typesOf,
  type Value,
} from "@cotangent/core";

/** The program, taking exactly these operands in place of what it captured. */
export function closeOver(
  name: string,
  { program, captured }: Closure,
  operands: readonly Value[],
): Program {
  return buildProgram(
    typesOf([...operands, ...program.inputs.slice(captured.length)]),
    (builder, inputs) => {
      const [given, rest] = divide<Atom>(inputs, operands.length);
      const found = captured.map(
        (value) =>
          given[operands.findIndex((each) => isSame(each, value))] ??
          spellOut(name, builder, value),
      );
      return builder.inline(program, [...found, ...rest]);
    },
  );
}

/** A constant that a function makes is a new one at each trace, with the same elements. */
export function isSame(first: Value, second: Value): boolean {
  if (identityOfValue(first) === identityOfValue(second)) return true;
  if (first.kind !== "host" || second.kind !== "host" || !sameType(first.type, second.type))
    return false;
  return first.data.every((element, at) => Object.is(element, second.data[at]));
}

function spellOut(name: string, builder: Builder, value: Value): Atom {
  const { type, data } = readValue(name, value);
  const elements = Array.from(data, (element) => literal(element, { ...type, shape: [1] }));
  return elements.length === 0
    ? literal(0, type)
    : builder.reshape(builder.concatenate(elements, 0), type.shape);
}
