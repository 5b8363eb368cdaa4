import { accessKey, affineKey } from "./affine.ts";
import type { Call, Scalar } from "./scalar.ts";

/** One distinct scalar, with the instructions that hold its operands. */
export interface Instruction<Node = Exclude<Scalar, Call>> {
  /** Unique within a schedule, so that it can name a register. */
  readonly id: number;
  readonly node: Node;
  readonly operands: readonly Instruction<Node>[];
  /** For `rarely`: what must run, only when the condition holds, before operand 1 is ready. */
  readonly guarded: readonly Instruction<Node>[];
}

export interface Schedule<Node = Exclude<Scalar, Call>> {
  /** Every instruction comes after its operands. */
  readonly instructions: readonly Instruction<Node>[];
  /** The instruction that holds each root. */
  readonly results: readonly Instruction<Node>[];
}

/** Puts expressions in order for printing, computing each common subexpression once. */
export function schedule(roots: readonly Scalar[]): Schedule {
  return scheduleIn(new Block({ nextId: 0, expansions: new Map() }), roots) as Schedule;
}

/** The same for a backend that prints calls, instead of having them spelled out. */
export function scheduleWithCalls(roots: readonly Scalar[]): Schedule<Scalar> {
  return scheduleIn(new Block({ nextId: 0 }), roots);
}

function scheduleIn(block: Block, roots: readonly Scalar[]): Schedule<Scalar> {
  const results = roots.map((root) => block.place(root));
  return { instructions: block.instructions, results };
}

interface Shared {
  nextId: number;
  /** Present if calls are to be spelled out. */
  readonly expansions?: Map<Call, Scalar>;
}

const NONE: readonly never[] = [];

/** A scope of straight-line code. It sees its ancestors' instructions, but they do not see its. */
class Block {
  readonly instructions: Instruction<Scalar>[] = [];
  readonly #byIdentity = new Map<Scalar | string, Instruction<Scalar>>();
  readonly #shared: Shared;
  readonly #parent: Block | undefined;

  constructor(shared: Shared, parent?: Block) {
    this.#shared = shared;
    this.#parent = parent;
  }

  /** Iterative, since a fused chain of polynomials can be deeper than the call stack. */
  place(root: Scalar): Instruction<Scalar> {
    const pending = [root];
    const placed: Instruction<Scalar>[] = [];
    const starts: number[] = [0];
    while (pending.length > 0) {
      const node = pending[pending.length - 1];
      const start = starts[starts.length - 1];
      const known = placed.length === start ? this.#find(node) : undefined;
      const next = known ? undefined : this.#eagerOperands(node)[placed.length - start];
      if (next !== undefined) {
        pending.push(next);
        starts.push(placed.length);
        continue;
      }
      pending.pop();
      starts.pop();
      placed.push(known ?? this.#append(node, placed.splice(start)));
    }
    return placed[0];
  }

  #eagerOperands(node: Scalar): readonly Scalar[] {
    const { expansions } = this.#shared;
    if (node.kind === "call" && expansions) {
      const expansion = expansions.get(node) ?? node.formula(...node.operands);
      expansions.set(node, expansion);
      return [expansion];
    }
    if (!("operands" in node)) return NONE;
    return isLazy(node) ? [node.operands[0], node.operands[2]] : node.operands;
  }

  #find(identity: Scalar | string): Instruction<Scalar> | undefined {
    const own = this.#byIdentity.get(identity);
    return own ?? (this.#parent === undefined ? undefined : this.#parent.#find(identity));
  }

  #append(node: Scalar, operands: Instruction<Scalar>[]): Instruction<Scalar> {
    const instruction =
      node.kind === "call" && this.#shared.expansions ? operands[0] : this.#intern(node, operands);
    this.#byIdentity.set(node, instruction);
    return instruction;
  }

  #intern(node: Scalar, operands: Instruction<Scalar>[]): Instruction<Scalar> {
    let guarded: readonly Instruction<Scalar>[] = NONE;
    if ("operands" in node && isLazy(node)) {
      const inner = new Block(this.#shared, this);
      operands.splice(1, 0, inner.place(node.operands[1]));
      guarded = inner.instructions;
    }
    let key = `${labelOf(node)} ${node.dtype}`;
    for (const { id } of operands) key += ` ${id}`;
    const twin = this.#find(key);
    if (twin !== undefined) return twin;
    const instruction = { id: this.#shared.nextId++, node, operands, guarded };
    this.#byIdentity.set(key, instruction);
    this.instructions.push(instruction);
    return instruction;
  }
}

function isLazy(node: Scalar): boolean {
  return node.kind === "computation" && node.opcode === "rarely";
}

function labelOf(node: Scalar): string {
  switch (node.kind) {
    case "constant":
      return Object.is(node.value, -0) ? "-0" : String(node.value);
    case "load":
      return `load ${accessKey(node.access)}`;
    case "index":
      return `index ${affineKey(node.affine)}`;
    case "local":
      return `local ${node.id}`;
    case "gather":
      return `gather ${node.buffer.id}`;
    case "computation":
      return node.opcode;
    case "call":
      return `call ${node.name}`;
  }
}
