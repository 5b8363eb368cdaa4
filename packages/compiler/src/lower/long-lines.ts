import {
  type DType,
  invertPermutation,
  type Operation,
  otherAxes,
  type Shape,
  sizeOf,
} from "@cotangent/core";
import { bufferView, type Graph } from "../graph/graph.ts";
import { coordinateOf, transposeView, type View } from "../graph/view.ts";
import { type Access, buffer } from "../kernel/memory.ts";
import {
  add,
  constant,
  eq,
  index,
  lt,
  max,
  min,
  mul,
  not,
  type Scalar,
  select,
  shiftRight,
  sub,
  xor,
} from "../kernel/scalar.ts";
import { type Code, routine, type Vector } from "../linalg/code.ts";
import { precedes } from "./lines.ts";

// The algorithms of lines.ts for a machine with many slow threads, which share the work of a line.

/** The terms of a running sum that one thread adds. */
const BLOCK = 64;

/** Whether the target would rather not leave a line of this view to one thread. */
export function isLongLine({ target }: Graph, { shape }: View, axis: number): boolean {
  return shape[axis] > (target.longestSerialLine ?? Infinity);
}

/** Lines along the last axis, in memory. */
interface Lines {
  readonly access: Access;
  readonly view: View;
}

function linesOf(graph: Graph, view: View): Lines {
  return { access: graph.strided(view), view };
}

function allocate(graph: Graph, dtype: DType, shape: Shape): Lines {
  return linesOf(graph, bufferView(buffer(dtype, sizeOf(shape)), shape));
}

/** The whole line of this thread, in a routine whose last axis counts the threads of one line. */
function lineOf(code: Code, { access, view }: Lines): Vector {
  const strides = access.strides.toSpliced(-1, 0, 0, 0);
  return code.strided({ ...access, strides }, 1, view.shape[view.shape.length - 1]).row(0);
}

function threadOf({ domain }: Code): Scalar {
  return index(coordinateOf(domain.length - 1, domain));
}

function alongLastAxis(
  graph: Graph,
  view: View,
  axis: number,
  work: (lines: Lines) => Lines,
): View {
  const order = [...otherAxes(view.shape.length, [axis]), axis];
  const result = work(linesOf(graph, transposeView(view, order)));
  return transposeView(result.view, invertPermutation(order));
}

export function parallelCumsum(graph: Graph, terms: View, operation: Operation<"cumsum">): View {
  const { axis, reverse } = operation;
  return alongLastAxis(graph, terms, axis, (lines) => runningSums(graph, lines, reverse));
}

/** Sums each block, takes the running sums of those, and starts each block from the one before. */
function runningSums(graph: Graph, terms: Lines, reverse: boolean): Lines {
  const { shape, source } = terms.view;
  const length = shape[shape.length - 1];
  const domain = shape.with(-1, Math.ceil(length / BLOCK));
  const sumBlock = (code: Code, visit?: (position: Scalar, total: Scalar) => void) => {
    const line = lineOf(code, terms);
    const total = code.let(constant(0, source.dtype));
    const start = mul(threadOf(code), BLOCK);
    code.for(start, min(add(start, BLOCK), length), (step) => {
      const position = reverse ? sub(length - 1, step) : step;
      code.set(total, add(total, line.at(position)));
      visit?.(position, total);
    });
    return total;
  };
  const sumsOfBlocks = () => {
    const totals = allocate(graph, source.dtype, domain);
    routine(graph, "cumsum", domain, (code) =>
      lineOf(code, totals).set(threadOf(code), sumBlock(code)),
    );
    return runningSums(graph, totals, false);
  };
  const earlier = length > BLOCK ? sumsOfBlocks() : undefined;
  const sums = allocate(graph, source.dtype, shape);
  routine(graph, "cumsum", domain, (code) => {
    const [block, result] = [threadOf(code), lineOf(code, sums)];
    const previous = earlier && lineOf(code, earlier).at(max(sub(block, 1), 0));
    const before = previous && code.let(select(eq(block, 0), 0, previous));
    sumBlock(code, (position, total) => result.set(position, before ? add(before, total) : total));
  });
  return sums;
}

/** Sorted runs of keys, and where each key came from, unless none has moved yet. */
interface Runs {
  readonly keys: Lines;
  readonly origins?: Lines;
}

/** A stable merge sort, in which each pass doubles the runs. The lines hold two keys or more. */
export function parallelArgsort(graph: Graph, view: View, axis: number): View {
  return alongLastAxis(graph, view, axis, (keys) => {
    let runs = merge(graph, { keys }, 1);
    for (let width = 2; width < view.shape[axis]; width *= 2) runs = merge(graph, runs, width);
    return runs.origins;
  });
}

/** Each key finds its own place, by bisecting the run that its own is merged with. */
function merge(graph: Graph, { keys, origins }: Runs, width: number): Required<Runs> {
  const { shape, source } = keys.view;
  const length = shape[shape.length - 1];
  const merged = {
    keys: allocate(graph, source.dtype, shape),
    origins: allocate(graph, "int32", shape),
  };
  routine(graph, "argsort", shape, (code) => {
    const [position, line] = [threadOf(code), lineOf(code, keys)];
    const key = code.let(line.at(position));
    const own = code.let(mul(shiftRight(position, Math.log2(width)), width));
    const other = code.let(xor(own, width));
    const [low, high] = [code.let(other), code.let(min(add(other, width), length))];
    code.while(lt(low, high), () => {
      const middle = code.let(shiftRight(add(low, high), 1));
      const rival = line.at(middle);
      // A tie goes to the earlier run.
      const isAhead = code.let(
        select(lt(own, other), precedes(rival, key), not(precedes(key, rival))),
      );
      code.set(low, select(isAhead, add(middle, 1), low));
      code.set(high, select(isAhead, high, middle));
    });
    const place = code.let(add(min(own, other), add(sub(position, own), sub(low, other))));
    lineOf(code, merged.keys).set(place, key);
    lineOf(code, merged.origins).set(
      place,
      origins ? lineOf(code, origins).at(position) : position,
    );
  });
  return merged;
}
