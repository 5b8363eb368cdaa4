import {
  type ControlPrimitive,
  divide,
  fail,
  type Operation,
  type Program,
  type Rules,
  sizeOf,
  tooManySteps,
} from "@cotangent/core";
import { bufferView, type Graph } from "../graph/graph.ts";
import { constantView, memoryView, type View } from "../graph/view.ts";
import { rowMajor } from "../kernel/affine.ts";
import { type Access, type Buffer, buffer } from "../kernel/memory.ts";
import type { Step } from "../kernel/plan.ts";
import { add, and, lt, max, min, not } from "../kernel/scalar.ts";
import { deferUpdates } from "./in-place.ts";
import type { Lowering } from "./rule.ts";
import { block, State, settled, writeAll } from "./state.ts";

type Lower = (graph: Graph, program: Program, inputs: readonly View[]) => View[];

export function controlRules(lower: Lower): Rules<Lowering, View[], ControlPrimitive> {
  return {
    scan: (operation, ...rest) => lowerScan(lower, operation, ...rest),
    while: (operation, ...rest) => lowerWhile(lower, operation, ...rest),
    switch: ({ branches }, graph, [index, ...operands], types) => {
      const selector = graph.contiguous(
        graph.formula("int32", [index], ([chosen]) => max(min(chosen, branches.length - 1), 0)),
      );
      const inputs = operands.map((view) => settled(graph, view));
      const results = types.map(({ element, shape }) =>
        buffer(graph.dtypeOf(element), sizeOf(shape)),
      );
      const blocks = branches.map((branch) =>
        block(graph, (inner) => writeAll(inner, lower(inner, branch, inputs), results)),
      );
      graph.fixed([{ kind: "branch", selector, branches: blocks }], results);
      return results.map((result, at) => bufferView(result, types[at].shape));
    },
    assert: ({ code, message }, graph, [condition, value]) => {
      graph.fixed(
        [{ kind: "assertion", condition: graph.contiguous(condition), code, message }],
        [],
      );
      return [value];
    },
    barrier: (_, graph, [operand]) => {
      const view = settled(graph, operand);
      graph.fixed([{ kind: "fence" }], view.source.kind === "memory" ? [view.source.buffer] : []);
      return [view];
    },
    checkpoint: ({ body }, graph, inputs) => lower(graph, body, inputs),
    customJvp: ({ body }, graph, inputs) => lower(graph, body, inputs),
    customLinear: () => fail("invalid-program", "A customVjp rule can only be run backwards."),
  };
}

function lowerScan(
  lower: Lower,
  scan: Operation<"scan">,
  ...[graph, inputs, types]: Lowering
): View[] {
  const { length, reverse, constants, carries } = scan;
  const { body, updates } = deferUpdates(scan.body, constants, carries);
  const [fixed, initial, sequences] = divide(inputs, constants, carries);
  // No step runs, so every stack is empty.
  if (length === 0)
    return types.map(
      ({ element, shape }, at) => initial[at] ?? constantView(0, graph.dtypeOf(element), shape),
    );
  const state = new State(graph, [...initial, constantView(reverse ? length - 1 : 0, "int32", [])]);
  const counter = state.buffers[carries];
  const [held, elements] = [
    fixed.map((view) => settled(graph, view)),
    sequences.map((view) => elementOf(graph, view, counter)),
  ];
  const shapes = types.slice(carries).map(({ shape }) => shape);
  const stacks = types
    .slice(carries)
    .map(({ element, shape }) => buffer(graph.dtypeOf(element), sizeOf(shape)));
  const steps = state.pass(updates, (inner) => {
    const [next, results, operands] = divide(
      lower(inner, body, [...held, ...state.views.slice(0, carries), ...elements]),
      carries,
      stacks.length,
    );
    for (const [at, result] of results.entries())
      inner.write(result, currentOf(rowMajor(stacks[at], shapes[at]), counter));
    return [
      ...next,
      inner.formula("int32", [state.views[carries]], ([count]) => add(count, reverse ? -1 : 1)),
      ...operands,
    ];
  });
  graph.fixed([{ kind: "repeat", count: length, body: steps }], [...state.buffers, ...stacks]);
  return [
    ...state.views.slice(0, carries),
    ...stacks.map((stack, at) => bufferView(stack, shapes[at])),
  ];
}

/** The element of a sequence that the counter points to. */
function currentOf({ buffer: storage, offset, strides }: Access, counter: Buffer): Access {
  return {
    buffer: storage,
    offset,
    strides: strides.slice(1),
    shift: { counter, stride: strides[0] },
  };
}

function elementOf(graph: Graph, sequence: View, counter: Buffer): View {
  const { source, shape } = sequence;
  if (source.kind === "constant") return constantView(source.value, source.dtype, shape.slice(1));
  // An access can follow only one counter.
  const isMoving = source.kind === "memory" && source.shift !== undefined;
  return memoryView(
    currentOf(isMoving ? rowMajor(graph.copy(sequence), shape) : graph.strided(sequence), counter),
    shape.slice(1),
  );
}

function lowerWhile(lower: Lower, loop: Operation<"while">, ...[graph, inputs]: Lowering): View[] {
  const { maxSteps } = loop;
  const [fixed, initial] = divide(inputs, loop.constants);
  const held = fixed.map((view) => settled(graph, view));
  const state = new State(
    graph,
    maxSteps === undefined ? initial : [...initial, constantView(0, "int32", [])],
  );
  const [carried, [count]] = divide(state.views, initial.length);
  const [condition, hasEnded] = [buffer("bool", 1), buffer("bool", 1)];
  const test = () =>
    block(graph, (inner) => {
      const [holds] = lower(inner, loop.condition, [...held, ...carried]);
      if (maxSteps === undefined) return writeAll(inner, [holds], [condition]);
      const goesOn = inner.formula("bool", [holds, count], ([flag, steps]) =>
        and(flag, lt(steps, maxSteps)),
      );
      return writeAll(
        inner,
        [goesOn, inner.formula("bool", [holds], ([flag]) => not(flag))],
        [condition, hasEnded],
      );
    });
  const { body, updates } = deferUpdates(loop.body, loop.constants, carried.length);
  const pass = state.pass(updates, (inner) => {
    const [next, operands] = divide(lower(inner, body, [...held, ...carried]), carried.length);
    const counted = count ? [inner.formula("int32", [count], ([steps]) => add(steps, 1))] : [];
    return [...next, ...counted, ...operands];
  });
  const steps: Step[] = [
    ...test(),
    { kind: "while", condition, maxCount: maxSteps, body: [...pass, ...test()] },
  ];
  if (maxSteps !== undefined)
    steps.push({
      kind: "assertion",
      condition: hasEnded,
      code: "limit-exceeded",
      message: tooManySteps(maxSteps),
    });
  graph.fixed(steps, state.buffers);
  return carried;
}
