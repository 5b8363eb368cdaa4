import {
  type Atom,
  type Axes,
  type Builder,
  buildProgram,
  fillLiteral,
  type HostValue,
  hostValue,
  interpret,
  type Literal,
  otherAxes,
  pick,
  type Shape,
  sizeOf,
  type TensorType,
  typesOf,
} from "@cotangent/core";
import type { Sets } from "./sets.ts";

/** For each element of a tensor, the number of the set of variables that reach it. */
export type Reach = HostValue;

/** What can be said of a value before its program runs. At most one of the last two is present. */
export interface Fact {
  readonly type: TensorType;
  readonly known?: HostValue | Literal | undefined;
  readonly reach?: Reach | undefined;
}

export function emptyReach(shape: Shape): Reach {
  return hostValue({ shape, element: "int32" });
}

export function reachOf({ type, reach }: Fact): Reach {
  return reach ?? emptyReach(type.shape);
}

export function knownOf({ known }: Fact): HostValue | undefined {
  return known?.kind === "literal" ? fillLiteral(known) : known;
}

/** Runs a few operations now. Those that only move elements move sets just as well. */
export function run(
  values: readonly HostValue[],
  emit: (builder: Builder, atoms: readonly Atom[]) => Atom,
): HostValue {
  return interpret(
    buildProgram(typesOf(values), (builder, atoms) => [emit(builder, atoms)]),
    values,
  )[0];
}

/** The elementwise union. */
export function unite(sets: Sets, first: Reach, second: Reach): Reach {
  const result = emptyReach(first.type.shape);
  for (let at = 0; at < result.data.length; at++)
    result.data[at] = sets.union(first.data[at], second.data[at]);
  return result;
}

/** The union along these axes, which the result lacks. */
export function uniteAlong(sets: Sets, reach: Reach, axes: Axes): Reach {
  const { shape } = reach.type;
  const kept = otherAxes(shape.length, axes);
  const { data } = run([reach], (builder, [atom]) => builder.transpose(atom, [...kept, ...axes]));
  const result = emptyReach(pick(shape, kept));
  const length = sizeOf(pick(shape, axes));
  for (let at = 0; at < result.data.length; at++) {
    result.data[at] = sets.unionOf([...data.subarray(at * length, (at + 1) * length)]);
  }
  return result;
}

/** Each element of a tensor of this shape is reached by all that reaches its line along `axes`. */
export function mixAlong(
  sets: Sets,
  reach: Reach,
  axes: Axes,
  shape: Shape = reach.type.shape,
): Reach {
  return repeat(uniteAlong(sets, reach, axes), shape, otherAxes(shape.length, axes));
}

export function repeat(reach: Reach, shape: Shape, axes: Axes): Reach {
  return run([reach], (builder, [atom]) => builder.broadcast(atom, shape, axes));
}

/** The running union along an axis. */
export function accumulate(sets: Sets, reach: Reach, axis: number, reverse: boolean): Reach {
  const { shape } = reach.type;
  const stride = sizeOf(shape.slice(axis + 1));
  const result = emptyReach(shape);
  const { data } = result;
  for (let step = 0; step < data.length; step++) {
    const at = reverse ? data.length - 1 - step : step;
    const isFirst = Math.floor(step / stride) % shape[axis] === 0;
    data[at] = isFirst
      ? reach.data[at]
      : sets.union(data[reverse ? at + stride : at - stride], reach.data[at]);
  }
  return result;
}

/** Joins each of `updates` into the element of `table` at its flat position, unless that is negative. */
export function deposit(sets: Sets, table: Reach, positions: HostValue, updates: Reach): Reach {
  const arrivals = Array.from(table.data, (set) => [set]);
  for (const [at, position] of positions.data.entries()) arrivals[position]?.push(updates.data[at]);
  const result = emptyReach(table.type.shape);
  for (const [at, arrived] of arrivals.entries()) result.data[at] = sets.unionOf(arrived);
  return result;
}

/** A tensor that holds each element's flat position. */
export function flatPositions(builder: Builder, shape: Shape): Atom {
  return builder.reshape(builder.iota([sizeOf(shape)], 0), shape);
}
