import {
  type Atom,
  buildProgram,
  type ElementwisePrimitive,
  interpret,
  literal,
  type Operation,
  pick,
  range,
} from "@cotangent/core";
import { isLiteral, type Rewriter, type Rewrites } from "./rewriter.ts";

// x + 0 is not here: it turns −0 into 0, and with that the sign of 1 / (x + 0).
export const ARITHMETIC_REWRITES: Rewrites = {
  add: (_, builder, [x, y]) => {
    const [minusX, minusY] = [negated(builder, x), negated(builder, y)];
    return minusY ? builder.sub(x, minusY) : minusX && builder.sub(y, minusX);
  },
  subtract: (_, builder, [x, y]) => {
    const minusY = negated(builder, y);
    return isLiteral(y, 0) ? x : minusY && builder.add(x, minusY);
  },
  multiply: (_, builder, [x, y]) => timesUnit(builder, x, y) ?? timesUnit(builder, y, x),
  divide: (_, builder, [x, y]) => timesUnit(builder, x, y),
  negative: (_, builder, [x]) => negated(builder, x),
  integerPower: ({ exponent }, _, [x]) => [literal(1, x.type), x][exponent],
  and: (_, __, [x, y]) => (x === y ? x : undefined),
  or: (_, __, [x, y]) => (x === y ? x : undefined),
  not: (_, builder, [x]) => builder.match(x, "not")?.inputs[0],
  select: (_, builder, [condition, onTrue, onFalse]) => {
    if (condition.kind === "literal") return condition.value ? onTrue : onFalse;
    if (onTrue === onFalse) return onTrue;
    const opposite = builder.match(condition, "not")?.inputs[0];
    return opposite && builder.select(opposite, onFalse, onTrue);
  },
};

function negated(builder: Rewriter, atom: Atom): Atom | undefined {
  return builder.match(atom, "negative")?.inputs[0];
}

function timesUnit(builder: Rewriter, x: Atom, factor: Atom): Atom | undefined {
  if (isLiteral(factor, 1)) return x;
  return isLiteral(factor, -1) ? builder.neg(x) : undefined;
}

/** A function of literals is a literal, which the interpreter can find from one element. */
export function foldLiterals(
  operation: Operation<ElementwisePrimitive>,
  inputs: readonly Atom[],
): Atom | undefined {
  if (!inputs.every((input) => input.kind === "literal")) return undefined;
  const scalars = inputs.map(({ value, type }) => literal(value, { ...type, shape: [] }));
  const program = buildProgram([], (builder) => builder.emit(operation, scalars));
  const [{ type, data }] = interpret(program, []);
  // A new NaN is left for the run to make, where `debugNans` can see it.
  if (Number.isNaN(data[0])) return undefined;
  return literal(data[0], { ...type, shape: inputs[0].type.shape });
}

/** Computes before broadcasting, along the axes where every operand only repeats. */
export function narrowBroadcasts(
  operation: Operation<ElementwisePrimitive>,
  builder: Rewriter,
  inputs: readonly Atom[],
): Atom | undefined {
  if (!inputs.every((input) => input.kind === "literal" || builder.match(input, "broadcast")))
    return;
  const { shape } = inputs[0].type;
  const sources = inputs.map((input) => builder.match(input, "broadcast"));
  const axes = range(shape.length).filter((axis) =>
    sources.some((source) => source?.operation.axes.includes(axis)),
  );
  if (axes.length === shape.length) return undefined;
  const narrowed = inputs.map((input, at) => {
    if (input.kind === "literal")
      return literal(input.value, { ...input.type, shape: pick(shape, axes) });
    const source = sources[at] as NonNullable<(typeof sources)[number]>;
    const own = source.operation.axes.map((axis) => axes.indexOf(axis));
    return builder.broadcast(source.inputs[0], pick(shape, axes), own);
  });
  return builder.broadcast(builder.single(operation, ...narrowed), shape, axes);
}
