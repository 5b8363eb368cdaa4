import {
  type Atom,
  type Builder,
  type DensePrimitive,
  ELEMENTWISE_PRIMITIVES,
  family,
  invertPermutation,
  isFloat,
  type Operation,
  otherAxes,
  type Rules,
  type Shape,
} from "@cotangent/core";
import {
  type Cotangent,
  linearSide,
  nonlinear,
  type Pulling,
  type Slot,
  type Sparse,
  settle,
  unmasked,
} from "./cotangent.ts";

/** The rule of an elementwise operation, which passes the mask on as it is. */
function pointwise<Own extends Operation>(
  rule: (operation: Own, builder: Builder, value: Atom, operands: readonly Slot[]) => Sparse<Atom>,
) {
  return (operation: Own, ...[{ builder }, operands, [cotangent]]: Pulling): Sparse<Cotangent> => {
    const given = cotangent as Cotangent;
    return rule(operation, builder, given.value, operands).map(
      (value) => value && (value === given.value ? given : { value, mask: given.mask }),
    );
  };
}

/** The rule of an operation that only moves elements, so that the mask moves back with them. */
function moving<Own extends Operation>(
  undo: (operation: Own, builder: Builder, value: Atom, shape: Shape) => Atom,
) {
  return (operation: Own, ...[{ builder }, [{ type }], [cotangent]]: Pulling): Cotangent[] => [
    moved(cotangent as Cotangent, (atom) => undo(operation, builder, atom, type.shape)),
  ];
}

function moved({ value, mask, isSettled }: Cotangent, move: (atom: Atom) => Atom): Cotangent {
  return { value: move(value), mask: mask && move(mask), isSettled };
}

export const DENSE_TRANSPOSES: Rules<Pulling, Sparse<Cotangent>, DensePrimitive> = {
  ...family([...ELEMENTWISE_PRIMITIVES, "basis", "iota"], nonlinear),
  add: pointwise((operation, _, value, operands) => addends(operation, operands, [value, value])),
  subtract: pointwise((operation, builder, value, operands) =>
    addends(operation, operands, [value, builder.neg(value)]),
  ),
  negative: pointwise((_, builder, value) => [builder.neg(value)]),
  convert: pointwise((operation, builder, value, [{ type }]) =>
    isFloat(type.element) === isFloat(operation.element)
      ? [builder.convert(value, type.element)]
      : nonlinear(operation),
  ),
  stopGradient: pointwise((_, builder, value) => [builder.apply("stopGradient", value)]),
  multiply: pointwise((operation, builder, value, operands) => {
    const product = builder.mul(value, linearSide(operation, operands)[1]);
    return [product, product];
  }),
  divide: pointwise((operation, builder, value, [, divisor]) => [
    builder.div(value, divisor.known ?? nonlinear(operation)),
  ]),
  select: (operation, { builder }, [{ known }], [cotangent]) => {
    const { value, mask } = cotangent as Cotangent;
    const condition = known ?? nonlinear(operation);
    const within = (side: Atom) => ({
      value,
      mask: mask ? builder.apply("and", mask, side) : side,
    });
    return [undefined, within(condition), within(builder.apply("not", condition))];
  },

  reshape: moving((_, builder, value, shape) => builder.reshape(value, shape)),
  transpose: moving(({ permutation }, builder, value) =>
    builder.transpose(value, invertPermutation(permutation)),
  ),
  slice: moving((region, builder, value, shape) => builder.embed(value, shape, region)),
  embed: moving((region, builder, value, shape) => builder.slice(value, shape, region)),
  reduce: moving((operation, builder, value, shape) =>
    operation.combiner === "add"
      ? builder.broadcast(value, shape, otherAxes(shape.length, operation.axes))
      : nonlinear(operation),
  ),
  concatenate: ({ axis }, { builder }, operands, [cotangent]) => {
    let end = 0;
    return operands.map(({ type: { shape } }) => {
      end += shape[axis];
      return moved(cotangent as Cotangent, (atom) =>
        builder.sliceAxis(atom, axis, end - shape[axis], shape[axis]),
      );
    });
  },
  broadcast: ({ shape, axes }, { builder }, _, [cotangent]) => {
    const { mask } = cotangent as Cotangent;
    const repeats = otherAxes(shape.length, axes);
    const value = builder.reduce("add", settle(builder, cotangent as Cotangent), repeats);
    return [{ value, mask: mask && builder.reduce("maximum", mask, repeats), isSettled: true }];
  },
  windows: unmasked((windowing: Operation<"windows">, { builder }, [{ type }], [value]) => [
    builder.single({ ...windowing, primitive: "overlapAdd", shape: type.shape }, value as Atom),
  ]),
  overlapAdd: unmasked(
    ({ axes, sizes, steps, dilations }: Operation<"overlapAdd">, { builder }, _, [value]) => [
      builder.single({ primitive: "windows", axes, sizes, steps, dilations }, value as Atom),
    ],
  ),
  dot: unmasked((operation: Operation<"dot">, { builder }, operands, [value]) => {
    const { left, right, output } = operation;
    const [side, other] = linearSide(operation, operands);
    return side === 0
      ? [builder.dot(value as Atom, other, { left: output, right, output: left })]
      : [undefined, builder.dot(other, value as Atom, { left, right: output, output: right })];
  }),
};

/** A known addend stands for a zero tangent. One that plainly is not zero makes the sum affine. */
function addends(
  operation: Operation,
  operands: readonly Slot[],
  cotangents: readonly Atom[],
): readonly Atom[] {
  return operands.some(({ known }) => known?.kind === "literal" && known.value !== 0)
    ? nonlinear(operation)
    : cotangents;
}
