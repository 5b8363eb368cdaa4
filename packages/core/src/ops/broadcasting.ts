import { fail } from "../errors.ts";
import type { Operand } from "../ir/builder.ts";
import { checkSize } from "../ir/limits.ts";
import type { Atom } from "../ir/program.ts";
import { pick, range, type Shape, sameShape, showShape } from "../ir/shape.ts";
import { type ElementType, showType } from "../ir/types.ts";
import { promote } from "./promotion.ts";
import { type Scope, showOperands } from "./scope.ts";

/** The shape that all of these stretch to, if there is one. */
export function commonShape(shapes: readonly Shape[]): Shape | undefined {
  if (shapes.every((shape) => sameShape(shape, shapes[0]))) return shapes[0] ?? [];
  const rank = shapes.reduce((most, { length }) => Math.max(most, length), 0);
  const common = range(rank).fill(1);
  for (const shape of shapes) {
    for (const [axis, extent] of shape.entries()) {
      const at = rank - shape.length + axis;
      if (common[at] === 1) common[at] = extent;
      else if (extent !== 1 && extent !== common[at]) return undefined;
    }
  }
  return common;
}

export function broadcastShape({ name }: Scope, operands: readonly Atom[]): Shape {
  const shape =
    commonShape(operands.map(({ type }) => type.shape)) ??
    fail(
      "shape-mismatch",
      `${name}: ${showOperands(operands)} do not broadcast together. Counting from the last ` +
        "axis, extents must be equal or 1; add an axis with np.expandDims or reshape.",
    );
  checkSize(name, shape);
  return shape;
}

export function broadcastTo({ name, builder }: Scope, operand: Atom, shape: Shape): Atom {
  const own = operand.type.shape;
  if (sameShape(own, shape)) return operand;
  const added = shape.length - own.length;
  if (added < 0 || own.some((extent, axis) => extent !== 1 && extent !== shape[added + axis])) {
    fail(
      "shape-mismatch",
      `${name}: ${showType(operand.type)} does not broadcast to ${showShape(shape)}. Counting ` +
        "from the last axis, each of its extents must be 1 or match.",
    );
  }
  const kept = range(own.length).filter((axis) => own[axis] === shape[added + axis]);
  const axes = kept.map((axis) => added + axis);
  return builder.broadcast(builder.reshape(operand, pick(own, kept)), shape, axes);
}

export function broadcastAll(scope: Scope, operands: readonly Atom[]): Atom[] {
  const shape = broadcastShape(scope, operands);
  return operands.map((operand) => broadcastTo(scope, operand, shape));
}

/** The operands in one shape and one element type, ready for the builder's own arithmetic. */
export function align(
  scope: Scope,
  operands: readonly Operand[],
  adjust?: (common: ElementType) => ElementType,
): Atom[] {
  const shape = broadcastShape(
    scope,
    operands.filter((operand) => typeof operand !== "number"),
  );
  return promote(scope, operands, adjust).map((atom) => broadcastTo(scope, atom, shape));
}
