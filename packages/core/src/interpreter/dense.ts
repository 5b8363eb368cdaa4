import type { FunctionName } from "../ir/elementwise.ts";
import type { DensePrimitive, Operation } from "../ir/program.ts";
import { applyRule, FUNCTION_NAMES, family, identityOf, type Rules } from "../ir/rules.ts";
import { otherAxes, pick, stridesOf } from "../ir/shape.ts";
import { isInteger, type TensorType } from "../ir/types.ts";
import { type HostValue, hostValue } from "../runtime/storage.ts";
import { type ElementFunction, elementFunction, PARAMETERISED } from "./elements.ts";
import { positionsOf, regionPositions, windowPositions } from "./positions.ts";

/** A rule gets its operands and its results' types. */
export type Evaluation = [inputs: readonly HostValue[], types: readonly TensorType[]];

export const DENSE_RULES: Rules<Evaluation, HostValue[], DensePrimitive> = {
  ...family(
    FUNCTION_NAMES,
    ({ primitive }: Operation<FunctionName>, ...[inputs, [type]]: Evaluation) =>
      mapElements(elementFunction(primitive, inputs[0].type.element), inputs, type),
  ),
  ...family(
    ["select", "convert", "integerPower", "sinc", "polygamma"],
    (operation: Operation<keyof typeof PARAMETERISED>, ...[inputs, [type]]: Evaluation) =>
      mapElements(applyRule(PARAMETERISED, operation, inputs[0].type.element), inputs, type),
  ),
  broadcast: ({ shape, axes }, [operand], [type]) => {
    const strides = stridesOf(operand.type.shape);
    const spread = shape.map((_, axis) => strides[axes.indexOf(axis)] ?? 0);
    return [take(operand, positionsOf(shape, spread), type)];
  },
  reshape: (_, [{ data }], [type]) => [{ kind: "host", type, data }],
  transpose: ({ permutation }, [operand], [type]) => {
    const strides = pick(stridesOf(operand.type.shape), permutation);
    return [take(operand, positionsOf(type.shape, strides), type)];
  },
  slice: (region, [operand], [type]) => [
    take(operand, regionPositions(type.shape, operand.type.shape, region), type),
  ],
  embed: (region, [operand], [type]) => {
    const result = hostValue(type);
    put(result, regionPositions(operand.type.shape, type.shape, region), operand);
    return [result];
  },
  concatenate: ({ axis }, pieces, [type]) => {
    const result = hostValue(type);
    const strides = stridesOf(type.shape);
    let start = 0;
    for (const piece of pieces) {
      put(result, positionsOf(piece.type.shape, strides, start), piece);
      start += piece.type.shape[axis] * strides[axis];
    }
    return [result];
  },
  windows: (windowing, [operand], [type]) => [
    take(operand, windowPositions(type.shape, operand.type.shape, windowing), type),
  ],
  overlapAdd: (windowing, [{ data, type: windows }], [type]) => {
    const result = hostValue(type);
    const positions = windowPositions(windows.shape, type.shape, windowing);
    for (let at = 0; at < positions.length; at++) result.data[positions[at]] += data[at];
    return [result];
  },
  basis: ({ size }, _, [type]) => {
    const result = hostValue(type);
    for (let position = 0; position < size; position++) result.data[position * (size + 1)] = 1;
    return [result];
  },
  iota: ({ length }, _, [type]) => {
    const result = hostValue(type);
    for (let position = 0; position < length; position++) result.data[position] = position;
    return [result];
  },
  reduce: (operation, [operand], [type]) => [reduce(operation, operand, type)],
  dot: (labels, [left, right], [type]) => [dot(labels, left, right, type)],
};

function mapElements(f: ElementFunction, inputs: readonly HostValue[], type: TensorType) {
  const result = hostValue(type);
  const { data } = result;
  const x = inputs[0].data;
  const y = inputs[1]?.data ?? x;
  const z = inputs[2]?.data ?? x;
  for (let at = 0; at < data.length; at++) data[at] = f(x[at], y[at], z[at]);
  return [result];
}

export function take(source: HostValue, positions: ArrayLike<number>, type: TensorType): HostValue {
  const result = hostValue(type);
  for (let at = 0; at < positions.length; at++) result.data[at] = source.data[positions[at]];
  return result;
}

function put(target: HostValue, positions: ArrayLike<number>, source: HostValue): void {
  for (let at = 0; at < positions.length; at++) target.data[positions[at]] = source.data[at];
}

function reduce({ combiner, axes }: Operation<"reduce">, operand: HostValue, type: TensorType) {
  const { shape, element } = operand.type;
  const strides = stridesOf(shape);
  const starts = positionsOf(type.shape, pick(strides, otherAxes(shape.length, axes)));
  const terms = positionsOf(pick(shape, axes), pick(strides, axes));
  const combine = elementFunction(combiner, element);
  const wraps = isInteger(element) && combiner === "add";
  const result = hostValue(type);
  for (let at = 0; at < starts.length; at++) {
    let total = identityOf(combiner, element);
    for (let term = 0; term < terms.length; term++) {
      total = combine(total, operand.data[starts[at] + terms[term]], 0);
      if (wraps) total |= 0;
    }
    result.data[at] = total;
  }
  return result;
}

function dot(labels: Operation<"dot">, left: HostValue, right: HostValue, type: TensorType) {
  const summed = labels.left.filter((label) => !labels.output.includes(label));
  const depth = summed.map((label) => left.type.shape[labels.left.indexOf(label)]);
  const locate = (operand: HostValue, own: readonly number[]) => {
    const strides = stridesOf(operand.type.shape);
    const strideOf = (label: number) => strides[own.indexOf(label)] ?? 0;
    return [
      positionsOf(type.shape, labels.output.map(strideOf)),
      positionsOf(depth, summed.map(strideOf)),
    ];
  };
  const [leftStarts, leftTerms] = locate(left, labels.left);
  const [rightStarts, rightTerms] = locate(right, labels.right);
  const wraps = isInteger(type.element);
  const result = hostValue(type);
  for (let at = 0; at < leftStarts.length; at++) {
    let total = 0;
    for (let term = 0; term < leftTerms.length; term++) {
      const x = left.data[leftStarts[at] + leftTerms[term]];
      const y = right.data[rightStarts[at] + rightTerms[term]];
      total = wraps ? (total + Math.imul(x, y)) | 0 : total + x * y;
    }
    result.data[at] = total;
  }
  return result;
}
