import {
  type Combiner,
  type IndexingPrimitive,
  isFloat,
  type Rules,
  range,
  sizeOf,
} from "@cotangent/core";
import { combining } from "./dense.ts";
import type { Writing } from "./rule.ts";
import { integers, type Named, type Writer } from "./writer.ts";

export const INDEXING_RULES: Rules<Writing, Named[], IndexingPrimitive> = {
  gather: ({ axis }, { writer }, [table, indices]) => [gather(writer, table, indices, axis)],
  scatter: ({ axis, mode }, { writer }, [table, indices, updates]) => {
    if (sizeOf(indices.shape) === 0) return [table];
    return [
      mode === "add"
        ? scatter(writer, "add", table, indices, updates, axis)
        : setInOrder(writer, table, indices, updates, axis),
    ];
  },
  argsort: ({ axis }, { writer }, [keys], [type]) => {
    const isNan = (x: Named) => writer.compare("NE", x, x);
    const precedes = ([x, y]: readonly Named[]) => {
      const isLess = writer.compare("LT", x, y);
      return [
        isFloat(x.dtype)
          ? writer.apply("or", isLess, writer.apply("and", isNan(y), writer.apply("not", isNan(x))))
          : isLess,
      ];
    };
    const takes = [keys, keys, type, type].map(({ dtype }) => ({ shape: [], dtype }));
    const details = {
      attributes: { dimension: `${axis} : i64`, is_stable: "true" },
      regions: [{ takes, body: precedes }],
    };
    return writer
      .emit("sort", [keys, writer.iota(keys.shape, axis)], [keys, type], details)
      .slice(1);
  },
  cumsum: ({ axis, reverse }, { writer }, [x]) => {
    const ends = reverse ? [0, x.shape[axis] - 1] : [x.shape[axis] - 1, 0];
    const padding = x.shape.map((_, at) => `[${at === axis ? ends.join(", ") : "0, 0"}]`);
    const attributes = {
      window_dimensions: integers(x.shape.map((extent, at) => (at === axis ? extent : 1))),
      padding: `dense<[${padding.join(", ")}]> : tensor<${x.shape.length}x2xi64>`,
    };
    return [
      writer.single("reduce_window", [x, writer.filled(0, { ...x, shape: [] })], x, {
        attributes,
        regions: [combining(writer, "add", x)],
      }),
    ];
  },
};

/** The table's axes that go along with the indices', and the rest, in the notation of attributes. */
function rolesOf(table: Named, indices: Named, axis: number) {
  const isPaired = (at: number) =>
    at !== axis &&
    table.shape.length === indices.shape.length &&
    table.shape[at] === indices.shape[at];
  const axes = range(table.shape.length);
  const [paired, others] = [true, false].map(
    (role) => `[${axes.filter((at) => isPaired(at) === role).join(", ")}]`,
  );
  return { paired, others, tail: `[${axis}], index_vector_dim = ${indices.shape.length}` };
}

/** As the primitive; and a table of one axis takes indices of any shape. */
export function gather(writer: Writer, table: Named, indices: Named, axis: number): Named {
  const { paired, others, tail } = rolesOf(table, indices, axis);
  const attributes = {
    dimension_numbers: `#stablehlo.gather<collapsed_slice_dims = ${others}, operand_batching_dims = ${paired}, start_indices_batching_dims = ${paired}, start_index_map = ${tail}>`,
    slice_sizes: integers(table.shape.map(() => 1)),
  };
  return writer.single(
    "gather",
    [table, indices],
    { ...table, shape: indices.shape },
    { attributes },
  );
}

/** With no combiner, no two indices may name one element. */
export function scatter(
  writer: Writer,
  combiner: Combiner | undefined,
  table: Named,
  indices: Named,
  updates: Named,
  axis: number,
): Named {
  const { paired, others, tail } = rolesOf(table, indices, axis);
  const numbers = `inserted_window_dims = ${others}, input_batching_dims = ${paired}, scatter_indices_batching_dims = ${paired}, scatter_dims_to_operand_dims = ${tail}`;
  const block = combining(writer, combiner ?? "add", table);
  const regions = [
    combiner ? block : { ...block, body: (pair: readonly Named[]) => pair.slice(1) },
  ];
  return writer.single("scatter", [table, indices, updates], table, {
    attributes: { scatter_dimension_numbers: `#stablehlo.scatter<${numbers}>` },
    regions,
  });
}

/** StableHLO leaves open which of several updates wins, so each element first finds its last one. */
function setInOrder(
  writer: Writer,
  table: Named,
  indices: Named,
  updates: Named,
  axis: number,
): Named {
  const canCollide = indices.shape.some(
    (extent, at) => extent > (at === axis ? 1 : table.shape[at]),
  );
  if (!canCollide) return scatter(writer, undefined, table, indices, updates, axis);
  const size = sizeOf(indices.shape);
  const tickets = writer.reshape(writer.iota([size], 0), indices.shape);
  const holders = scatter(
    writer,
    "maximum",
    writer.filled(-1, { ...table, dtype: "int32" }),
    indices,
    tickets,
    axis,
  );
  return writer.apply(
    "select",
    writer.compare("LT", holders, 0),
    table,
    gather(writer, writer.reshape(updates, [size]), holders, 0),
  );
}
