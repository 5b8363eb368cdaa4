import {
  type Access,
  type Affine,
  type Buffer,
  type Call,
  type Gather,
  type Instruction,
  type Scalar,
  scheduleWithCalls,
} from "@cotangent/compiler";
import { isFloat } from "@cotangent/core";
import {
  type Address,
  type Code,
  type Integer,
  type Local,
  set,
  type WasmFunction,
  when,
} from "../binary/code.ts";
import { elementAt, type Lanes, type Parts } from "./lanes.ts";

/** How the leaves of an expression are found at the current point. */
export interface Point {
  address(access: Access): Address;
  start(buffer: Buffer): Address;
  index(affine: Affine): Integer;
  /** How far a position moves from one lane to the next. */
  laneStride(affine: Affine): number;
  /** Sees to it that the module has this function. */
  require(call: Call): void;
}

/** Turns a schedule's instructions into code that leaves each in locals. */
export class Expressions {
  readonly #function: WasmFunction;
  readonly #lanes: Lanes;
  readonly #point: Point;
  readonly #locals: readonly Parts[];
  readonly #values = new Map<Instruction<Scalar>, readonly Local[]>();

  constructor(owner: WasmFunction, lanes: Lanes, point: Point, locals: readonly Parts[] = []) {
    this.#function = owner;
    this.#lanes = lanes;
    this.#point = point;
    this.#locals = locals;
  }

  partsOf(instruction: Instruction<Scalar>): Parts {
    return this.#values.get(instruction) as Parts;
  }

  /** Computes these scalars, all in one block. */
  evaluate(roots: readonly Scalar[], block: Code[]): Parts[] {
    const { instructions, results } = scheduleWithCalls(roots);
    for (const instruction of instructions) this.emit(instruction, block);
    return results.map((result) => this.partsOf(result));
  }

  emit(instruction: Instruction<Scalar>, block: Code[]): void {
    const { node } = instruction;
    if (node.kind === "computation" && node.opcode === "rarely")
      this.#emitRarely(instruction, block);
    else this.#hold(instruction, this.#valueOf(instruction), block);
  }

  /** Emits a gather whose lanes are `step` elements apart, from the position of the first. */
  emitRow(instruction: Instruction<Scalar>, position: Code, step: number, block: Code[]): void {
    const { buffer, dtype } = instruction.node as Gather;
    const { pointer, offset } = elementAt(this.#point.start(buffer), position, dtype);
    const start = this.#function.hold(block, pointer);
    this.#hold(instruction, this.#lanes.load(dtype, { pointer: start, offset }, step), block);
  }

  #hold(instruction: Instruction<Scalar>, parts: Parts, block: Code[]): readonly Local[] {
    const type = this.#lanes.registerType(instruction.node.dtype);
    const locals = parts.map((part) => this.#function.hold(block, part, type));
    this.#values.set(instruction, locals);
    return locals;
  }

  #valueOf(instruction: Instruction<Scalar>): Parts {
    const { node } = instruction;
    const [lanes, point] = [this.#lanes, this.#point];
    switch (node.kind) {
      case "constant":
        return lanes.constant(node.value, node.dtype);
      case "load":
        return lanes.load(node.dtype, point.address(node.access), point.laneStride(node.access));
      case "index":
        return lanes.index(point.index(node.affine), point.laneStride(node.affine));
      case "local":
        return this.#locals[node.id];
      case "gather":
        return lanes.gather(
          node.dtype,
          point.start(node.buffer),
          this.partsOf(instruction.operands[0]),
        );
      case "call":
        point.require(node);
        return lanes.call(
          node.name,
          node.dtype,
          instruction.operands.map((each) => this.partsOf(each)),
        );
      case "computation":
        return (
          this.#asBound(instruction) ??
          lanes.compute(
            node,
            instruction.operands.map((each) => this.partsOf(each)),
          )
        );
    }
  }

  /** Choosing between the two sides of a `<` is a single vector instruction. */
  #asBound({ node, operands }: Instruction<Scalar>): Parts | undefined {
    const isChoice = node.kind === "computation" && node.opcode === "select";
    if (!isChoice || !isFloat(node.dtype)) return undefined;
    const [{ node: test, operands: sides }, onTrue, onFalse] = operands;
    if (test.kind !== "computation" || test.opcode !== "lt") return undefined;
    const pair = [this.partsOf(onFalse), this.partsOf(onTrue)];
    if (sides[0] === onTrue && sides[1] === onFalse)
      return this.#lanes.bound?.("pmin", node.dtype, pair);
    if (sides[0] === onFalse && sides[1] === onTrue)
      return this.#lanes.bound?.("pmax", node.dtype, pair);
    return undefined;
  }

  #emitRarely(instruction: Instruction<Scalar>, block: Code[]): void {
    const [condition, , usual] = instruction.operands;
    const guarded: Code[] = [];
    for (const each of instruction.guarded) this.emit(each, guarded);
    const mixed = this.#valueOf(instruction);
    const start = this.#lanes.settle(this.partsOf(usual), instruction.node.dtype);
    const result = this.#hold(instruction, start, block);
    guarded.push(...result.map((local, part) => set(local, mixed[part])));
    block.push(when(this.#lanes.any(this.partsOf(condition)), guarded));
  }
}
