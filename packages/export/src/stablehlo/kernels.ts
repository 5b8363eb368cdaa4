import {
  type Affine,
  type Buffer,
  buffersOf,
  type MapKernel,
  planProgram,
  type Routine,
  type Scalar,
  type Statement,
  statementsOf,
} from "@cotangent/compiler";
import { fail, type Operation, sizeOf, stridesOf } from "@cotangent/core";
import { gather, scatter } from "./indexing.ts";
import { programOn, type Writing } from "./rule.ts";
import { type Reader, writeScalars } from "./scalars.ts";
import type { Named, Type, Writer } from "./writer.ts";

/** The current contents of each buffer, and of each of a routine's locals by its number. */
type Memory = Map<Buffer | number, Named>;

/** Writes an operation as the compiler's own kernels for it, over flat tensors. */
export function writeAsKernels(
  operation: Operation,
  ...[{ writer }, inputs, types]: Writing
): Named[] {
  const program = programOn(inputs, (builder, atoms) => builder.emit(operation, atoms));
  const plan = planProgram(program, { weak: "float64", maxBuffers: Infinity });
  const memory: Memory = new Map(
    plan.inputs.map((buffer, at) => [buffer, writer.reshape(inputs[at], [buffer.size])]),
  );
  const allocate = (buffer: Buffer) => {
    if (!memory.has(buffer))
      memory.set(buffer, writer.filled(0, { shape: [buffer.size], dtype: buffer.dtype }));
    return memory.get(buffer) as Named;
  };
  for (const step of plan.steps) {
    const { reads, writes } = buffersOf(step);
    [...reads, ...writes].forEach(allocate);
    if (step.kind === "map") writeMap(writer, step, memory);
    else if (step.kind === "routine") writeRoutine(writer, step, memory);
    else
      fail(
        "unsupported",
        `toStableHLO: "${operation.primitive}" needs a ${step.kind} step, which cannot be exported.`,
      );
  }
  return plan.outputs.map((buffer, at) => writer.reshape(allocate(buffer), types[at].shape));
}

/** Reads leaves at the points that have these coordinates. */
function readerAt(writer: Writer, point: Type, coordinates: readonly Named[], memory: Memory) {
  const position = ({ offset, strides }: Affine) =>
    strides.reduce(
      (sum, stride, axis) =>
        stride === 0
          ? sum
          : writer.apply(
              "add",
              sum,
              writer.apply("multiply", coordinates[axis], writer.filled(stride, point)),
            ),
      writer.filled(offset, point),
    );
  const take = (buffer: Buffer, at: Named) =>
    at.shape.length === 0
      ? writer.entry(memory.get(buffer) as Named, at)
      : gather(writer, memory.get(buffer) as Named, at, 0);
  const read: Reader = (node, operands) => {
    if (node.kind === "local") return memory.get(node.id) as Named;
    if (node.kind === "index") return position(node.affine);
    return node.kind === "load"
      ? take(node.access.buffer, position(node.access))
      : take(node.buffer, operands[0]);
  };
  return {
    position,
    evaluate: (...roots: Scalar[]) => writeScalars(writer, point.shape, roots, read),
  };
}

function writeMap(writer: Writer, { domain, stores }: MapKernel, memory: Memory): void {
  const coordinates = domain.map((_, axis) => writer.iota(domain, axis));
  const { position, evaluate } = readerAt(
    writer,
    { shape: domain, dtype: "int32" },
    coordinates,
    memory,
  );
  const values = evaluate(...stores.map(({ value }) => value));
  for (const [at, { access }] of stores.entries()) {
    memory.set(
      access.buffer,
      scatter(
        writer,
        undefined,
        memory.get(access.buffer) as Named,
        position(access),
        values[at],
        0,
      ),
    );
  }
}

function writeRoutine(writer: Writer, { domain, locals, body }: Routine, memory: Memory): void {
  for (const [id, dtype] of locals.entries())
    memory.set(id, writer.filled(0, { shape: [], dtype }));
  const changed = changedBy(body).filter((key) => typeof key !== "number");
  const strides = stridesOf(domain);
  const results = writer.repeat(sizeOf(domain), valuesAt(memory, changed), (point, state) => {
    const coordinates = domain.map((extent, axis) =>
      writer.apply(
        "remainder",
        writer.apply("divide", point, writer.integer(strides[axis])),
        writer.integer(extent),
      ),
    );
    return valuesAt(
      writeStatements(writer, body, coordinates, withValues(memory, changed, state)),
      changed,
    );
  });
  for (const [at, key] of changed.entries()) memory.set(key, results[at]);
}

/** Mutation becomes values threaded through the loops and branches. */
function writeStatements(
  writer: Writer,
  body: readonly Statement[],
  coordinates: readonly Named[],
  before: Memory,
): Memory {
  const evaluate = (memory: Memory, ...roots: Scalar[]) =>
    readerAt(writer, { shape: [], dtype: "int32" }, coordinates, memory).evaluate(...roots);
  return body.reduce((memory, statement) => {
    if (statement.kind === "assign")
      return withValues(memory, [statement.local], evaluate(memory, statement.value));
    if (statement.kind === "write") {
      const [position, value] = evaluate(memory, statement.position, statement.value);
      return withValues(
        memory,
        [statement.buffer],
        [writer.withEntry(memory.get(statement.buffer) as Named, position, value)],
      );
    }
    const changed = changedBy(statement.body);
    const initial = valuesAt(memory, changed);
    const holds = (state: readonly Named[]) =>
      evaluate(withValues(memory, changed, state), statement.condition)[0];
    const pass = (state: readonly Named[]) =>
      valuesAt(
        writeStatements(writer, statement.body, coordinates, withValues(memory, changed, state)),
        changed,
      );
    const regions = [() => pass(initial), () => initial].map((branch) => ({
      takes: [],
      body: branch,
    }));
    return withValues(
      memory,
      changed,
      statement.kind === "while"
        ? writer.loop(initial, holds, pass)
        : writer.emit("if", [holds(initial)], initial, { regions }),
    );
  }, before);
}

function changedBy(body: readonly Statement[]): (Buffer | number)[] {
  return [
    ...new Set(
      statementsOf(body).flatMap<Buffer | number>((each) =>
        each.kind === "assign" ? each.local : each.kind === "write" ? each.buffer : [],
      ),
    ),
  ];
}

function valuesAt(memory: Memory, keys: readonly (Buffer | number)[]): Named[] {
  return keys.map((key) => memory.get(key) as Named);
}

function withValues(
  memory: Memory,
  keys: readonly (Buffer | number)[],
  values: readonly Named[],
): Memory {
  return new Map([...memory, ...keys.map((key, at) => [key, values[at]] as const)]);
}
