import {
  combine,
  type MapKernel,
  type ReduceKernel,
  type Scalar,
  scalar,
  scheduleWithCalls,
} from "@cotangent/compiler";
import { type DType, identityOf, sizeOf } from "@cotangent/core";
import type { Accumulate } from "../../tiling/work.ts";
import { type Code, i32, type Local, set } from "../binary/code.ts";
import { Expressions } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import type { Lanes, Parts } from "./lanes.ts";
import { openLoops, totalsPerResult } from "./loops.ts";
import type { Nest } from "./nest.ts";
import { SCALAR_LANES } from "./scalar-lanes.ts";
import { UnrolledLanes } from "./unrolled-lanes.ts";
import { exchangeLanes, extractLane } from "./vector-lanes.ts";

/** A `float32` total of more terms is kept in doubles, so that its error does not grow with them. */
const MAX_SINGLE_PRECISION_TERMS = 128;

export function emitMap(frame: Frame, { domain, stores }: MapKernel): void {
  const scheduled = scheduleWithCalls(stores.map(({ value }) => value));
  const targets = stores.map(({ access }) => access);
  const { nest, lanes, values } = openLoops(frame, { domain, scheduled, targets });
  for (const [at, access] of targets.entries()) {
    nest.after[nest.innermost].push(
      ...lanes.store(
        access.buffer.dtype,
        nest.address(access),
        nest.laneStride(access),
        values[at],
      ),
    );
  }
  nest.finish();
}

export function emitAccumulate(frame: Frame, { domain, target, value }: Accumulate): void {
  const { nest, lanes, values } = openLoops(frame, {
    domain,
    scheduled: scheduleWithCalls([value]),
    targets: [target],
    rereads: true,
  });
  const { dtype } = value;
  const inputs = [...values];
  const sum = scalar.add(
    scalar.load(target),
    onceOnly(nest, lanes, inputs, local(0, dtype), scalar.constant(0, dtype)),
  );
  const block = nest.after[nest.innermost];
  const [parts] = new Expressions(frame.function, lanes, nest, inputs).evaluate([sum], block);
  block.push(...lanes.store(dtype, nest.address(target), nest.laneStride(target), parts));
  nest.finish();
}

export function emitReduce(frame: Frame, { domain, keptRank, stores }: ReduceKernel): void {
  const { split } = frame;
  const terms =
    sizeOf(domain.slice(keptRank)) *
    (split?.accumulates ? split.mostExtent / domain[split.axis] : 1);
  const targets = stores.map(({ access }) => access);
  const plain = {
    domain,
    scheduled: scheduleWithCalls(stores.map(({ value }) => value)),
    targets,
    keptRank,
  };
  const isLong = terms > MAX_SINGLE_PRECISION_TERMS * totalsPerResult(frame, plain);
  const widens = ({ value, combiner }: ReduceKernel["stores"][number]) =>
    isLong && combiner === "add" && value.dtype === "float32";
  const scheduled = stores.some(widens)
    ? scheduleWithCalls(
        stores.map((store) =>
          widens(store) ? scalar.convert(store.value, "float64") : store.value,
        ),
      )
    : plain.scheduled;
  const { nest, lanes, values } = openLoops(frame, { ...plain, scheduled });
  const acrossLanes = nest.vectorAxis !== undefined && nest.vectorAxis >= keptRank;
  for (const [at, store] of stores.entries()) {
    const reduction = new Reduction(frame, nest, store, scheduled.results[at].node.dtype, keptRank);
    const total = reduction.accumulate(lanes, values[at], acrossLanes);
    if (acrossLanes) reduction.store(SCALAR_LANES, reduction.acrossLanes(lanes, total));
    else reduction.store(lanes, total);
  }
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

/** The running total of one store of a reduce kernel. */
class Reduction {
  readonly #frame: Frame;
  readonly #nest: Nest;
  readonly #store: ReduceKernel["stores"][number];
  readonly #dtype: DType;
  /** Of the loop that finishes one result in each pass. */
  readonly #level: number;

  constructor(
    frame: Frame,
    nest: Nest,
    store: ReduceKernel["stores"][number],
    dtype: DType,
    level: number,
  ) {
    this.#frame = frame;
    this.#nest = nest;
    this.#store = store;
    this.#dtype = dtype;
    this.#level = level;
  }

  accumulate(lanes: Lanes, term: Parts, acrossLanes: boolean): Parts {
    const [nest, dtype, { combiner }] = [this.#nest, this.#dtype, this.#store];
    const owner = this.#frame.function;
    const type = lanes.registerType(dtype);
    const identity = lanes
      .constant(identityOf(combiner, dtype), dtype)
      .map((part) => owner.hold(nest.before[0], part, type));
    const total: Local[] = lanes
      .settle(identity, dtype)
      .map((part) => owner.hold(nest.before[this.#level], part, type));
    const inputs = [total, term, identity];
    const next = acrossLanes
      ? onceOnly(nest, lanes, inputs, local(1, dtype), local(2, dtype))
      : local(1, dtype);
    const block = nest.before[nest.innermost];
    const combined = this.#evaluate(lanes, combine(combiner, local(0, dtype), next), inputs, block);
    block.push(...lanes.settle(combined, dtype).map((part, at) => set(total[at], part)));
    return total;
  }

  /** The lanes' totals as one scalar. They meet in vectors, where a maximum takes no branch. */
  acrossLanes(lanes: Lanes, total: Parts): Parts {
    const base = lanes instanceof UnrolledLanes ? lanes.base : lanes;
    let vector =
      lanes instanceof UnrolledLanes ? this.#together(base, lanes.groupsOf(total)) : total;
    for (const distance of [1, 2]) {
      const own = base.settle(vector, this.#dtype);
      vector = this.#together(base, [own, exchangeLanes(own, this.#dtype, distance)]);
    }
    return [extractLane(vector, this.#dtype, 0)];
  }

  /** Stores the total, combined with what earlier tiles of this chunk have stored. */
  store(lanes: Lanes, total: Parts): void {
    const [nest, { access, combiner }] = [this.#nest, this.#store];
    const { dtype } = access.buffer;
    let value = scalar.convert(local(0, this.#dtype), dtype);
    const inputs = [total];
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
    const block = nest.after[this.#level];
    const parts = this.#evaluate(lanes, value, inputs, block);
    block.push(...lanes.store(dtype, nest.address(access), nest.laneStride(access), parts));
  }

  #together(lanes: Lanes, totals: readonly Parts[]): Parts {
    const tree = (first: number, count: number): Scalar =>
      count === 1
        ? local(first, this.#dtype)
        : combine(this.#store.combiner, tree(first, count / 2), tree(first + count / 2, count / 2));
    return this.#evaluate(lanes, tree(0, totals.length), totals, this.#nest.after[this.#level]);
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
