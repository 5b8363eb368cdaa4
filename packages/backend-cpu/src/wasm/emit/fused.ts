import {
  type Affine,
  combine,
  type MapKernel,
  type ReduceKernel,
  type Scalar,
  type Schedule,
  scalar,
  schedule,
} from "@cotangent/compiler";
import { type DType, identityOf, range, sizeOf } from "@cotangent/core";
import type { Accumulate } from "../../tiling/work.ts";
import { type Code, i32, type Local, set } from "../binary/code.ts";
import { Expressions } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import type { Lanes, Parts } from "./lanes.ts";
import { Nest } from "./nest.ts";
import { SCALAR_LANES } from "./scalar-lanes.ts";
import { extractLane, LANE_COUNT, VectorLanes } from "./vector-lanes.ts";

/** Longer `float32` sums are kept in doubles, so that their error does not grow with the length. */
const MAX_SINGLE_PRECISION_TERMS = 256;

export function emitMap(frame: Frame, kernel: MapKernel, relaxed: boolean): void {
  const scheduled = schedule(kernel.stores.map(({ value }) => value));
  const { nest, lanes } = chooseLoops(frame, kernel, scheduled, relaxed);
  const values = emitHoisted(new Expressions(frame.function, lanes, nest), nest, scheduled);
  for (const [at, { access }] of kernel.stores.entries()) {
    const code = lanes.store(
      access.buffer.dtype,
      nest.address(access),
      nest.laneStride(access),
      values[at],
    );
    nest.after[nest.innermost].push(...code);
  }
  nest.finish();
}

export function emitAccumulate(
  frame: Frame,
  { domain, target, value }: Accumulate,
  relaxed: boolean,
): void {
  const scheduled = schedule([value]);
  const { nest, lanes } = chooseLoops(
    frame,
    { kind: "map", domain, stores: [{ access: target, value }] },
    scheduled,
    relaxed,
  );
  const [term] = emitHoisted(new Expressions(frame.function, lanes, nest), nest, scheduled);
  const { dtype } = value;
  const inputs = [term];
  const sum = scalar.add(
    scalar.load(target),
    onceOnly(nest, lanes, inputs, local(0, dtype), scalar.constant(0, dtype)),
  );
  const block = nest.after[nest.innermost];
  const [parts] = new Expressions(frame.function, lanes, nest, inputs).evaluate([sum], block);
  block.push(...lanes.store(dtype, nest.address(target), nest.laneStride(target), parts));
  nest.finish();
}

/** `term`, but `instead` in the lanes that the last step visits again. Adds what it needs to `locals`. */
function onceOnly(
  nest: Nest,
  lanes: Lanes,
  locals: Parts[],
  term: Scalar,
  instead: Scalar,
): Scalar {
  if (nest.frontier === undefined) return term;
  const point =
    locals.push(
      lanes.index(nest.coordinate(nest.vectorAxis as number), 1),
      lanes.index(nest.frontier, 0),
    ) - 2;
  return scalar.select(scalar.lt(local(point, "int32"), local(point + 1, "int32")), instead, term);
}

export function emitReduce(frame: Frame, kernel: ReduceKernel, relaxed: boolean): void {
  const { domain, keptRank, stores } = kernel;
  const isLong = sizeOf(domain.slice(keptRank)) > MAX_SINGLE_PRECISION_TERMS;
  const scheduled = schedule(
    stores.map(({ value, combiner }) =>
      isLong && combiner === "add" && value.dtype === "float32"
        ? scalar.convert(value, "float64")
        : value,
    ),
  );
  const { nest, lanes } = chooseLoops(frame, kernel, scheduled, relaxed);
  const terms = emitHoisted(new Expressions(frame.function, lanes, nest), nest, scheduled);
  for (const [at, store] of stores.entries()) {
    const reduction = new Reduction(frame, nest, store, scheduled.results[at].node.dtype);
    const acrossLanes = nest.vectorAxis !== undefined && nest.vectorAxis >= keptRank;
    const total = reduction.accumulate(lanes, terms[at], keptRank, acrossLanes);
    if (acrossLanes) reduction.store(SCALAR_LANES, reduction.lanesOf(total), keptRank);
    else reduction.store(lanes, [total], keptRank);
  }
  nest.finish();
}

function emitHoisted(
  expressions: Expressions,
  nest: Nest,
  { instructions, results }: Schedule,
): Parts[] {
  for (const each of instructions) expressions.emit(each, nest.before[nest.levelOf(each)]);
  return results.map((result) => expressions.partsOf(result));
}

