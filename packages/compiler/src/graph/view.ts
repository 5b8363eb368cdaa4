import {
  type Axes,
  type DType,
  invertPermutation,
  pick,
  type Region,
  type Shape,
  sizeOf,
  stridesOf,
} from "@cotangent/core";
import { alongAxes, compose, reshapeStrides } from "../kernel/affine.ts";
import type { Access, Affine, Buffer } from "../kernel/memory.ts";
import type { Scalar } from "../kernel/scalar.ts";

/** A tensor during lowering: a source, seen through index arithmetic. Views cost nothing. */
export interface View {
  readonly source: Source;
  readonly shape: Shape;
  /** For each axis of the source, the coordinate to read at each point of `shape`. */
  readonly coordinates: readonly Affine[];
}

export type Source = { readonly dtype: DType } & (
  | { readonly kind: "constant"; readonly value: number }
  /** One axis, whose elements are their own coordinates. */
  | { readonly kind: "counting" }
  /** One axis, the flat position. */
  | { readonly kind: "memory"; readonly buffer: Buffer; readonly shift?: Access["shift"] }
  | Formula
);

/** Elementwise work, which fusion either computes where it is used or stores in `buffer`. */
export interface Formula {
  readonly kind: "formula";
  readonly dtype: DType;
  readonly shape: Shape;
  readonly operands: readonly View[];
  readonly compute: (operands: readonly Scalar[]) => Scalar;
  /** The buffers that `compute` reads at positions of its own choosing. */
  readonly gathers: readonly Buffer[];
  /** Roughly, in machine instructions. */
  readonly cost: number;
  readonly buffer: Buffer;
}

export function constantView(value: number, dtype: DType, shape: Shape): View {
  return { source: { kind: "constant", dtype, value }, shape, coordinates: [] };
}

/** The `int32` value of `position` at each point. */
export function countingView(position: Affine, shape: Shape): View {
  return { source: { kind: "counting", dtype: "int32" }, shape, coordinates: [position] };
}

export function memoryView({ buffer, shift, offset, strides }: Access, shape: Shape): View {
  const source = { kind: "memory", dtype: buffer.dtype, buffer, shift } as const;
  return { source, shape, coordinates: [{ offset, strides }] };
}

export function formulaView(formula: Formula): View {
  const { shape } = formula;
  return { source: formula, shape, coordinates: shape.map((_, axis) => coordinateOf(axis, shape)) };
}

/** A point's own coordinate along one axis. */
export function coordinateOf(axis: number, shape: Shape): Affine {
  return { offset: 0, strides: shape.map((extent, each) => Number(each === axis && extent > 1)) };
}

/** Where a view's elements are, supposing that a formula is stored. */
export function accessOf({ source, shape, coordinates }: View): Access | undefined {
  if (source.kind === "memory") {
    return { buffer: source.buffer, shift: source.shift, ...coordinates[0] };
  }
  if (source.kind !== "formula") return undefined;
  const flat = { offset: 0, strides: stridesOf(source.shape) };
  return { buffer: source.buffer, ...compose(flat, coordinates, shape.length) };
}

/** A formula's operand, at the points where `use` reads that formula. */
export function seenThrough(operand: View, use: View): View {
  return remap(operand, use.shape, (each) => compose(each, use.coordinates, use.shape.length));
}

function remap(view: View, shape: Shape, change: (coordinate: Affine) => Affine): View {
  return { source: view.source, shape, coordinates: view.coordinates.map(change) };
}

/** The view's axis `i` becomes axis `axes[i]`, in any order, and it repeats along the rest. */
export function broadcastView(view: View, shape: Shape, axes: Axes): View {
  return remap(view, shape, ({ offset, strides }) => ({
    offset,
    strides: shape.map((_, axis) => strides[axes.indexOf(axis)] ?? 0),
  }));
}

export function transposeView(view: View, permutation: Axes): View {
  return broadcastView(view, pick(view.shape, permutation), invertPermutation(permutation));
}

export function sliceView(view: View, shape: Shape, region: Region): View {
  return remap(view, shape, (coordinate) => overRegion(coordinate, region));
}

export function overRegion<Position extends Affine>(position: Position, region: Region): Position {
  const { offset, strides } = position;
  return {
    ...position,
    offset: region.starts.reduce((sum, start, axis) => sum + start * strides[axis], offset),
    strides: region.steps.map((step, axis) => step * strides[axis]),
  };
}

/** Fixes the last axes at these coordinates, and drops them. */
export function fixLastAxes(view: View, point: readonly number[]): View {
  const rank = view.shape.length - point.length;
  const kept = view.shape.slice(0, rank);
  const starts = [...kept.map(() => 0), ...point];
  const region = { starts, steps: starts.map(() => 1) };
  return remap(view, kept, (each) => alongAxes(overRegion(each, region), [...kept.keys()]));
}

/** Undefined if reading in the new shape would need division. */
export function reshapeView(view: View, shape: Shape): View | undefined {
  const coordinates: Affine[] = [];
  for (const { offset, strides } of view.coordinates) {
    const reshaped = reshapeStrides(strides, view.shape, shape);
    if (reshaped === undefined) return undefined;
    coordinates.push({ offset, strides: reshaped });
  }
  return { source: view.source, shape, coordinates };
}

/** The buffer that holds exactly this view, in row-major order, if there is one. */
export function wholeBuffer(view: View): Buffer | undefined {
  const access = accessOf(view);
  if (access === undefined || access.shift !== undefined || access.offset !== 0) return undefined;
  const expected = stridesOf(view.shape);
  const inOrder = view.shape.every(
    (extent, at) => extent === 1 || access.strides[at] === expected[at],
  );
  return inOrder && access.buffer.size === sizeOf(view.shape) ? access.buffer : undefined;
}
