import {
  nodesOf,
  type Scalar,
  type Statement,
  type Sweep,
  scheduleWithCalls,
} from "@cotangent/compiler";
import { type DType, isFloat, range } from "@cotangent/core";
import { type Code, type Local, less, minus, op, plus, set, whileLoop } from "../binary/code.ts";
import { Expressions } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { elementAt, type Parts } from "./lanes.ts";
import { Nest } from "./nest.ts";
import { SCALAR_LANES } from "./scalar-lanes.ts";
import { UnrolledLanes } from "./unrolled-lanes.ts";
import { extractLane, LANE_COUNT, splat, VectorLanes } from "./vector-lanes.ts";

const VECTORS_PER_PASS = 2;

/** Does a sweep's passes several at a time. The loop itself must follow, to do the last few. */
export class VectorSweep {
  readonly #frame: Frame;
  readonly #variables: readonly Local[];
  readonly #lanes: UnrolledLanes;
  readonly #scalars: Expressions;
  readonly #vectors: Expressions;
  /** The float locals that the loop reads, with a value for each lane. */
  readonly #wide: Local[][] = [];

  constructor(frame: Frame, variables: readonly Local[], scalars: Expressions) {
    const owner = frame.function;
    this.#frame = frame;
    this.#variables = variables;
    this.#lanes = new UnrolledLanes(new VectorLanes(owner, frame.relaxed), VECTORS_PER_PASS);
    this.#scalars = scalars;
    this.#vectors = new Expressions(owner, this.#lanes, new Nest(frame, []), this.#wide);
  }

  emit(body: readonly Statement[], { counter, end, sum }: Sweep): Code[] {
    const work = body.slice(0, -1).filter((statement) => "value" in statement);
    const before = this.#widenLocals(
      work.map(({ value }) => value),
      sum,
    );
    const [[bound]] = this.#scalars.evaluate([end], before);
    const limit = this.#frame.function.hold(before, minus(bound, this.#lanes.count - 1));
    const next = this.#variables[counter];
    const pass = [
      ...work.flatMap((each) => this.#statement(each)),
      set(next, plus(next, this.#lanes.count)),
    ];
    const after = sum === undefined ? [] : this.#addLanes(sum, work[0].value.dtype);
    return [...before, whileLoop([], less(next, limit), pass), ...after];
  }

  #widenLocals(values: readonly Scalar[], sum: number | undefined): Code[] {
    const block: Code[] = [];
    for (const node of nodesOf(values)) {
      if (node.kind !== "local" || !isFloat(node.dtype)) continue;
      const { id, dtype } = node;
      const parts =
        id === sum
          ? this.#lanes.constant(0, dtype)
          : range(VECTORS_PER_PASS).map(() => splat(this.#variables[id], dtype));
      this.#wide[id] ??= this.#lanes
        .settle(parts, dtype)
        .map((part) => this.#frame.function.hold(block, part, "v128"));
    }
    return block;
  }

  #statement(statement: Statement & { kind: "assign" | "write" }): Code[] {
    const block: Code[] = [];
    const { dtype } = statement.value;
    const value = this.#lanes.settle(this.#evaluate(statement.value, block), dtype);
    if (statement.kind === "assign")
      return [...block, ...this.#wide[statement.local].map((part, at) => set(part, value[at]))];
    const [[position]] = this.#scalars.evaluate([statement.position], block);
    const address = elementAt(this.#frame.start(statement.buffer), position, dtype);
    return [...block, ...this.#lanes.store(dtype, address, 1, value)];
  }

  /** Integers are only positions here, and are needed for the first lane alone. */
  #evaluate(value: Scalar, block: Code[]): Parts {
    const { instructions, results } = scheduleWithCalls([value]);
    for (const each of instructions) {
      if (each.node.kind === "gather") {
        const [[position]] = this.#scalars.evaluate(each.node.operands, block);
        this.#vectors.emitRow(each, position, 1, block);
      } else if (isFloat(each.node.dtype)) this.#vectors.emit(each, block);
    }
    return this.#vectors.partsOf(results[0]);
  }

  #addLanes(sum: number, dtype: DType): Code[] {
    const add = `${SCALAR_LANES.registerType(dtype)}.add`;
    const total = this.#lanes
      .groupsOf(this.#wide[sum])
      .map((vector) => range(LANE_COUNT).map((lane) => extractLane(vector, dtype, lane)))
      .map(([a, b, c, d]) => op(add, op(add, a, b), op(add, c, d)))
      .reduce((left, right) => op(add, left, right), this.#variables[sum]);
    return [set(this.#variables[sum], total)];
  }
}
