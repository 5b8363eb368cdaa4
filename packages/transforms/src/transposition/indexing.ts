import {
  type Atom,
  type Builder,
  type IndexingPrimitive,
  literal,
  type Operation,
  type Rules,
  sizeOf,
} from "@cotangent/core";
import {
  type Cotangent,
  nonlinear,
  type Pulling,
  type Sparse,
  settle,
  unmasked,
} from "./cotangent.ts";

export const INDEXING_TRANSPOSES: Rules<Pulling, Sparse<Cotangent>, IndexingPrimitive> = {
  gather: (operation, { builder }, [{ type }, { known }], [cotangent]) => {
    const indices = known ?? nonlinear(operation);
    const { axis } = operation;
    const clamped = builder.apply(
      "minimum",
      builder.apply("maximum", indices, 0),
      type.shape[axis] - 1,
    );
    const collect = (terms: Atom) =>
      builder.scatter(
        "add",
        literal(0, { ...type, element: terms.type.element }),
        clamped,
        terms,
        axis,
      );
    const { mask } = cotangent as Cotangent;
    const value = collect(settle(builder, cotangent as Cotangent));
    return [
      {
        value,
        mask: mask && builder.apply("less", 0, collect(builder.convert(mask, "int32"))),
        isSettled: true,
      },
    ];
  },
  scatter: (operation, { builder }, [{ type }, { known }], [present]) => {
    const { axis, mode } = operation;
    const cotangent = present as Cotangent;
    const indices = known ?? nonlinear(operation);
    if (type.shape[axis] === 0) return [cotangent];
    const settled = settle(builder, cotangent);
    const value = builder.gather(settled, indices, axis);
    const isInside = builder.apply(
      "and",
      builder.apply("lessEqual", 0, indices),
      builder.apply("less", indices, type.shape[axis]),
    );
    if (mode === "add") return [cotangent, undefined, { value, mask: isInside }];
    const { survives, wins } = outcomeOfSet(builder, type.shape, indices, axis);
    const canCollide = indices.type.shape.some(
      (extent, at) => extent > (at === axis ? 1 : type.shape[at]),
    );
    return [
      {
        value: builder.scatter("set", settled, indices, literal(0, value.type), axis),
        mask: cotangent.mask ? builder.apply("and", cotangent.mask, survives) : survives,
        isSettled: true,
      },
      undefined,
      { value, mask: canCollide ? wins : isInside },
    ];
  },
  argsort: nonlinear,
  cumsum: unmasked((operation: Operation<"cumsum">, { builder }, _, [value]) => [
    builder.single({ ...operation, reverse: !operation.reverse }, value as Atom),
  ]),
};

/** Which of the table's elements no update replaces, and which updates are the last at theirs. */
function outcomeOfSet(builder: Builder, table: readonly number[], indices: Atom, axis: number) {
  const { shape } = indices.type;
  const tickets = builder.reshape(builder.iota([sizeOf(shape)], 0), shape);
  const holders = builder.scatter(
    "set",
    literal(-1, { shape: table, element: "int32" }),
    indices,
    tickets,
    axis,
  );
  return {
    survives: builder.apply("less", holders, 0),
    wins: builder.apply("equal", builder.gather(holders, indices, axis), tickets),
  };
}
