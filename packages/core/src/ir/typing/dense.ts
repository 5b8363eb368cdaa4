import { left, right } from "fp-ts/Either";
import { declarationOf, type FunctionName } from "../elementwise.ts";
import type { DensePrimitive, Operation, Region, Windowing } from "../program.ts";
import { FUNCTION_NAMES, family, type Rules } from "../rules.ts";
import { type Axes, otherAxes, pick, type Shape, sameShape, showShape, sizeOf } from "../shape.ts";
import { isFloat, sameType, type TensorType } from "../types.ts";
import { IN_DOMAIN, type Operands, type Typing, unary } from "./rule.ts";

export const DENSE_TYPES: Rules<[Operands], Typing, DensePrimitive> = {
  ...family(FUNCTION_NAMES, typeFunction),
  select: (_, operands) => {
    if (operands.length !== 3) return left("three operands");
    const [condition, onTrue, onFalse] = operands;
    return sameType(onTrue, onFalse) && sameType(condition, { ...onTrue, element: "bool" })
      ? right([onTrue])
      : left("a boolean condition and two values of one type, all of one shape");
  },
  convert: unary(({ element }, { shape }) => ({ shape, element })),
  integerPower: unary(({ exponent }, operand) =>
    Number.isInteger(exponent) && IN_DOMAIN[exponent < 0 ? "float" : "number"](operand.element)
      ? operand
      : "a whole exponent, and a float operand if it is negative",
  ),
  sinc: unary((_, operand) => (isFloat(operand.element) ? operand : "a float operand")),
  polygamma: unary((_, operand) => (isFloat(operand.element) ? operand : "a float operand")),

  broadcast: unary(({ shape, axes }, operand) =>
    ascendsBelow(axes, shape.length) && sameShape(pick(shape, axes), operand.shape)
      ? { shape, element: operand.element }
      : `an operand that fills axes ${showShape(axes)} of ${showShape(shape)}`,
  ),
  reshape: unary(({ shape }, operand) =>
    sizeOf(shape) === sizeOf(operand.shape)
      ? { shape, element: operand.element }
      : `an operand with as many elements as ${showShape(shape)}`,
  ),
  transpose: unary(({ permutation }, { shape, element }) =>
    permutation.length === shape.length && otherAxes(shape.length, permutation).length === 0
      ? { shape: pick(shape, permutation), element }
      : `an operand whose axes ${showShape(permutation)} permutes`,
  ),
  slice: unary((region, { shape, element }) =>
    fits(region, region.shape, shape) ? { shape: region.shape, element } : "a region inside it",
  ),
  embed: unary((region, { shape, element }) =>
    fits(region, shape, region.shape) ? { shape: region.shape, element } : "a region inside it",
  ),
  concatenate: typeConcatenate,
  windows: unary((windowing, { shape, element }) =>
    ascendsBelow(windowing.axes, shape.length)
      ? { shape: windowedShape(shape, windowing), element }
      : `an operand with axes ${showShape(windowing.axes)}`,
  ),
  overlapAdd: unary((windowing, { shape, element }) =>
    element !== "bool" && sameShape(windowedShape(windowing.shape, windowing), shape)
      ? { shape: windowing.shape, element }
      : `the numeric windows of ${showShape(windowing.shape)}`,
  ),

  basis: ({ size, element }, operands) =>
    operands.length === 0 ? right([{ shape: [size, size], element }]) : left("no operands"),
  iota: ({ length }, operands) =>
    operands.length === 0 ? right([{ shape: [length], element: "int32" }]) : left("no operands"),
  reduce: unary(({ combiner, axes }, { shape, element }) =>
    ascendsBelow(axes, shape.length) && IN_DOMAIN[declarationOf(combiner).domain](element)
      ? { shape: pick(shape, otherAxes(shape.length, axes)), element }
      : `an operand that "${combiner}" accepts, with axes ${showShape(axes)}`,
  ),
  dot: typeDot,
};

function typeFunction({ primitive }: Operation<FunctionName>, operands: Operands): Typing {
  const { arity, domain, compares } = declarationOf(primitive);
  const [first] = operands;
  if (operands.length !== arity || !sameType(first, operands[arity - 1])) {
    return left(arity === 1 ? "one operand" : "two operands of one type");
  }
  if (!IN_DOMAIN[domain](first.element)) return left(`operands of ${domain} type`);
  return right([compares ? { shape: first.shape, element: "bool" } : first]);
}

function typeConcatenate({ axis }: Operation<"concatenate">, operands: Operands): Typing {
  const [first] = operands;
  if (first?.shape[axis] === undefined) return left(`operands that have an axis ${axis}`);
  const withExtent = ({ shape, element }: TensorType, extent: number): TensorType => ({
    shape: shape.map((own, index) => (index === axis ? extent : own)),
    element,
  });
  if (!operands.every((operand) => sameType(withExtent(operand, first.shape[axis]), first))) {
    return left(`operands that differ only along axis ${axis}`);
  }
  const total = operands.reduce((sum, { shape }) => sum + shape[axis], 0);
  return right([withExtent(first, total)]);
}

function typeDot(labels: Operation<"dot">, operands: Operands): Typing {
  const [first, second] = operands;
  if (operands.length !== 2 || first.element !== second.element || first.element === "bool") {
    return left("two operands of one numeric element type");
  }
  const lists = [labels.left, labels.right, labels.output];
  const isShared = (label: number) => lists.filter((list) => list.includes(label)).length >= 2;
  if (!lists.every((list) => new Set(list).size === list.length && list.every(isShared))) {
    return left("labels that each stand once in at least two lists");
  }
  const extentOf = (label: number) =>
    first.shape[labels.left.indexOf(label)] ?? second.shape[labels.right.indexOf(label)];
  return sameShape(labels.left.map(extentOf), first.shape) &&
    sameShape(labels.right.map(extentOf), second.shape)
    ? right([{ shape: labels.output.map(extentOf), element: first.element }])
    : left("one label for each axis, and one extent for each label");
}

function ascendsBelow(axes: Axes, rank: number): boolean {
  return axes.every((axis, index) => axis > (axes[index - 1] ?? -1) && axis < rank);
}

function fits({ starts, steps }: Region, inner: Shape, outer: Shape): boolean {
  if (![starts, steps, inner].every(({ length }) => length === outer.length)) return false;
  return inner.every((extent, axis) => {
    const ends = [starts[axis], starts[axis] + steps[axis] * (extent - 1)];
    const inside = ends.every((position) => position >= 0 && position < outer[axis]);
    return steps[axis] !== 0 && (extent === 0 || inside);
  });
}

/** The shape of the windows over a tensor of this shape. */
export function windowedShape(shape: Shape, { axes, sizes, steps, dilations }: Windowing): Shape {
  const counts = shape.map((extent, axis) => {
    const at = axes.indexOf(axis);
    if (at < 0) return extent;
    const reach = (sizes[at] - 1) * dilations[at] + 1;
    return Math.max(0, Math.floor((extent - reach) / steps[at]) + 1);
  });
  return [...counts, ...sizes];
}
