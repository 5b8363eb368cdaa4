import {
  applyRule,
  ELEMENTWISE_PRIMITIVES,
  type ElementwisePrimitive,
  family,
  type Operation,
  type Program,
  printOperation,
  type Rules,
  sizeOf,
  type TensorType,
  walk,
} from "@cotangent/core";
import { fuse } from "../fusion/fuse.ts";
import { bufferView, Graph } from "../graph/graph.ts";
import { constantView, countingView, type View } from "../graph/view.ts";
import { type Buffer, buffer } from "../kernel/memory.ts";
import type { Plan, Target } from "../kernel/plan.ts";
import { call, convert, eq, type Scalar } from "../kernel/scalar.ts";
import { controlRules } from "./control.ts";
import { contract } from "./dot.ts";
import { isCheap, lowerElementwise } from "./elementwise.ts";
import { INDEXING_RULES } from "./indexing.ts";
import { LAYOUT_RULES } from "./layout.ts";
import { LINALG_RULES } from "./linalg.ts";
import { lowerReduce } from "./reduce.ts";
import type { Lowering } from "./rule.ts";
import { SERIES_RULES } from "./series.ts";

/** The cost of a polynomial, where an addition costs 1. */
const FUNCTION_COST = 16;
const CALL_COST = 4;

/** In a long program of small tensors, spelling out every polynomial would cost more than it saves. */
const MAX_INLINE_POLYNOMIALS = 200;
const MAX_CALLED_SIZE = 16;

const RULES: Rules<Lowering, View[]> = {
  ...family(ELEMENTWISE_PRIMITIVES, lowerFormula),
  ...LAYOUT_RULES,
  ...INDEXING_RULES,
  ...controlRules(lowerProgram),
  ...LINALG_RULES,
  ...SERIES_RULES,
  basis: (_, graph, __, [{ element, shape }]) => {
    const dtype = graph.dtypeOf(element);
    const offDiagonal = countingView({ offset: 0, strides: [1, -1] }, shape);
    return [
      graph.formula(dtype, [offDiagonal], ([distance]) => convert(eq(distance, 0), dtype), {
        cost: 2,
      }),
    ];
  },
  iota: ({ length }) => [countingView({ offset: 0, strides: [1] }, [length])],
  reduce: ({ combiner, axes }, graph, [operand]) => [lowerReduce(graph, combiner, operand, axes)],
  dot: (labels, graph, inputs, [{ shape }]) => [contract(graph, inputs, labels, shape)],
};

/** Compiles a program to kernels over buffers. */
export function planProgram(program: Program, target: Target): Plan {
  const graph = new Graph(target);
  const types = program.inputs.map(({ type }) => type);
  const inputs = types.map(({ element, shape }) => buffer(graph.dtypeOf(element), sizeOf(shape)));
  const views = inputs.map((input, position) => bufferView(input, types[position].shape));
  const taken = new Set<Buffer>(inputs);
  const outputs = lowerProgram(graph, program, views).map((view) => {
    const shared = graph.contiguous(view);
    const own = taken.has(shared) ? graph.copy(view) : shared;
    taken.add(own);
    return own;
  });
  return { inputs, outputs, steps: fuse(graph) };
}

function lowerProgram(graph: Graph, program: Program, inputs: readonly View[]): View[] {
  const filled = (value: number, { element, shape }: TensorType) =>
    constantView(value, graph.dtypeOf(element), shape);
  return walk(program, inputs, {
    literal: ({ value, type }) => filled(value, type),
    equation: ({ operation, outputs }, operands) => {
      const types = outputs.map(({ type }) => type);
      const isEmpty = types.every(({ shape }) => sizeOf(shape) === 0);
      return isEmpty
        ? types.map((type) => filled(0, type))
        : applyRule(RULES, operation, graph, operands, types);
    },
  });
}

function lowerFormula(
  operation: Operation<ElementwisePrimitive>,
  ...[graph, inputs, [type]]: Lowering
): View[] {
  const dtype = graph.dtypeOf(type.element);
  const changesNothing =
    operation.primitive === "stopGradient" ||
    (operation.primitive === "convert" && inputs[0].source.dtype === dtype);
  if (changesNothing) return [inputs[0]];
  const formula = (...operands: readonly Scalar[]) => lowerElementwise(operation, operands, dtype);
  if (isCheap(operation)) return [graph.formula(dtype, inputs, (operands) => formula(...operands))];
  const isCalled =
    ++graph.polynomials > MAX_INLINE_POLYNOMIALS && sizeOf(type.shape) <= MAX_CALLED_SIZE;
  const name = printOperation(operation).replace("-", "minus").replace(/\W+/g, "_");
  const compute = (operands: readonly Scalar[]) =>
    isCalled ? call(name, formula, ...operands) : formula(...operands);
  return [graph.formula(dtype, inputs, compute, { cost: isCalled ? CALL_COST : FUNCTION_COST })];
}
