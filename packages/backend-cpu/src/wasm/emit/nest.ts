import {
  type Access,
  type Affine,
  type Buffer,
  bytesPerElement,
  type Call,
  type Instruction,
  type Scalar,
} from "@cotangent/compiler";
import { range, type Shape } from "@cotangent/core";
import {
  type Address,
  type Code,
  doWhile,
  type Integer,
  type Local,
  less,
  lesser,
  minus,
  plus,
  set,
  times,
} from "../binary/code.ts";
import type { Point } from "./expressions.ts";
import type { Frame } from "./frame.ts";

/**
 * The loops over a kernel's domain. Level 0 is outside them all, and level k + 1 is inside the loop
 * over axis k. Along the vector axis, the last step moves back to end exactly at the edge; so
 * there is no loop for the remainder, and a few points are visited twice.
 */
export class Nest implements Point {
  /** At each level, the code before the next loop in, and the code after it. */
  readonly before: Code[][];
  readonly after: Code[][];
  readonly vectorAxis: number | undefined;
  /** Along the vector axis, the first point that no earlier step has visited. */
  readonly frontier: Local | undefined;
  readonly #frame: Frame;
  readonly #laneCount: number;
  readonly #extents: readonly Integer[];
  readonly #counters: readonly Local[];
  readonly #coordinates: Local[];
  readonly #positions = new Map<string, Integer>();
  readonly #levels = new Map<Instruction<Scalar>, number>();

  constructor(frame: Frame, domain: Shape, vectorAxis?: number, laneCount = 1) {
    const owner = frame.function;
    this.#frame = frame;
    this.#laneCount = laneCount;
    this.vectorAxis = vectorAxis;
    this.before = range(domain.length + 1).map(() => []);
    this.after = range(domain.length + 1).map(() => []);
    this.#extents = domain.map((extent, axis) => frame.extent(axis, extent));
    this.#counters = domain.map(() => owner.local());
    this.#coordinates = [...this.#counters];
    if (vectorAxis === undefined) return;
    const step = vectorAxis === frame.split?.axis ? frame.split.extentFactor : domain[vectorAxis];
    if (step % laneCount === 0) return;
    this.frontier = this.#counters[vectorAxis];
    const clamped = lesser(this.frontier, minus(this.#extents[vectorAxis], laneCount));
    this.#coordinates[vectorAxis] = owner.hold(this.before[vectorAxis + 1], clamped);
  }

  get innermost(): number {
    return this.#counters.length;
  }

  /** The point's coordinate along an axis, counted from this call's first. */
  coordinate(axis: number): Local {
    return this.#coordinates[axis];
  }

  start(buffer: Buffer): Address {
    return this.#frame.start(buffer);
  }

  require(call: Call): void {
    this.#frame.require(call);
  }

  laneStride({ strides }: Affine): number {
    return this.vectorAxis === undefined ? 0 : strides[this.vectorAxis];
  }

  address(access: Access): Address {
    const { pointer, offset } = this.#frame.origin(access);
    const strides = access.strides.map((stride) => stride * bytesPerElement(access.buffer.dtype));
    // Accesses that step alike share a pointer, unless it would go below zero.
    const descends = [...strides, access.shift?.stride ?? 0].some((stride) => stride < 0);
    return descends
      ? { pointer: this.#position(plus(pointer, offset), strides), offset: 0 }
      : { pointer: this.#position(pointer, strides), offset };
  }

  index(affine: Affine): Integer {
    return plus(this.#position(this.#frame.skipped(affine), affine.strides), affine.offset);
  }

  /** `origin` plus a multiple of each coordinate, each added at the level of its own loop. */
  #position(origin: Integer, strides: readonly number[]): Integer {
    let key = typeof origin === "number" ? String(origin) : JSON.stringify(origin);
    let position = typeof origin === "number" ? origin : this.#held(key, 0, origin);
    for (const [axis, stride] of strides.entries()) {
      if (stride === 0) continue;
      key += ` ${axis}*${stride}`;
      position = this.#held(key, axis + 1, plus(position, times(this.#coordinates[axis], stride)));
    }
    return position;
  }

  #held(key: string, level: number, value: Integer): Integer {
    const held = this.#positions.get(key) ?? this.#frame.function.hold(this.before[level], value);
    this.#positions.set(key, held);
    return held;
  }

  /** The outermost level at which an instruction can run. Ask in the schedule's order. */
  levelOf(instruction: Instruction<Scalar>): number {
    const { node, operands, guarded } = instruction;
    const strides =
      node.kind === "load" ? node.access.strides : node.kind === "index" ? node.affine.strides : [];
    let level =
      node.kind === "local" ? this.innermost : strides.findLastIndex((stride) => stride !== 0) + 1;
    for (const each of guarded) level = Math.max(level, this.levelOf(each));
    for (const each of operands) level = Math.max(level, this.#levels.get(each) as number);
    this.#levels.set(instruction, level);
    return level;
  }

  /** Appends the finished loops to the function. */
  finish(): void {
    const { body } = this.#frame.function;
    for (const code of this.#code(0)) body.push(code);
  }

  #code(level: number): Code[] {
    if (level === this.innermost) return [...this.before[level], ...this.after[level]];
    const counter = this.#counters[level];
    const advance = set(counter, plus(counter, level === this.vectorAxis ? this.#laneCount : 1));
    const loop = doWhile([...this.#code(level + 1), advance], less(counter, this.#extents[level]));
    return [...this.before[level], set(counter, 0), loop, ...this.after[level]];
  }
}
