import {
  ARRAY_TYPES,
  castNumber,
  type DType,
  isFloat,
  pick,
  type Shape,
  sameShape,
  type TypedArray,
} from "@cotangent/core";

export interface Type {
  readonly shape: Shape;
  readonly dtype: DType;
}

/** A value in the module being written. */
export interface Named extends Type {
  readonly name: string;
}

/** A block of code inside an operation. */
export interface Region {
  readonly takes: readonly Type[];
  readonly body: (parameters: readonly Named[]) => readonly Named[];
}

export interface Details {
  readonly attributes?: Readonly<Record<string, string>>;
  readonly regions?: readonly Region[];
}

const ELEMENTS: Record<DType, string> = {
  bool: "i1",
  int32: "i32",
  uint32: "ui32",
  float32: "f32",
  float64: "f64",
};

export function printType({ shape, dtype }: Type): string {
  return `tensor<${[...shape, ELEMENTS[dtype]].join("x")}>`;
}

export function integers(values: readonly number[]): string {
  return values.length === 0 ? "array<i64>" : `array<i64: ${values.join(", ")}>`;
}

/** Writes StableHLO operations, in MLIR's generic form. */
export class Writer {
  lines: string[] = [];
  #nextName = 0;

  fresh(type: Type): Named {
    return { shape: type.shape, dtype: type.dtype, name: `%${this.#nextName++}` };
  }

