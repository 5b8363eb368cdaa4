import {
  type Access,
  type Affine,
  type Buffer,
  bytesOf,
  bytesPerElement,
  type Call,
} from "@cotangent/compiler";
import type { Split, Tiled } from "../../tiling/jobs.ts";
import {
  type Address,
  access,
  type Integer,
  plus,
  times,
  type WasmFunction,
} from "../binary/code.ts";

/** Where a kernel's buffers are, the functions that it calls, and whether it may use relaxed SIMD. */
export interface Placement {
  readonly shared: ReadonlyMap<Buffer, number>;
  readonly tiled?: Tiled;
  readonly called: Map<string, Call>;
  readonly relaxed: boolean;
}

export const TILE_PARAMETERS = ["firstRow", "rows", "scratch", "chunk", "resumes"] as const;

/** A kernel's function, and the part of its domain that one call covers. */
export class Frame {
  readonly function: WasmFunction;
  readonly split: Split | undefined;
  readonly placement: Placement;

  constructor(owner: WasmFunction, placement: Placement, split?: Split) {
    this.function = owner;
    this.split = split;
    this.placement = placement;
  }

  get relaxed(): boolean {
    return this.placement.relaxed;
  }

  require(call: Call): void {
    this.placement.called.set(call.name, call);
  }

  parameter(name: (typeof TILE_PARAMETERS)[number]): Integer {
    return this.function.parameters[TILE_PARAMETERS.indexOf(name)] ?? 0;
  }

  /** How far this call goes along an axis of this extent. */
  extent(axis: number, whole: number): Integer {
    return axis === this.split?.axis ? times(this.parameter("rows"), this.split.perRow) : whole;
  }

  start(buffer: Buffer): Address {
    const { shared, tiled } = this.placement;
    const own = tiled?.scratch.get(buffer);
    if (own !== undefined) return { pointer: this.parameter("scratch"), offset: own };
    const sectionBytes = tiled?.partials.has(buffer) ? bytesOf(buffer) / tiled.chunks : 0;
    return {
      pointer: times(this.parameter("chunk"), sectionBytes),
      offset: shared.get(buffer) as number,
    };
  }

  /** How far a position has moved by this call's first point. */
  skipped({ strides }: Affine): Integer {
    const { split } = this;
    return split ? times(this.parameter("firstRow"), split.perRow * strides[split.axis]) : 0;
  }

  /** The address of this call's first point. */
  origin(position: Access): Address {
    const { buffer, shift } = position;
    const start = this.start(buffer);
    const bytes = bytesPerElement(buffer.dtype);
    const skipped = this.placement.tiled?.scratch.has(buffer) ? 0 : this.skipped(position);
    const shifted = shift ? times(access("i32.load", this.start(shift.counter)), shift.stride) : 0;
    return {
      pointer: plus(start.pointer, times(plus(skipped, shifted), bytes)),
      offset: start.offset + position.offset * bytes,
    };
  }
}
