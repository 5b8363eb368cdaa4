import { fail } from "../../errors.ts";
import { castNumber, isInteger, showType } from "../../ir/types.ts";
import { knownElements } from "../../ops/known.ts";
import type { Value } from "../../runtime/trace.ts";
import { asValue, type TensorLike } from "../../tensor.ts";
import { convertValue } from "./partners.ts";

function scalarValue(operation: string, role: string, data: unknown): Value {
  const value = asValue(operation, data as TensorLike);
  if (value.type.shape.length === 0) return value;
  return fail(
    "shape-mismatch",
    `${operation}: ${role} must be a scalar, but is ${showType(value.type)}. To choose for each ` +
      "element use np.where or vmap; to combine them, np.all or np.any.",
  );
}

export function conditionValue(operation: string, data: unknown): Value {
  const value = scalarValue(operation, "the condition", data);
  if (value.type.element === "bool") return value;
  return fail(
    "dtype-mismatch",
    `${operation}: the condition must be a boolean, but is ${showType(value.type)}. Compare it ` +
      "with something, as in x.gt(0).",
  );
}

/** An index or a loop bound as an `int32`, with its number if that is known. */
export function wholeValue(
  operation: string,
  role: string,
  data: unknown,
): { readonly value: Value; readonly known?: number } {
  const value = scalarValue(operation, role, data);
  const { element } = value.type;
  if (element !== "weak" && !isInteger(element)) {
    fail(
      "dtype-mismatch",
      `${operation}: ${role} must be an integer, but is ${showType(value.type)}.`,
    );
  }
  const known = knownElements(value)?.[0];
  if (known !== undefined && castNumber(known, "int32") !== known) {
    fail("invalid-argument", `${operation}: ${role} must be a whole int32, but is ${known}.`);
  }
  return { value: convertValue(value, "int32"), known };
}