/** Vectorises along the axis where that costs least, which is mostly the contiguous one. */
function chooseLoops(
  frame: Frame,
  { domain, stores }: MapKernel | ReduceKernel,
  { instructions }: Schedule,
  relaxed: boolean,
): { nest: Nest; lanes: Lanes } {
  const loads = instructions.flatMap(({ node }) => (node.kind === "load" ? [node.access] : []));
  const positions: Affine[] = [...loads, ...stores.map(({ access }) => access)];
  const costAlong = (axis: number) => {
    const scattered = positions.filter(({ strides }) => strides[axis] !== 0 && strides[axis] !== 1);
    const overlap = (Math.ceil(domain[axis] / LANE_COUNT) * LANE_COUNT) / domain[axis];
    return (instructions.length + 2 * LANE_COUNT * scattered.length) * overlap;
  };
  const [axis] = range(domain.length)
    .filter((each) => domain[each] >= LANE_COUNT)
    .sort((first, second) => costAlong(first) - costAlong(second) || second - first);
  const lanes = axis === undefined ? SCALAR_LANES : new VectorLanes(frame.function, relaxed);
  return { nest: new Nest(frame, domain, axis), lanes };
}

/** The running total of one store of a reduce kernel. */
class Reduction {
  readonly #frame: Frame;
  readonly #nest: Nest;
  readonly #store: ReduceKernel["stores"][number];
  readonly #dtype: DType;

  constructor(frame: Frame, nest: Nest, store: ReduceKernel["stores"][number], dtype: DType) {
    this.#frame = frame;
    this.#nest = nest;
    this.#store = store;
    this.#dtype = dtype;
  }

  accumulate(lanes: Lanes, term: Parts, level: number, acrossLanes: boolean): Parts {
    const [nest, dtype, { combiner }] = [this.#nest, this.#dtype, this.#store];
    const owner = this.#frame.function;
    const type = lanes.registerType(dtype);
    const identity = lanes
      .constant(identityOf(combiner, dtype), dtype)
      .map((part) => owner.hold(nest.before[0], part, type));
    const total: Local[] = lanes
      .settle(identity, dtype)
      .map((part) => owner.hold(nest.before[level], part, type));
    const inputs = [total, term, identity];
    const next = acrossLanes
      ? onceOnly(nest, lanes, inputs, local(1, dtype), local(2, dtype))
      : local(1, dtype);
    const block = nest.before[nest.innermost];
    const combined = this.#evaluate(lanes, combine(combiner, local(0, dtype), next), inputs, block);
    block.push(...lanes.settle(combined, dtype).map((part, at) => set(total[at], part)));
    return total;
  }

  lanesOf(total: Parts): Parts[] {
    return range(LANE_COUNT).map((lane) => [extractLane(total, this.#dtype, lane)]);
  }

  /** Combines the totals with each other, and with what earlier tiles of this chunk have stored. */
  store(lanes: Lanes, totals: readonly Parts[], level: number): void {
    const [nest, { access, combiner }] = [this.#nest, this.#store];
    const { dtype } = access.buffer;
    const together = totals
      .map((_, at) => local(at, this.#dtype))
      .reduce((left, right) => combine(combiner, left, right));
    let value = scalar.convert(together, dtype);
    const inputs = [...totals];
    if (this.#frame.split?.accumulates) {
      const resumes = local(
        inputs.push(lanes.index(i32(this.#frame.parameter("resumes")), 0)) - 1,
        "int32",
      );
      const identity = scalar.constant(identityOf(combiner, dtype), dtype);
      const fresh = lanes.count > 1 ? onceOnly(nest, lanes, inputs, value, identity) : value;
      value = scalar.select(
        scalar.ne(resumes, 0),
        combine(combiner, scalar.load(access), fresh),
        value,
      );
    }
    const block = nest.after[level];
    const parts = this.#evaluate(lanes, value, inputs, block);
    block.push(...lanes.store(dtype, nest.address(access), nest.laneStride(access), parts));
  }

  #evaluate(lanes: Lanes, value: Scalar, locals: readonly Parts[], block: Code[]): Parts {
    return new Expressions(this.#frame.function, lanes, this.#nest, locals).evaluate(
      [value],
      block,
    )[0];
  }
}

function local(id: number, dtype: DType): Scalar {
  return { kind: "local", id, dtype };
}
