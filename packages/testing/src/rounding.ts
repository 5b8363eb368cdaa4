/**
 * How much of a result is rounding? We run the program again with every inexact value moved by a
 * few units in its last place, and see how far the result moves. That tells cancellation, poor
 * conditioning and a comparison balanced on a knife's edge from a wrong number, with no tolerance
 * to guess.
 */
import {
  type Atom,
  countFlops,
  dtypeOf,
  type ElementType,
  type Equation,
  type HostValue,
  hostValue,
  interpretWith,
  isElementwise,
  isFloat,
  type Operation,
  type Primitive,
  type Program,
  programOf,
  programsOf,
  type Shape,
  sizeOf,
} from "@cotangent/core";
import { scramble } from "./scramble.ts";

/** The accuracy that the library promises for its elementary functions. */
const ULPS = 4;

/** These only move, choose or truncate their operands. */
const EXACT: ReadonlySet<Primitive> = new Set<Primitive>([
  ...(["broadcast", "reshape", "transpose", "slice", "embed", "concatenate", "windows"] as const),
  ...(["select", "gather", "argsort", "maximum", "minimum", "abs", "negative", "sign"] as const),
  ...(["floor", "ceil", "trunc", "round", "remainder"] as const),
  ...(["basis", "stopGradient", "barrier", "assert"] as const),
]);

/** Near their zeros, these are only as accurate as their operands. */
const CANCELLING: ReadonlySet<Primitive> = new Set<Primitive>([
  "logaddexp",
  "lgamma",
  "polygamma",
  "sinc",
]);

/** On finite operands other than zero, these give zero only by underflow. */
const UNDERFLOWING: ReadonlySet<Primitive> = new Set<Primitive>([
  "convert",
  "multiply",
  "divide",
  "integerPower",
  "power",
  "exp",
  "erfc",
  "sigmoid",
  "sechSquared",
]);

/** These mix all of a matrix, so a small entry is only as accurate as the largest. */
const ROTATING: ReadonlySet<Primitive> = new Set<Primitive>(["qr", "eigh", "svd"]);

/** Chance all but never makes two values equal, so these need help to tip that way. */
const TYING: ReadonlySet<Primitive> = new Set<Primitive>(["equal", "notEqual"]);

/** How far two numbers are apart. A NaN is at no distance from another, and infinitely far from the rest. */
export function distance(first: number, second: number): number {
  if (first === second || Object.is(first, second)) return 0;
  const gap = Math.abs(first - second);
  return Number.isNaN(gap) ? Infinity : gap;
}

/** The program's results under one of the ways, numbered by `seed`, that it could have rounded. */
export function roundDifferently(
  program: Program,
  inputs: readonly HostValue[],
  seed: number,
): HostValue[] {
  let count = 0;
  const unfold = (atoms: readonly Atom[], values: readonly HostValue[]) =>
    values.map((value, at) => jitterIfNarrowed(atoms[at], value, seed));
  const rounded = new WeakSet<HostValue>();
  const run = interpretWith((equation, given, evaluate) => {
    const { operation } = equation;
    const operands = unfold(equation.inputs, given);
    const isRough = given.some((value) => rounded.has(value));
    if (isRough && TYING.has(operation.primitive)) return evaluate(closeGaps(operands));
    const results = isExact(operation)
      ? evaluate(operands)
      : evaluateRoughly(equation, operands, evaluate, seed * 0x10001 + count++);
    if (isRough || !isExact(operation)) for (const result of results) rounded.add(result);
    return results;
  });
  return unfold(program.outputs, run(program, inputs));
}

/** A constant folded through float32 has no equation left, but its digits end where a float32's do. */
function jitterIfNarrowed(atom: Atom, value: HostValue, salt: number): HostValue {
  if (
    atom.kind !== "literal" ||
    dtypeOf(atom.type.element) !== "float64" ||
    Number.isInteger(atom.value)
  )
    return value;
  const isShort = Number.isInteger(
    atom.value * 2 ** (12 - Math.floor(Math.log2(Math.abs(atom.value)))),
  );
  if (isShort || Math.fround(atom.value) !== atom.value) return value;
  return jitter(value, (each) => 2 ** 29 * scrambleFloat(salt, each));
}

