import { lowerElementwise, type Scalar } from "@cotangent/compiler";
import {
  type Atom,
  type Builder,
  type Combiner,
  type DensePrimitive,
  ELEMENTWISE_PRIMITIVES,
  type ElementwisePrimitive,
  family,
  identityOf,
  isFloat,
  type Operation,
  type Region,
  type Rules,
  range,
  type Shape,
  sizeOf,
} from "@cotangent/core";
import { spell, type Writing } from "./rule.ts";
import { writeScalars } from "./scalars.ts";
import { type Region as Block, integers, type Named, type Writer } from "./writer.ts";

/** The float functions that StableHLO has. Every other one is written as the compiler's own formula. */
const BUILT_IN: Partial<Record<ElementwisePrimitive, string>> = {
  exp: "exponential",
  expm1: "exponential_minus_one",
  log: "log",
  log1p: "log_plus_one",
  sigmoid: "logistic",
  sin: "sine",
  cos: "cosine",
  tan: "tan",
  tanh: "tanh",
  atan2: "atan2",
  power: "power",
  remainder: "remainder",
};

export const DENSE_RULES: Rules<Writing, Named[], DensePrimitive> = {
  ...family(ELEMENTWISE_PRIMITIVES, elementwise),
  broadcast: ({ shape, axes }, { writer }, [x]) => [writer.broadcast(x, shape, axes)],
  reshape: ({ shape }, { writer }, [x]) => [writer.reshape(x, shape)],
  transpose: ({ permutation }, { writer }, [x]) => [writer.transpose(x, permutation)],
  slice: (region, { writer }, [x]) => {
    const { starts, steps } = ascending(region, region.shape);
    return [reversed(writer, writer.slice(x, starts, region.shape, steps), region)];
  },
  embed: (region, { writer }, [x], [type]) => {
    if (sizeOf(x.shape) === 0) return [writer.filled(0, type)];
    const { starts, steps } = ascending(region, x.shape);
    const attributes = {
      edge_padding_low: integers(starts),
      edge_padding_high: integers(
        type.shape.map(
          (extent, axis) => extent - starts[axis] - steps[axis] * (x.shape[axis] - 1) - 1,
        ),
      ),
      interior_padding: integers(steps.map((step) => step - 1)),
    };
    return [
      writer.single(
        "pad",
        [reversed(writer, x, region), writer.filled(0, { ...x, shape: [] })],
        type,
        { attributes },
      ),
    ];
  },
  concatenate: ({ axis }, { writer }, pieces, [type]) => [
    writer.single("concatenate", pieces, type, { attributes: { dimension: `${axis} : i64` } }),
  ],
  windows: (operation, context, inputs, [{ shape }]) =>
    spell(context, inputs, (builder, [x]) => windows(builder, x, operation, shape)),
  overlapAdd: (operation, context, inputs) =>
    spell(context, inputs, (builder, [x]) => overlapAdd(builder, x, operation)),
  basis: (_, { writer }, __, [type]) => [
    writer.single(
      "convert",
      [writer.compare("EQ", writer.iota(type.shape, 0), writer.iota(type.shape, 1))],
      type,
    ),
  ],
  iota: ({ length }, { writer }) => [writer.iota([length], 0)],
  reduce: ({ combiner, axes }, { writer }, [x], [type]) => {
    const identity = writer.filled(identityOf(combiner, x.dtype), { ...x, shape: [] });
    return [
      writer.single("reduce", [x, identity], type, {
        attributes: { dimensions: integers(axes) },
        regions: [combining(writer, combiner, x)],
      }),
    ];
  },
  dot,
};

/** The block that combines two elements. On booleans, `maximum` is "or", as it is for us. */
export function combining(writer: Writer, combiner: Combiner, { dtype }: Named): Block {
  return {
    takes: [0, 1].map(() => ({ shape: [], dtype })),
    body: (pair) => [writer.apply(combiner, ...pair)],
  };
}

