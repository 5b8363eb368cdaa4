// On a few elements, building and interpreting a program costs many times the arithmetic. This
// applies the interpreter's own element function directly, so the results are the same bits.

import { elementFunction } from "../interpreter/elements.ts";
import { buildProgram } from "../ir/builder.ts";
import { declarationOf, type FunctionName } from "../ir/elementwise.ts";
import { sameShape } from "../ir/shape.ts";
import { castNumber, dtypeOf, isFloat, sameType, type TensorType } from "../ir/types.ts";
import type { Backend } from "../runtime/backend.ts";
import { chooseBackend } from "../runtime/execute.ts";
import { allocate, type HostValue } from "../runtime/storage.ts";
import type { Value } from "../runtime/trace.ts";

const PROBED_SIZES = [4096, 1024, 256, 64, 16, 4, 1];

let judge: Backend | undefined;
let sizeLimit = 0;

/** The most elements on which the default backend leaves one operation to the interpreter. */
function interpretedSize(): number {
  const backend = chooseBackend([]);
  if (backend === judge) return sizeLimit;
  const isInterpreted = (size: number) =>
    backend.prefersInterpreter?.(
      buildProgram([{ shape: [size], element: "float32" }], (builder, [x]) => [builder.add(x, x)]),
    );
  sizeLimit = PROBED_SIZES.find(isInterpreted) ?? -1;
  judge = backend;
  return sizeLimit;
}

/** Whether `operand` needs neither a conversion nor a broadcast to stand beside this type. */
function suits(operand: Value, type: TensorType): boolean {
  if (operand.kind === "host") return sameType(operand.type, type);
  if (operand.kind !== "literal") return false;
  const { shape, element } = operand.type;
  return (
    (element === "weak" || element === type.element) &&
    (shape.length === 0 || sameShape(shape, type.shape))
  );
}

/**
 * The function's result on small host floats of one type, or one such tensor and a number.
 * Anything else gives `undefined`, and takes the general path.
 */
export function shortPath(name: FunctionName, left: Value, right: Value): HostValue | undefined {
  const model = left.kind === "host" ? left : right;
  if (model.kind !== "host") return undefined;
  const { type } = model;
  const { length } = model.data;
  const { domain, compares } = declarationOf(name);
  const applies =
    isFloat(type.element) &&
    domain !== "bits" &&
    domain !== "integer" &&
    suits(model === left ? right : left, type) &&
    length <= interpretedSize();
  if (!applies) return undefined;

  const apply = elementFunction(name, type.element);
  const data = allocate(compares ? "bool" : dtypeOf(type.element), length);
  const xs = left.kind === "host" ? left.data : undefined;
  const ys = right.kind === "host" ? right.data : undefined;
  const x = left.kind === "literal" ? castNumber(left.value, type.element) : 0;
  const y = right.kind === "literal" ? castNumber(right.value, type.element) : 0;
  for (let at = 0; at < length; at++) data[at] = apply(xs ? xs[at] : x, ys ? ys[at] : y, 0);
  return { kind: "host", type: compares ? { shape: type.shape, element: "bool" } : type, data };
}
