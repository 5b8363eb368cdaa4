import { type DType, invertPermutation, isFloat, type Operation, otherAxes } from "@cotangent/core";
import { bufferView, type Graph } from "../graph/graph.ts";
import { transposeView, type View } from "../graph/view.ts";
import {
  add,
  and,
  constant,
  convert,
  ge,
  isNan,
  lt,
  min,
  mul,
  not,
  or,
  type Scalar,
  select,
  sub,
} from "../kernel/scalar.ts";
import { type Code, routine, type Vector } from "../linalg/code.ts";

// Sequential algorithms on each line along one axis. The lines are independent.

type LineWork = (code: Code, source: Vector, result: Vector, length: number) => void;

function alongLines(
  graph: Graph,
  name: string,
  view: View,
  axis: number,
  dtype: DType,
  work: LineWork,
): View {
  const order = [...otherAxes(view.shape.length, [axis]), axis];
  const lines = transposeView(view, order);
  const access = graph.strided(lines);
  const length = view.shape[axis];
  const stored = routine(graph, name, lines.shape.slice(0, -1), (code) => {
    const result = code.allocate(dtype, length);
    const source = code.strided(
      { ...access, strides: access.strides.toSpliced(-1, 0, 0) },
      1,
      length,
    );
    work(code, source.row(0), code.vector(result), length);
    return result;
  });
  return transposeView(bufferView(stored, lines.shape), invertPermutation(order));
}

export function cumsum(graph: Graph, terms: View, { axis, reverse }: Operation<"cumsum">): View {
  const { dtype } = terms.source;
  // Where there are doubles, a long float32 sum need not drift.
  const wide = dtype === "float32" ? graph.target.weak : dtype;
  return alongLines(graph, "cumsum", terms, axis, dtype, (code, source, result, length) => {
    const total = code.let(constant(0, wide));
    code.for(0, length, (step) => {
      const position = reverse ? sub(length - 1, step) : step;
      code.set(total, add(total, convert(source.at(position), wide)));
      result.set(position, convert(total, dtype));
    });
  });
}

/** A merge sort from the bottom up, which is stable. Keys move with their indices, to stay in order in memory. */
export function argsort(graph: Graph, view: View, axis: number): View {
  return alongLines(graph, "argsort", view, axis, "int32", (code, source, result, length) => {
    const [keys, indices] = [source.dtype, result.dtype].map((dtype) =>
      code.vector(code.allocate(dtype, 2 * length)),
    );
    code.for(0, length, (position) => {
      keys.set(position, source.at(position));
      indices.set(position, position);
    });
    // Each pass merges runs from one half of the storage into the other.
    const [from, width] = [code.let(0), code.let(1)];
    code.while(lt(width, length), () => {
      mergePass(code, keys, indices, { from, width, length });
      code.set(from, sub(length, from));
      code.set(width, mul(width, 2));
    });
    code.for(0, length, (position) => result.set(position, indices.at(add(from, position))));
  });
}

function mergePass(
  code: Code,
  keys: Vector,
  indices: Vector,
  { from, width, length }: { from: Scalar; width: Scalar; length: number },
): void {
  const [left, next] = [code.let(from), code.let(sub(length, from))];
  const limit = code.let(add(from, length));
  code.while(lt(left, limit), () => {
    const middle = code.let(add(left, min(width, sub(limit, left))));
    const end = code.let(add(middle, min(width, sub(limit, middle))));
    const right = code.let(middle);
    code.while(or(lt(left, middle), lt(right, end)), () => {
      const rightIsLess = precedes(
        keys.at(min(right, sub(end, 1))),
        keys.at(min(left, sub(end, 1))),
      );
      const takesRight = code.let(
        convert(or(ge(left, middle), and(lt(right, end), rightIsLess)), "int32"),
      );
      const taken = code.let(select(lt(0, takesRight), right, left));
      keys.set(next, keys.at(taken));
      indices.set(next, indices.at(taken));
      code.set(next, add(next, 1));
      code.set(right, add(right, takesRight));
      code.set(left, add(left, sub(1, takesRight)));
    });
    code.set(left, end);
  });
}

export function precedes(x: Scalar, y: Scalar): Scalar {
  return isFloat(x.dtype) ? or(lt(x, y), and(isNan(y), not(isNan(x)))) : lt(x, y);
}
