import {
  type Atom,
  activeTraces,
  type Builder,
  buildProgram,
  type Callable,
  type Closure,
  divide,
  flattenValues,
  identityOfValue,
  joinClosures,
  literal,
  type Program,
  readValue,
  rebuild,
  record,
  recordTree,
  type Structure,
  sameType,
  stageLazily,
  type TensorType,
  typesOf,
  type Value,
  withRevived,
} from "@cotangent/core";

/** What a rule must return: the structure and types of the function's own result. */
export interface Expected {
  readonly structure: Structure;
  readonly types: readonly TensorType[];
}

/** From the arguments and their tangents, to the result's values and then their tangents. */
export type Rule = (args: unknown[], tangents: unknown[], expected: Expected) => readonly Value[];

/** While a rule is being traced: the values from outside that it, or a rule it calls, may use. */
let environment: readonly Value[] | undefined;

/** Whether the caller is itself inside the rule of a custom derivative. */
export function isInsideRule(): boolean {
  return environment !== undefined;
}

/**
 * Calls `f`, and records it with its rule. A rule often calls `f` again, so only the outermost is
 * traced now; the others wait until a higher derivative asks. By then the traces around them have
 * ended, so each takes as operands all that the outermost was seen to close over.
 */
export function callWithRule(
  name: string,
  f: Callable,
  args: readonly unknown[],
  rule: Rule,
): unknown {
  const { values, structure } = flattenValues(name, args);
  const argumentsOf = (inputs: readonly Value[]) => rebuild(structure, inputs) as unknown[];
  if (activeTraces.length === 0) return f(...argumentsOf(values));
  const types = typesOf(values);
  const known = activeTraces.every(({ readable }) => readable) ? values : undefined;
  const body = recordTree(name, types, (inputs) => f(...argumentsOf(inputs)), known);
  const expected = { structure: body.structure, types: typesOf(body.program.outputs) };
  const traceRule = (outside: readonly Value[]) =>
    within(outside, () =>
      record(
        name,
        [...types, ...types],
        (inputs) => rule(argumentsOf(inputs), argumentsOf(inputs.slice(types.length)), expected),
        known,
      ),
    );
  const outside = environment ?? joinClosures([body, traceRule([])]).captured;
  const { programs, captured } = joinClosures(
    isInsideRule() ? [body] : [body, traceRule(outside)],
    outside,
  );
  let traced: Program | undefined = programs[1];
  const lazyRule = () => {
    traced ??= closeOver(
      name,
      withRevived(captured, () => traceRule(captured)),
      captured,
    );
    return traced;
  };
  const operation = {
    primitive: "customJvp",
    body: programs[0],
    captures: captured.length,
    rule: lazyRule,
  } as const;
  return rebuild(
    body.structure,
    stageLazily([...captured, ...values], (builder, atoms) => builder.emit(operation, atoms)),
  );
}

function within<Result>(outside: readonly Value[], body: () => Result): Result {
  const outer = environment;
  environment = outside;
  try {
    return body();
  } finally {
    environment = outer;
  }
}

/** The program, taking exactly these operands in place of what it captured. */
function closeOver(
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

/** A constant that a rule makes is a new one at each trace, with the same elements. */
function isSame(first: Value, second: Value): boolean {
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
