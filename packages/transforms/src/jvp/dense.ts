import {
  type Atom,
  type Axes,
  applyRule,
  type Builder,
  buildProgram,
  type DensePrimitive,
  ELEMENTWISE_PRIMITIVES,
  type ElementwisePrimitive,
  family,
  type IndexingPrimitive,
  isFloat,
  type Operation,
  otherAxes,
  pick,
  type Rules,
  sizeOf,
} from "@cotangent/core";
import { DERIVATIVES } from "./derivatives.ts";
import {
  bilinear,
  constant,
  type Differentiation,
  type Dual,
  dual,
  linear,
  primalsOf,
  sumPresent,
  tangentOf,
} from "./dual.ts";

export const DENSE_JVP: Rules<Differentiation, Dual[], DensePrimitive | IndexingPrimitive> = {
  ...family(ELEMENTWISE_PRIMITIVES, elementwise),
  ...family(["broadcast", "reshape", "transpose", "slice", "embed", "concatenate"], linear),
  ...family(["windows", "overlapAdd", "gather", "scatter", "cumsum"], linear),
  ...family(["basis", "iota", "argsort"], constant),
  dot: bilinear,
  reduce: (operation, context, [x]) => {
    const { combiner, axes } = operation;
    if (sizeOf(pick(x.primal.type.shape, axes)) === 0) return constant(operation, context, [x]);
    if (combiner === "add") return linear(operation, context, [x]);
    const primal = context.builder.single(operation, x.primal);
    if (combiner !== "multiply")
      return [dual(primal, extremeTangent(context.builder, x, primal, axes))];
    const tree = buildProgram([x.primal.type], (builder, [input]) => [
      productTree(builder, input, axes),
    ]);
    return [dual(primal, context.push(tree, [x])[0].tangent)];
  },
};

function elementwise(
  operation: Operation<ElementwisePrimitive>,
  ...[context, inputs]: Differentiation
): Dual[] {
  if (operation.primitive === "select") return linear(operation, context, inputs);
  const { builder } = context;
  const [x, y] = primalsOf(inputs);
  const [primal] = builder.emit(operation, primalsOf(inputs));
  if (!isFloat(primal.type.element)) return [{ primal }];
  const terms = applyRule(DERIVATIVES, operation, builder, x, primal, y);
  return [
    dual(
      primal,
      sumPresent(
        builder,
        inputs.map(({ tangent }, at) => tangent && terms[at]?.(tangent)),
      ),
    ),
  ];
}

/** The mean of the tangents of the elements that tie for the extreme. */
function extremeTangent(builder: Builder, x: Dual, extreme: Atom, axes: Axes): Atom {
  const { shape, element } = x.primal.type;
  const repeated = builder.broadcast(extreme, shape, otherAxes(shape.length, axes));
  const wins = builder.apply("equal", x.primal, repeated);
  const total = builder.reduce("add", builder.select(wins, tangentOf(x), 0), axes);
  return builder.div(total, builder.reduce("add", builder.convert(wins, element), axes));
}

/** A product by repeated halving. Its derivatives never divide, so they are right at zeros. */
function productTree(builder: Builder, x: Atom, axes: Axes): Atom {
  const { shape } = x.type;
  const kept = otherAxes(shape.length, axes);
  const result = pick(shape, kept);
  const last = kept.length;
  let factors = builder.reshape(builder.transpose(x, [...kept, ...axes]), [
    ...result,
    sizeOf(pick(shape, axes)),
  ]);
  for (let count = factors.type.shape[last]; count > 1; count = factors.type.shape[last]) {
    const half = Math.floor(count / 2);
    const paired = builder.mul(
      builder.sliceAxis(factors, last, 0, half),
      builder.sliceAxis(factors, last, half, half),
    );
    factors =
      count % 2 === 0
        ? paired
        : builder.concatenate([paired, builder.sliceAxis(factors, last, count - 1, 1)], last);
  }
  return builder.reshape(factors, result);
}