function evaluateRoughly(
  equation: Equation,
  operands: readonly HostValue[],
  evaluate: (operands: readonly HostValue[]) => HostValue[],
  salt: number,
): HostValue[] {
  const { operation } = equation;
  const growth = Math.sqrt(termsPerResult(equation));
  // Equal values stay equal, as they do on any backend, so that ties stay ties.
  const byValue = (value: HostValue) => jitter(value, (each) => growth * scrambleFloat(salt, each));
  if (isElementwise(operation)) {
    const given = CANCELLING.has(operation.primitive) ? operands.map(byValue) : operands;
    return evaluate(given).map((result) => liftUnderflow(operation, operands, byValue(result)));
  }
  // A sum rounds at each term, so its error follows the terms' sizes and not the total's.
  const results = evaluate(
    operands.map((operand, at) =>
      jitter(operand, (_, index) => growth * scramble(salt, index, at)),
    ),
  );
  if (!ROTATING.has(operation.primitive)) return results.map(byValue);
  return results.map((result) => blur(result, operands[0].type.shape, salt));
}

/** Makes a tie of each pair of elements that one rounding could have parted. */
function closeGaps([first, second]: readonly HostValue[]): HostValue[] {
  if (!isFloat(first.type.element)) return [first, second];
  const size = roundingOf(first);
  const data = second.data.map((value, index) => {
    const other = first.data[index];
    return Math.abs(other / value - 1) <= size ? other : value;
  });
  return [first, { ...second, data }];
}

/** What underflowed to zero might have been the least number above it, and be scaled up later. */
function liftUnderflow(
  operation: Operation,
  operands: readonly HostValue[],
  result: HostValue,
): HostValue {
  if (result.type.element !== "float32" || !UNDERFLOWING.has(operation.primitive)) return result;
  const isOrdinary = (index: number) =>
    operands.every(({ data }) => data[index] !== 0 && Number.isFinite(data[index]));
  return {
    ...result,
    data: result.data.map((value, index) => (value === 0 && isOrdinary(index) ? 2 ** -149 : value)),
  };
}

function isExact(operation: Operation): boolean {
  if (operation.primitive === "reduce") return operation.combiner.endsWith("imum");
  if (operation.primitive === "convert") return operation.element !== "float32";
  if (operation.primitive === "scatter") return operation.mode === "set";
  return EXACT.has(operation.primitive) || programsOf(operation).length > 0;
}

function termsPerResult(equation: Equation): number {
  const { operation, inputs, outputs } = equation;
  if (operation.primitive === "cumsum") return inputs[0].type.shape[operation.axis];
  const largest = Math.max(...inputs.map(({ type }) => sizeOf(type.shape)));
  const work = Math.max(countFlops(programOf([], [equation], [])) / 2, largest);
  return Math.max(work / Math.max(sizeOf(outputs[0].type.shape), 1), 1);
}

function jitter(value: HostValue, amount: (element: number, index: number) => number): HostValue {
  if (!isFloat(value.type.element)) return value;
  const isSingle = value.type.element === "float32";
  const size = roundingOf(value);
  const result = hostValue(value.type);
  for (let index = 0; index < value.data.length; index++) {
    const element = value.data[index];
    const move = amount(element, index);
    // A GPU may flush a subnormal number to zero.
    const flushes = isSingle && move > 0 && Math.abs(element) < smallestNormal("float32");
    result.data[index] = element * (flushes ? 0 : 1 + size * move);
  }
  return result;
}

/** Moves the factors of each matrix in a batch by a share of their own largest entry. */
function blur(value: HostValue, matrices: Shape, salt: number): HostValue {
  const length = value.data.length / sizeOf(matrices.slice(0, -2));
  // Every entry sums over a column, and rounds as any such sum does.
  const share = roundingOf(value) * Math.sqrt(matrices[matrices.length - 2]);
  const result = hostValue(value.type);
  for (let start = 0; start < value.data.length; start += length) {
    const own = Array.from(value.data.subarray(start, start + length));
    const largest = own.reduce((most, each) => Math.max(most, Math.abs(each) || 0), 0);
    result.data.set(
      own.map((each, at) => each + largest * share * scramble(salt, start + at)),
      start,
    );
  }
  return result;
}

/** Below this a float has lost digits, and its rounding is no longer relative. */
export function smallestNormal(element: ElementType): number {
  return element === "float32" ? 2 ** -126 : 2 ** -1022;
}

function roundingOf({ type }: HostValue): number {
  return ULPS * (type.element === "float32" ? 2 ** -24 : 2 ** -53);
}

const float = new Float64Array(1);
const words = new Int32Array(float.buffer);

function scrambleFloat(salt: number, value: number): number {
  float[0] = value;
  return scramble(salt, words[0], words[1]);
}
