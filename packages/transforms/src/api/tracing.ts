import {
  type Callable,
  checkFunction,
  checkOptions,
  checkPair,
  childrenOf,
  countLeaves,
  fail,
  flattenValues,
  isFloat,
  pathsOf,
  rebuild,
  recordTree,
  type Structure,
  showType,
  tensorTree,
  typesOf,
  type Value,
} from "@cotangent/core";
import type { Problem } from "../differentiate.ts";
import { prune } from "../prune.ts";

export interface ArgnumsOption {
  /** Which argument to differentiate by, or a list of them. The default is the first. */
  readonly argnums?: number | readonly number[];
}

export interface DerivativeOptions extends ArgnumsOption {
  /** Whether the function returns `[result, aux]`, of which `aux` is only passed on. */
  readonly hasAux?: boolean;
}

/** One call of a user's function, recorded for differentiating. */
export interface Traced extends Problem {
  /** The program's inputs: what the function captured, and then the parameters. */
  readonly inputs: readonly Value[];
  readonly parameterStructure: Structure;
  readonly resultStructure: Structure;
  readonly auxStructure: Structure;
}

/** Records `f` as a function of one tree. */
export function traceAt(
  name: string,
  f: (parameters: unknown) => unknown,
  parameters: unknown,
  hasAux = false,
): Traced {
  const { values, structure } = flattenValues(name, parameters);
  const body = (inputs: readonly Value[]) => {
    const result = f(rebuild(structure, inputs));
    return hasAux ? checkPair(name, "[result, aux], as hasAux is set", result) : [result, null];
  };
  const recording = recordTree(name, typesOf(values), body, values);
  const [resultStructure, auxStructure] = childrenOf(recording.structure);
  return {
    name,
    program: prune(recording.program),
    parameters: values.length,
    results: countLeaves(resultStructure),
    inputs: [...recording.captured, ...values],
    parameterStructure: structure,
    resultStructure,
    auxStructure,
  };
}

/** Checks a transform's arguments now, and gives the function that records each call. */
export function tracer(
  name: string,
  f: unknown,
  options: DerivativeOptions | undefined,
  names: readonly (keyof DerivativeOptions)[] = ["argnums", "hasAux"],
): (args: readonly unknown[]) => Traced {
  const callable = checkFunction(name, f);
  checkOptions(name, options, names);
  return (args) => traceByArgnums(name, callable, args, options);
}

/** Records `f` as a function of the arguments that `argnums` names, which must be floats. */
function traceByArgnums(
  name: string,
  f: Callable,
  args: readonly unknown[],
  { argnums = 0, hasAux }: DerivativeOptions = {},
): Traced {
  const positions = checkArgnums(name, "argnums", argnums, args.length);
  const tensors = args.map((argument) => tensorTree(name, argument));
  for (const position of positions) checkFloats(name, `argument ${position}`, tensors[position]);
  const isList = typeof argnums !== "number";
  const chosen = positions.map((position) => tensors[position]);
  const partial = (parameters: unknown) => {
    const given = isList ? (parameters as unknown[]) : [parameters];
    return f(
      ...tensors.map((fixed, at) =>
        positions.includes(at) ? given[positions.indexOf(at)] : fixed,
      ),
    );
  };
  return traceAt(name, partial, isList ? chosen : chosen[0], hasAux);
}

/** Positions among `count` arguments. Negative ones count from the end. */
export function checkArgnums(
  name: string,
  option: string,
  argnums: number | readonly number[],
  count: number,
): number[] {
  const positions = [argnums].flat().map((position) => {
    if (Number.isInteger(position) && position >= -count && position < count)
      return (position + count) % count;
    return fail(
      "invalid-argument",
      `${name}: ${option} names argument ${JSON.stringify(position)}, but the call has ${count} argument${count === 1 ? "" : "s"}.`,
    );
  });
  if (new Set(positions).size === positions.length) return positions;
  return fail(
    "invalid-argument",
    `${name}: ${option} names an argument twice: [${String(argnums)}].`,
  );
}

export function checkFloats(name: string, subject: string, tree: unknown): void {
  const { values, structure } = flattenValues(name, tree);
  const odd = values.findIndex(({ type }) => !isFloat(type.element));
  if (odd < 0) return;
  fail(
    "not-differentiable",
    `${name}: ${pathsOf(structure, subject)[odd]} is ${showType(values[odd].type)}, and only floats ` +
      'can be differentiated by. Convert it with astype("float64"), or differentiate by another argument.',
  );
}

export function checkList(name: string, role: string, list: unknown): readonly unknown[] {
  if (Array.isArray(list)) return list;
  return fail(
    "invalid-argument",
    `${name}: the ${role} must be an array with one entry for each argument, such as [x].`,
  );
}

/** The result and the aux among a transformed program's outputs, and the values after them. */
export function unpack(
  traced: Traced,
  outputs: readonly Value[],
): { result: unknown; aux: unknown; rest: readonly Value[] } {
  return {
    result: rebuild(traced.resultStructure, outputs.slice(0, traced.results)),
    aux: rebuild(traced.auxStructure, outputs.slice(traced.results, traced.program.outputs.length)),
    rest: outputs.slice(traced.program.outputs.length),
  };
}
