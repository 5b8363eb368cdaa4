import { type Operation, pick, range, sizeOf, type Windowing } from "@cotangent/core";
import { bufferView, type Graph } from "../graph/graph.ts";
import { constantView, type View } from "../graph/view.ts";
import { alongAxes, mergeAxes, rowMajor } from "../kernel/affine.ts";
import { type Affine, buffer } from "../kernel/memory.ts";
import { constant, index, load } from "../kernel/scalar.ts";

/** The same position, as a function of a window and an element of it. */
function overWindows<Position extends Affine>(
  position: Position,
  { axes, steps, dilations }: Windowing,
): Position {
  const { strides } = position;
  const between = strides.map((stride, axis) => stride * (steps[axes.indexOf(axis)] ?? 1));
  return {
    ...position,
    strides: [...between, ...axes.map((axis, at) => strides[axis] * dilations[at])],
  };
}

export function windowsView(
  { source, coordinates }: View,
  windowing: Windowing,
  shape: View["shape"],
): View {
  return { source, shape, coordinates: coordinates.map((each) => overWindows(each, windowing)) };
}

export function overlapAdd(graph: Graph, windows: View, operation: Operation<"overlapAdd">): View {
  const { shape, sizes, steps, dilations } = operation;
  const { dtype } = windows.source;
  const overlaps = sizes.some((size, at) => (size - 1) * dilations[at] >= steps[at]);
  const covers = !overlaps && sizeOf(windows.shape) === sizeOf(shape);
  const result = covers ? buffer(dtype, sizeOf(shape)) : graph.copy(constantView(0, dtype, shape));
  const target = overWindows(rowMajor(result, shape), operation);
  if (!overlaps) graph.write(windows, target, { overwrites: !covers });
  else if (sizeOf(windows.shape) > 0) {
    // Any order of the points will do, so they go in the order in which the windows are stored.
    const source = graph.strided(windows);
    const order = range(windows.shape.length).sort(
      (a, b) => Math.abs(source.strides[b]) - Math.abs(source.strides[a]),
    );
    const [from, to] = [source, target].map((access) => alongAxes(access, order));
    const { domain, axes } = mergeAxes(pick(windows.shape, order), [from, to]);
    const [value, position] = [load(alongAxes(from, axes)), index(alongAxes(to, axes))];
    graph.fixed(
      [
        {
          kind: "scatter",
          domain,
          mode: "add",
          target: result,
          condition: constant(1, "bool"),
          position,
          value,
        },
      ],
      [result],
    );
  }
  return bufferView(result, shape);
}