function elementwise(
  operation: Operation<ElementwisePrimitive>,
  ...[{ writer }, inputs, [type]]: Writing
): Named[] {
  const name = isFloat(type.dtype) ? BUILT_IN[operation.primitive] : undefined;
  if (name !== undefined) return [writer.apply(name, ...inputs)];
  const operands = inputs.map(({ dtype }, id): Scalar => ({ kind: "local", id, dtype }));
  return writeScalars(
    writer,
    type.shape,
    [lowerElementwise(operation, operands, type.dtype)],
    (node) => inputs[(node as Scalar & { kind: "local" }).id],
  );
}

/** The same positions, from the lowest. */
function ascending({ starts, steps }: Region, shape: Shape): Region {
  return {
    starts: starts.map((start, axis) => start + Math.min(0, steps[axis] * (shape[axis] - 1))),
    steps: steps.map(Math.abs),
  };
}

function reversed(writer: Writer, x: Named, { steps }: Region): Named {
  const axes = range(steps.length).filter((axis) => steps[axis] < 0);
  return axes.length === 0
    ? x
    : writer.single("reverse", [x], x, { attributes: { dimensions: integers(axes) } });
}

function windows(
  builder: Builder,
  x: Atom,
  { axes, sizes, steps, dilations }: Operation<"windows">,
  counts: Shape,
): Atom {
  return axes.reduce((whole, axis, at) => {
    const planes = range(sizes[at]).map((offset) =>
      builder.sliceAxis(whole, axis, offset * dilations[at], counts[axis], steps[at]),
    );
    return builder.concatenate(
      planes.map((plane) => builder.reshape(plane, [...plane.type.shape, 1])),
      whole.type.shape.length,
    );
  }, x);
}

function overlapAdd(
  builder: Builder,
  x: Atom,
  { axes, sizes, steps, dilations, shape }: Operation<"overlapAdd">,
): Atom {
  return axes.reduceRight((whole, axis, at) => {
    const rest = whole.type.shape.slice(0, -1);
    const along = (value: number, otherwise: number) =>
      rest.map((_, each) => (each === axis ? value : otherwise));
    const planes = range(sizes[at]).map((offset) => {
      const plane = builder.reshape(builder.sliceAxis(whole, rest.length, offset, 1), rest);
      return builder.embed(plane, rest.with(axis, shape[axis]), {
        starts: along(offset * dilations[at], 0),
        steps: along(steps[at], 1),
      });
    });
    return planes.reduce((total, plane) => builder.add(total, plane));
  }, x);
}

function dot(
  { left, right, output }: Operation<"dot">,
  ...[{ writer }, inputs, [type]]: Writing
): Named[] {
  const shared = left.filter((label) => right.includes(label));
  const [batch, summed] = [true, false].map((isKept) =>
    shared.filter((label) => output.includes(label) === isKept),
  );
  const order = [...batch, ...[...left, ...right].filter((label) => !shared.includes(label))];
  const sides = Object.entries({ lhs: left, rhs: right });
  const fields = Object.entries({ batching: batch, contracting: summed }).flatMap(
    ([role, labels]) =>
      sides.map(
        ([side, own]) =>
          `${side}_${role}_dimensions = [${labels.map((label) => own.indexOf(label)).join(", ")}]`,
      ),
  );
  // An accelerator would otherwise round float32 operands to fewer bits.
  const precision = "#stablehlo<precision HIGHEST>";
  const attributes = {
    dot_dimension_numbers: `#stablehlo.dot<${fields.join(", ")}>`,
    precision_config: `[${precision}, ${precision}]`,
  };
  const shape = order.map((label) => type.shape[output.indexOf(label)]);
  return [
    writer.transpose(
      writer.single("dot_general", inputs, { ...type, shape }, { attributes }),
      output.map((label) => order.indexOf(label)),
    ),
  ];
}
