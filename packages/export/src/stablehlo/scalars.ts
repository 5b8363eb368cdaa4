import {
  type Gather,
  type Instruction,
  type Leaf,
  type Opcode,
  type Scalar,
  schedule,
} from "@cotangent/compiler";
import { type DType, isFloat, type Shape } from "@cotangent/core";
import type { Named, Writer } from "./writer.ts";

/** Gives the value of a leaf that is no constant, or of a gather at these positions. */
export type Reader = (
  node: Exclude<Leaf, { kind: "constant" }> | Gather,
  operands: readonly Named[],
) => Named;

/** Writes the compiler's formulas for every point of a shape at once. */
export function writeScalars(
  writer: Writer,
  shape: Shape,
  roots: readonly Scalar[],
  read: Reader,
): Named[] {
  const values = new Map<Instruction, Named>();
  const write = (instruction: Instruction): void => {
    const { node, guarded } = instruction;
    guarded.forEach(write);
    const operands = instruction.operands.map((operand) => values.get(operand) as Named);
    if (node.kind === "constant")
      values.set(instruction, writer.filled(node.value, { shape, dtype: node.dtype }));
    else if (node.kind === "computation")
      values.set(instruction, OPCODES[node.opcode](writer, operands, node.dtype));
    else values.set(instruction, read(node, operands));
  };
  const { instructions, results } = schedule(roots);
  instructions.forEach(write);
  return results.map((result) => values.get(result) as Named);
}

type Rule = (writer: Writer, operands: readonly Named[], dtype: DType) => Named;

const as =
  (name: string): Rule =>
  (writer, operands) =>
    writer.apply(name, ...operands);
const comparing =
  (direction: "EQ" | "NE" | "LT" | "LE"): Rule =>
  (writer, [x, y]) =>
    writer.compare(direction, x, y);

const OPCODES: Record<Opcode, Rule> = {
  add: as("add"),
  sub: as("subtract"),
  mul: as("multiply"),
  div: as("divide"),
  neg: (writer, [x]) =>
    isFloat(x.dtype) ? writer.apply("negate", x) : writer.apply("subtract", writer.filled(0, x), x),
  min: as("minimum"),
  max: as("maximum"),
  eq: comparing("EQ"),
  ne: comparing("NE"),
  lt: comparing("LT"),
  le: comparing("LE"),
  mulAdd: (writer, [a, b, c]) => writer.apply("add", writer.apply("multiply", a, b), c),
  abs: as("abs"),
  sqrt: as("sqrt"),
  floor: as("floor"),
  ceil: as("ceil"),
  trunc: (writer, [x]) =>
    writer.apply(
      "select",
      writer.compare("LT", x, 0),
      writer.apply("ceil", x),
      writer.apply("floor", x),
    ),
  nearest: as("round_nearest_even"),
  copySign: (writer, [size, sign]) => {
    const magnitude = writer.apply("abs", size);
    return writer.apply(
      "select",
      writer.compare("LT", highWord(writer, sign), 0),
      writer.apply("negate", magnitude),
      magnitude,
    );
  },
  isNan: (writer, [x]) => writer.compare("NE", x, x),
  powerOfTwo: (writer, [k]) => {
    const { shift, bias } = fieldsOf(k);
    const whole = writer.single("convert", [k], { ...k, dtype: "int32" });
    const biased = writer.apply("add", whole, writer.filled(bias, whole));
    return withHighWord(
      writer,
      writer.filled(0, k),
      writer.apply("shift_left", biased, writer.filled(shift, whole)),
    );
  },
  exponent: (writer, [x]) => {
    const [{ shift, bias }, word] = [fieldsOf(x), highWord(writer, x)];
    const biased = writer.apply("shift_right_logical", word, writer.filled(shift, word));
    return writer.single(
      "convert",
      [writer.apply("subtract", biased, writer.filled(bias, word))],
      x,
    );
  },
  mantissa: (writer, [x]) => {
    const [{ shift, bias }, word] = [fieldsOf(x), highWord(writer, x)];
    const fraction = writer.apply("and", word, writer.filled(2 ** shift - 1, word));
    return withHighWord(
      writer,
      x,
      writer.apply("or", fraction, writer.filled(bias * 2 ** shift, word)),
    );
  },
  and: as("and"),
  or: as("or"),
  xor: as("xor"),
  not: as("not"),
  shiftLeft: as("shift_left"),
  shiftRight: (writer, [x, count]) =>
    writer.apply(x.dtype === "int32" ? "shift_right_arithmetic" : "shift_right_logical", x, count),
  convert: (writer, [x], dtype) =>
    isFloat(x.dtype) && !isFloat(dtype)
      ? saturate(writer, x, dtype)
      : writer.single(isFloat(x.dtype) || isFloat(dtype) ? "convert" : "bitcast_convert", [x], {
          ...x,
          dtype,
        }),
  bitcast: (writer, [x], dtype) => writer.single("bitcast_convert", [x], { ...x, dtype }),
  select: as("select"),
  rarely: as("select"),
};

/** StableHLO leaves open what becomes of a float that the integer type cannot hold. */
function saturate(writer: Writer, x: Named, dtype: DType): Named {
  const type = { ...x, dtype };
  const [least, beyond] = dtype === "int32" ? [-(2 ** 31), 2 ** 31] : [0, 2 ** 32];
  const cases = [
    [writer.compare("LE", x, least), least],
    [writer.compare("LE", writer.filled(beyond, x), x), beyond - 1],
    [writer.compare("NE", x, x), 0],
  ] as const;
  return cases.reduce(
    (others, [applies, value]) =>
      writer.apply("select", applies, writer.filled(value, type), others),
    writer.single("convert", [x], type),
  );
}

/** Where the exponent starts in the word that holds it, and its bias. */
function fieldsOf({ dtype }: Named): { readonly shift: number; readonly bias: number } {
  return dtype === "float32" ? { shift: 23, bias: 127 } : { shift: 20, bias: 1023 };
}

/** A double's two words lie along a new last axis, the low one first. */
function wordsOf(writer: Writer, x: Named): Named {
  return writer.single("bitcast_convert", [x], {
    shape: x.dtype === "float32" ? x.shape : [...x.shape, 2],
    dtype: "int32",
  });
}

function highWord(writer: Writer, x: Named): Named {
  const words = wordsOf(writer, x);
  if (x.dtype === "float32") return words;
  return writer.reshape(
    writer.slice(words, [...x.shape.map(() => 0), 1], [...x.shape, 1]),
    x.shape,
  );
}

function withHighWord(writer: Writer, x: Named, word: Named): Named {
  if (x.dtype === "float32") return writer.single("bitcast_convert", [word], x);
  const words = wordsOf(writer, x);
  const isHigh = writer.compare("EQ", writer.iota(words.shape, x.shape.length), 1);
  const replaced = writer.apply(
    "select",
    isHigh,
    writer.broadcast(word, words.shape, [...x.shape.keys()]),
    words,
  );
  return writer.single("bitcast_convert", [replaced], x);
}
