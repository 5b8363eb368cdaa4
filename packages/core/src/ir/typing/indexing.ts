import { left, right } from "fp-ts/Either";
import type { IndexingPrimitive } from "../program.ts";
import type { Rules } from "../rules.ts";
import { sizeOf } from "../shape.ts";
import { sameType, type TensorType } from "../types.ts";
import { type Operands, type Typing, unary } from "./rule.ts";

export const INDEXING_TYPES: Rules<[Operands], Typing, IndexingPrimitive> = {
  gather: ({ axis }, [table, indices, ...rest]) =>
    rest.length === 0 &&
    indexes(table, indices, axis) &&
    (table.shape[axis] > 0 || sizeOf(indices.shape) === 0)
      ? right([{ shape: indices.shape, element: table.element }])
      : left(
          `a table with entries along axis ${axis}, and int32 indices that match its other axes`,
        ),
  scatter: ({ axis, mode }, [table, indices, updates, ...rest]) =>
    rest.length === 0 &&
    updates !== undefined &&
    indexes(table, indices, axis) &&
    sameType(updates, { shape: indices.shape, element: table.element }) &&
    (mode === "set" || table.element !== "bool")
      ? right([table])
      : left(
          `a table, int32 indices that match it except along axis ${axis}, and updates for them`,
        ),
  argsort: unary(({ axis }, { shape, element }) =>
    axis in shape && element !== "bool"
      ? { shape, element: "int32" }
      : `a numeric operand with an axis ${axis}`,
  ),
  cumsum: unary(({ axis }, operand) =>
    axis in operand.shape && operand.element !== "bool"
      ? operand
      : `a numeric operand with an axis ${axis}`,
  ),
};

function indexes(table: TensorType, indices: TensorType | undefined, axis: number): boolean {
  return (
    indices?.element === "int32" &&
    axis in table.shape &&
    table.shape.length === indices.shape.length &&
    table.shape.every((extent, at) => at === axis || extent === 1 || extent === indices.shape[at])
  );
}