  emit(
    operation: string,
    operands: readonly Named[],
    types: readonly Type[],
    { attributes = {}, regions = [] }: Details = {},
  ): Named[] {
    const blocks = regions.map((region) => this.#region(region));
    const results = types.map((type) => this.fresh(type));
    const fields = Object.entries(attributes).map(([name, value]) => `${name} = ${value}`);
    const parts = [
      results.length > 0 ? `${names(results)} =` : "",
      `"stablehlo.${operation}"(${names(operands)})`,
      blocks.length > 0 ? `(${blocks.join(", ")})` : "",
      fields.length > 0 ? `{${fields.join(", ")}}` : "",
      `: (${operands.map(printType).join(", ")}) -> (${types.map(printType).join(", ")})`,
    ];
    for (const line of parts.filter(Boolean).join(" ").split("\n")) this.lines.push(line);
    return results;
  }

  single(operation: string, operands: readonly Named[], type: Type, details?: Details): Named {
    return this.emit(operation, operands, [type], details)[0];
  }

  /** An operation whose result has the type of its last operand. */
  apply(operation: string, ...operands: readonly Named[]): Named {
    return this.single(operation, operands, operands[operands.length - 1]);
  }

  compare(direction: "EQ" | "NE" | "LT" | "LE", left: Named, right: Named | number): Named {
    const attributes = { comparison_direction: `#stablehlo<comparison_direction ${direction}>` };
    const operands = [left, typeof right === "number" ? this.filled(right, left) : right];
    return this.single("compare", operands, { ...left, dtype: "bool" }, { attributes });
  }

  /** Broadcast from a scalar, so that XLA never holds it whole. */
  filled(value: number, type: Type): Named {
    const data = new ARRAY_TYPES[type.dtype](1).fill(castNumber(value, type.dtype));
    return this.broadcast(this.constant(data, { shape: [], dtype: type.dtype }), type.shape, []);
  }

  integer(value: number): Named {
    return this.filled(value, { shape: [], dtype: "int32" });
  }

  constant(data: TypedArray, type: Type): Named {
    const flat = { shape: type.shape.length === 0 ? [] : [data.length], dtype: type.dtype };
    const elements = printElements(data, type.dtype).join(", ");
    const value = `dense<${flat.shape.length === 0 || data.length === 0 ? elements : `[${elements}]`}> : ${printType(flat)}`;
    return this.reshape(this.single("constant", [], flat, { attributes: { value } }), type.shape);
  }

  broadcast(operand: Named, shape: Shape, axes: readonly number[]): Named {
    if (sameShape(operand.shape, shape)) return operand;
    return this.single(
      "broadcast_in_dim",
      [operand],
      { ...operand, shape },
      { attributes: { broadcast_dimensions: integers(axes) } },
    );
  }

  reshape(operand: Named, shape: Shape): Named {
    return sameShape(operand.shape, shape)
      ? operand
      : this.single("reshape", [operand], { ...operand, shape });
  }

  transpose(operand: Named, permutation: readonly number[]): Named {
    if (permutation.every((axis, at) => axis === at)) return operand;
    const shape = pick(operand.shape, permutation);
    return this.single(
      "transpose",
      [operand],
      { ...operand, shape },
      { attributes: { permutation: integers(permutation) } },
    );
  }

  slice(
    operand: Named,
    starts: readonly number[],
    shape: Shape,
    steps: readonly number[] = shape.map(() => 1),
  ): Named {
    const limits = starts.map((start, axis) => start + steps[axis] * (shape[axis] - 1) + 1);
    const attributes = {
      start_indices: integers(starts),
      limit_indices: integers(limits),
      strides: integers(steps),
    };
    return this.single("slice", [operand], { ...operand, shape }, { attributes });
  }

  iota(shape: Shape, axis: number): Named {
    return this.single(
      "iota",
      [],
      { shape, dtype: "int32" },
      { attributes: { iota_dimension: `${axis} : i64` } },
    );
  }

  /** The entry at a position along the first axis. */
  entry(stack: Named, position: Named): Named {
    const shape = stack.shape.with(0, 1);
    const attributes = { slice_sizes: integers(shape) };
    return this.reshape(
      this.single(
        "dynamic_slice",
        [stack, ...this.#corner(stack, position)],
        { ...stack, shape },
        { attributes },
      ),
      shape.slice(1),
    );
  }

  withEntry(stack: Named, position: Named, entry: Named): Named {
    return this.single(
      "dynamic_update_slice",
      [stack, this.reshape(entry, [1, ...entry.shape]), ...this.#corner(stack, position)],
      stack,
    );
  }

  loop(
    initial: readonly Named[],
    holds: (state: readonly Named[]) => Named,
    step: Region["body"],
  ): Named[] {
    return this.emit("while", initial, initial, {
      regions: [
        { takes: initial, body: (state) => [holds(state)] },
        { takes: initial, body: step },
      ],
    });
  }

  /** A loop whose step also gets the count of those before it. */
  repeat(
    count: number,
    initial: readonly Named[],
    step: (index: Named, state: readonly Named[]) => readonly Named[],
  ): Named[] {
    const advance = ([index, ...state]: readonly Named[]) => [
      this.apply("add", index, this.integer(1)),
      ...step(index, state),
    ];
    return this.loop(
      [this.integer(0), ...initial],
      ([index]) => this.compare("LT", index, count),
      advance,
    ).slice(1);
  }

  #corner(stack: Named, position: Named): Named[] {
    return [position, ...stack.shape.slice(1).map(() => this.integer(0))];
  }

  #region({ takes, body }: Region): string {
    const outer = this.lines;
    this.lines = [];
    const parameters = takes.map((type) => this.fresh(type));
    this.emit("return", body(parameters), []);
    const head =
      parameters.length === 0
        ? []
        : [`^entry(${parameters.map((each) => `${each.name}: ${printType(each)}`).join(", ")}):`];
    const text = ["{", ...head, ...this.lines.map((line) => `  ${line}`), "}"].join("\n");
    this.lines = outer;
    return text;
  }
}

export function names(values: readonly Named[]): string {
  return values.map(({ name }) => name).join(", ");
}

/** A float that has no decimal form is written as its bits. */
function printElements(data: TypedArray, dtype: DType): string[] {
  const bits = new DataView(new ArrayBuffer(8));
  return Array.from(data, (value) => {
    if (!isFloat(dtype)) return dtype === "bool" ? String(value !== 0) : String(value);
    if (Object.is(value, -0)) return "-0.0";
    if (Number.isFinite(value)) return value.toExponential().replace(/^(-?\d)e/, "$1.0e");
    if (dtype === "float32") bits.setFloat32(0, value);
    else bits.setFloat64(0, value);
    return `0x${(dtype === "float32" ? bits.getUint32(0) : bits.getBigUint64(0)).toString(16).toUpperCase()}`;
  });
}
