import { fail } from "../errors.ts";
import type { Builder, Operand } from "../ir/builder.ts";
import { declarationOf, type FunctionName } from "../ir/elementwise.ts";
import { type Atom, literal } from "../ir/program.ts";
import { isFloat, isInteger, showType } from "../ir/types.ts";
import { align, broadcastShape, broadcastTo } from "./broadcasting.ts";
import { cast, floatOf, numberOf, promote } from "./promotion.ts";
import { isBare, type Scope, showOperands, toAtom } from "./scope.ts";

/** What NumPy's arithmetic means on booleans, where it means anything. */
const ON_BOOLEANS: Partial<Record<FunctionName, FunctionName>> = { add: "or", multiply: "and" };

const ROUNDING: ReadonlySet<FunctionName> = new Set(["floor", "ceil", "trunc", "round"]);

/** An elementwise primitive with NumPy's promotion and broadcasting. */
export function elementwise(scope: Scope, name: FunctionName, ...operands: Operand[]): Atom {
  const { builder } = scope;
  const atoms = operands.map(toAtom);
  if (ROUNDING.has(name) && !isFloat(atoms[0].type.element)) return atoms[0];
  switch (declarationOf(name).domain) {
    case "any":
      return builder.apply(name, ...align(scope, atoms));
    case "float":
      return builder.apply(name, ...align(scope, atoms, floatOf));
    case "bits":
      return builder.apply(name, ...alignBits(scope, atoms));
    case "integer":
      return builder.apply(name, ...align(scope, alignBits(scope, atoms), numberOf));
    case "number":
      return arithmetic(scope, name, align(scope, atoms));
  }
}

function arithmetic(scope: Scope, name: FunctionName, operands: readonly Atom[]): Atom {
  if (operands[0].type.element !== "bool") return scope.builder.apply(name, ...operands);
  if (name === "abs") return operands[0];
  const logical =
    ON_BOOLEANS[name] ??
    fail(
      "dtype-mismatch",
      `${scope.name}: this is not defined on booleans, and got ${showOperands(operands)}. Use ` +
        "np.logicalXor or np.logicalNot, or convert with astype.",
    );
  return scope.builder.apply(logical, ...operands);
}

/** Where only integers make sense, whole numbers are integers even with no integer partner. */
function alignBits(scope: Scope, atoms: readonly Atom[]): Atom[] {
  const isWhole = (atom: Atom) => isBare(atom) && Number.isInteger(atom.value);
  if (atoms.some((atom) => isFloat(atom.type.element) && !isWhole(atom))) {
    fail(
      "dtype-mismatch",
      `${scope.name}: needs integers or booleans, but got ${showOperands(atoms)}. Convert with ` +
        'astype("int32"), or make the tensor with { dtype: "int32" }.',
    );
  }
  return align(scope, atoms, (common) => (isFloat(common) ? "int32" : common));
}

export function where(scope: Scope, condition: Atom, onTrue: Operand, onFalse: Operand): Atom {
  const shape = broadcastShape(scope, [condition, toAtom(onTrue), toAtom(onFalse)]);
  const [mask, first, second] = [
    cast(scope, condition, "bool"),
    ...promote(scope, [onTrue, onFalse]),
  ].map((atom) => broadcastTo(scope, atom, shape));
  return scope.builder.select(mask, first, second);
}

/** Beyond this, repeated multiplication loses more digits than `power` does. */
const LARGEST_MULTIPLIED_EXPONENT = 64;

export function power(scope: Scope, ...operands: [base: Operand, exponent: Operand]): Atom {
  const { name, builder } = scope;
  const [base, exponent] = align(scope, operands, numberOf);
  const known = exponent.kind === "literal" ? exponent.value : Number.NaN;
  if (isFloat(base.type.element)) {
    return Number.isInteger(known) && Math.abs(known) <= LARGEST_MULTIPLIED_EXPONENT
      ? builder.integerPower(base, known + 0)
      : builder.apply("power", base, exponent);
  }
  if (known < 0) {
    fail(
      "dtype-mismatch",
      `${name}: ${showType(base.type)} to the power ${known} is not an integer. Convert it to a ` +
        "float type with astype.",
    );
  }
  return known >= 0 ? builder.integerPower(base, known) : powerByBits(builder, base, exponent);
}

