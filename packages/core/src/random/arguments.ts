import { fail } from "../errors.ts";
import type { Atom } from "../ir/program.ts";
import { type Shape, sameShape } from "../ir/shape.ts";
import { showType } from "../ir/types.ts";
import { checkChoice, checkShape, describe, type ShapeLike } from "../ops/arguments.ts";
import { broadcastShape, broadcastTo } from "../ops/broadcasting.ts";
import { type Body, perform, type Scope } from "../ops/scope.ts";
import type { Value } from "../runtime/trace.ts";
import { asOperand, asValue, type Tensor, type TensorLike, wrap } from "../tensor.ts";
import type { FloatDType, FloatType } from "./draws.ts";

export function keyValue(name: string, key: TensorLike): Value {
  const value = typeof key === "object" && key !== null ? asValue(name, key) : undefined;
  const isWords = value?.type.element === "uint32";
  if (isWords && sameShape(value.type.shape, [2])) return value;
  const isBatch = isWords && value.type.shape.at(-1) === 2;
  return fail(
    "invalid-argument",
    `${name}: expected a key, which is uint32[2], but got ` +
      `${value === undefined ? describe(key) : showType(value.type)}. ` +
      (isBatch ? "Take one with .get(i), or use vmap." : "Make one with random.key(seed)."),
  );
}

/** Defines a public function of a key. The key is the first of the atoms that `body` gets. */
export function sample(
  name: string,
  key: TensorLike,
  parameters: readonly TensorLike[],
  body: Body,
): Tensor {
  const operands = [keyValue(name, key), ...parameters.map((each) => asOperand(name, each))];
  return wrap(perform(name, operands, (scope, atoms) => [body(scope, atoms)])[0]);
}

export function floatType(
  name: string,
  shape: ShapeLike,
  dtype: FloatDType = "float32",
): FloatType {
  return {
    shape: checkShape(name, shape),
    element: checkChoice(name, "dtype", dtype, ["float32", "float64"]),
  };
}

/** The precision in which to draw against a parameter. Only explicit `float64` asks for doubles. */
export function precisionOf({ type }: Atom): FloatDType {
  return type.element === "float64" ? "float64" : "float32";
}

/** The shape that was asked for, or else that of the parameters. */
export function shapeOr(
  scope: Scope,
  shape: ShapeLike | undefined,
  parameters: readonly Atom[],
): Shape {
  return shape === undefined ? broadcastShape(scope, parameters) : checkShape(scope.name, shape);
}

/** A parameter in the type of the draw. */
export function fitted(scope: Scope, parameter: Atom, { shape, element }: FloatType): Atom {
  return broadcastTo(scope, scope.builder.convert(parameter, element), shape);
}
