import {
  type Atom,
  type Axes,
  type Operation,
  otherAxes,
  pick,
  range,
  type Shape,
  sameShape,
} from "@cotangent/core";
import type { Rewriter, Rewrites } from "./rewriter.ts";

// Broadcasts move towards their users, where `dot` and elementwise rules can take them apart. An
// axis of extent 1 that a reshape only adds counts as a broadcast, for the same reason.

export const LAYOUT_REWRITES: Rewrites = {
  broadcast: ({ shape, axes }, builder, [x]) => {
    const inner = builder.match(x, "broadcast");
    return inner && builder.broadcast(inner.inputs[0], shape, pick(axes, inner.operation.axes));
  },
  reshape: ({ shape }, builder, [x]) => {
    const inner = builder.match(x, "reshape");
    if (inner) return builder.reshape(inner.inputs[0], shape);
    const added =
      shape.length > x.type.shape.length ? alignUnitAxes(x.type.shape, shape) : undefined;
    return added ? builder.broadcast(x, shape, added) : squeezeBroadcast(builder, x, shape);
  },
  transpose: ({ permutation }, builder, [x]) => {
    const inner = builder.match(x, "transpose");
    if (inner)
      return builder.transpose(inner.inputs[0], pick(inner.operation.permutation, permutation));
    const repeated = builder.match(x, "broadcast");
    if (!repeated) return undefined;
    const { axes } = repeated.operation;
    const moved = range(permutation.length).filter((axis) => axes.includes(permutation[axis]));
    const source = builder.transpose(
      repeated.inputs[0],
      moved.map((axis) => axes.indexOf(permutation[axis])),
    );
    return builder.broadcast(source, pick(x.type.shape, permutation), moved);
  },
  slice: (region, builder, [x]) =>
    sliceBroadcast(builder, x, region) ?? slicePiece(builder, x, region),
  reduce: ({ combiner, axes }, builder, [x]) => {
    const { shape } = x.type;
    const isUnit = axes.length > 0 && axes.every((axis) => shape[axis] === 1);
    if (isUnit) return builder.reshape(x, pick(shape, otherAxes(shape.length, axes)));
    return reduceBroadcast(builder, x, { primitive: "reduce", combiner, axes });
  },
};

/** Where the axes of `inner` are in `outer`, if that only adds axes of extent 1. */
function alignUnitAxes(inner: Shape, outer: Shape): Axes | undefined {
  const axes: number[] = [];
  for (const [axis, extent] of outer.entries()) {
    if (extent === inner[axes.length]) axes.push(axis);
    else if (extent !== 1) return undefined;
  }
  return axes.length === inner.length ? axes : undefined;
}

/** Drops axes of extent 1 from a broadcast. */
function squeezeBroadcast(builder: Rewriter, x: Atom, shape: Shape): Atom | undefined {
  const repeated = builder.match(x, "broadcast");
  const kept = repeated && alignUnitAxes(shape, x.type.shape);
  if (!kept || sameShape(shape, x.type.shape)) return undefined;
  const axes = range(shape.length).filter((axis) => repeated.operation.axes.includes(kept[axis]));
  return builder.broadcast(builder.reshape(repeated.inputs[0], pick(shape, axes)), shape, axes);
}

function sliceBroadcast(builder: Rewriter, x: Atom, { shape, starts, steps }: Operation<"slice">) {
  const repeated = builder.match(x, "broadcast");
  if (!repeated) return undefined;
  const { axes } = repeated.operation;
  const region = { starts: pick(starts, axes), steps: pick(steps, axes) };
  return builder.broadcast(
    builder.slice(repeated.inputs[0], pick(shape, axes), region),
    shape,
    axes,
  );
}

/** A slice that lies within one piece of a concatenation needs none of the others. */
function slicePiece(builder: Rewriter, x: Atom, { shape, starts, steps }: Operation<"slice">) {
  const joined = builder.match(x, "concatenate");
  if (!joined) return undefined;
  const { axis } = joined.operation;
  let start = starts[axis];
  for (const piece of joined.inputs) {
    const ends = [start, start + steps[axis] * (shape[axis] - 1)];
    if (ends.every((end) => end >= 0 && end < piece.type.shape[axis])) {
      return builder.slice(piece, shape, { starts: starts.with(axis, start), steps });
    }
    start -= piece.type.shape[axis];
  }
  return undefined;
}

/** Along an axis that is kept and only repeats, one reduction serves for all. */
function reduceBroadcast(builder: Rewriter, x: Atom, { combiner, axes }: Operation<"reduce">) {
  const repeated = builder.match(x, "broadcast");
  if (!repeated) return undefined;
  const { shape } = x.type;
  const own = repeated.operation.axes;
  const needed = range(shape.length).filter((axis) => own.includes(axis) || axes.includes(axis));
  if (needed.length === shape.length) return undefined;
  const within = (list: Axes) => list.map((axis) => needed.indexOf(axis));
  const source = builder.broadcast(repeated.inputs[0], pick(shape, needed), within(own));
  const kept = otherAxes(shape.length, axes);
  const placed = range(kept.length).filter((at) => own.includes(kept[at]));
  return builder.broadcast(
    builder.reduce(combiner, source, within(axes)),
    pick(shape, kept),
    placed,
  );
}