/** Squares and multiplies. A negative exponent gives the true power, rounded towards zero. */
function powerByBits(builder: Builder, base: Atom, exponent: Atom): Atom {
  let result: Atom = literal(1, base.type);
  let square = base;
  for (let bit = 0; bit < 32; bit++) {
    const digit = builder.apply("and", builder.apply("shiftRight", exponent, bit), 1);
    result = builder.select(builder.apply("equal", digit, 0), result, builder.mul(result, square));
    if (bit < 31) square = builder.mul(square, square);
  }
  const isFraction = builder.apply(
    "and",
    builder.apply("less", exponent, 0),
    builder.apply("notEqual", builder.apply("abs", base), 1),
  );
  return builder.select(isFraction, 0, result);
}

/** The remainder that has the dividend's sign, and where it differs from the one that has not. */
function truncatedRemainder(builder: Builder, dividend: Atom, divisor: Atom): [Atom, Atom] {
  const rest = builder.apply("remainder", dividend, divisor);
  const signsDiffer = builder.apply(
    "xor",
    builder.apply("less", rest, 0),
    builder.apply("less", divisor, 0),
  );
  return [rest, builder.apply("and", signsDiffer, builder.apply("notEqual", rest, 0))];
}

/** The remainder with the divisor's sign. An integer divisor of zero gives zero. */
export function remainder(scope: Scope, ...operands: [Operand, Operand]): Atom {
  const { builder } = scope;
  const [dividend, divisor] = align(scope, operands, numberOf);
  const [rest, overshoots] = truncatedRemainder(builder, dividend, divisor);
  const result = builder.select(overshoots, builder.add(rest, divisor), rest);
  if (isFloat(divisor.type.element)) return result;
  return builder.select(builder.apply("equal", divisor, 0), 0, result);
}

export function floorDivide(scope: Scope, ...operands: [Operand, Operand]): Atom {
  const { builder } = scope;
  const [dividend, divisor] = align(scope, operands, numberOf);
  const isByZero = builder.apply("equal", divisor, 0);
  const isWhole = isInteger(divisor.type.element);
  // The remainder by a float zero is a NaN, at which `debugNans` would stop.
  const [top, bottom] = isWhole
    ? [dividend, divisor]
    : [dividend, divisor].map((each) => builder.select(isByZero, 1, each));
  const [rest, overshoots] = truncatedRemainder(builder, top, bottom);
  const lowered = (quotient: Atom) =>
    builder.select(overshoots, builder.sub(quotient, 1), quotient);
  if (isWhole) return builder.select(isByZero, 0, lowered(builder.apply("quotient", top, bottom)));
  // floor(1 / 0.1) is 10, though 0.1 fits only 9 times. Taking the remainder off first is exact.
  const quotient = builder.apply("round", builder.div(builder.sub(top, rest), bottom));
  const unbounded = builder.apply("floor", builder.div(dividend, divisor));
  return builder.select(isByZero, unbounded, lowered(quotient));
}

/** A test that only floats can pass, or only floats can fail. */
function classify(operand: Atom, otherwise: 0 | 1, test: () => Atom): Atom {
  const { shape, element } = operand.type;
  return isFloat(element) ? test() : literal(otherwise, { shape, element: "bool" });
}

export function isnan({ builder }: Scope, x: Atom): Atom {
  return classify(x, 0, () => builder.apply("notEqual", x, x));
}

export function isinf({ builder }: Scope, x: Atom): Atom {
  return classify(x, 0, () => builder.apply("equal", builder.apply("abs", x), Infinity));
}

export function isfinite({ builder }: Scope, x: Atom): Atom {
  return classify(x, 1, () => builder.apply("less", builder.apply("abs", x), Infinity));
}
