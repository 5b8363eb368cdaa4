import { accessKey, affineKey } from "./affine.ts";
import type { Scalar } from "./scalar.ts";

/** One distinct scalar, with the instructions that hold its operands. */
export interface Instruction {
  /** Unique within a schedule, so that it can name a register. */
  readonly id: number;
  readonly node: Scalar;
  readonly operands: readonly Instruction[];
  /** For `rarely`: what must run, only when the condition holds, before operand 1 is ready. */
  readonly guarded: readonly Instruction[];
}

export interface Schedule {
  /** Every instruction comes after its operands. */
  readonly instructions: readonly Instruction[];
  /** The instruction that holds each root. */
  readonly results: readonly Instruction[];
}

/** Puts expressions in order for printing, computing each common subexpression once. */
export function schedule(roots: readonly Scalar[]): Schedule {
  const block = new Block({ next: 0 });
  const results = roots.map((root) => block.place(root));
  return { instructions: block.instructions, results };
}

/** A scope of straight-line code. It sees its ancestors' instructions, but they do not see its. */
class Block {
  readonly instructions: Instruction[] = [];
  readonly #byIdentity = new Map<Scalar | string, Instruction>();
  readonly #ids: { next: number };
  readonly #parent: Block | undefined;

  constructor(ids: { next: number }, parent?: Block) {
    this.#ids = ids;
    this.#parent = parent;
  }

  /** Iterative, since a fused chain of polynomials can be deeper than the call stack. */
  place(root: Scalar): Instruction {
    const pending = [root];
    while (pending.length > 0) {
      const node = pending[pending.length - 1];
      const missing = eagerOperands(node).find((operand) => this.#find(operand) === undefined);
      if (missing !== undefined) {
        pending.push(missing);
        continue;
      }
      pending.pop();
      if (this.#find(node) === undefined) this.#byIdentity.set(node, this.#append(node));
    }
    return this.#find(root) as Instruction;
  }

  #find(identity: Scalar | string): Instruction | undefined {
    const own = this.#byIdentity.get(identity);
    return own ?? (this.#parent === undefined ? undefined : this.#parent.#find(identity));
  }

  #append(node: Scalar): Instruction {
    const operands = eagerOperands(node).map((operand) => this.#find(operand) as Instruction);
    let guarded: readonly Instruction[] = [];
    if (node.kind === "computation" && node.opcode === "rarely") {
      const inner = new Block(this.#ids, this);
      operands.splice(1, 0, inner.place(node.operands[1]));
      guarded = inner.instructions;
    }
    const key = `${node.dtype} ${labelOf(node)} ${operands.map(({ id }) => id)}`;
    const twin = this.#find(key);
    if (twin !== undefined) return twin;
    const instruction = { id: this.#ids.next++, node, operands, guarded };
    this.#byIdentity.set(key, instruction);
    this.instructions.push(instruction);
    return instruction;
  }
}

function eagerOperands(node: Scalar): readonly Scalar[] {
  if (!("operands" in node)) return [];
  const isLazy = node.kind === "computation" && node.opcode === "rarely";
  return isLazy ? [node.operands[0], node.operands[2]] : node.operands;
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
  }
}

/** A schedule's instructions, the guarded ones included. */
export function everyInstruction(instructions: readonly Instruction[]): Instruction[] {
  return instructions.flatMap((each) => [...everyInstruction(each.guarded), each]);
}
