import {
  type Combiner,
  type DType,
  dtypeOf,
  type ElementType,
  type Shape,
  sizeOf,
} from "@cotangent/core";
import { accessKey, rowMajor } from "../kernel/affine.ts";
import { type Access, type Buffer, buffer } from "../kernel/memory.ts";
import type { Step, Target } from "../kernel/plan.ts";
import {
  accessOf,
  type Formula,
  formulaView,
  memoryView,
  reshapeView,
  type View,
  wholeBuffer,
} from "./view.ts";

export type Task = Formula | Write | Fixed;

/** Stores a view, after combining it along the axes past `keptRank` if it is a reduction. */
export interface Write {
  readonly kind: "write";
  readonly value: View;
  readonly target: Access;
  readonly reduction?: { readonly combiner: Combiner; readonly keptRank: number };
  /** Whether it covers elements that an earlier task wrote. */
  readonly overwrites?: boolean;
}

/** Finished steps, which fusion leaves alone. No reader of `writes` moves ahead of them. */
export interface Fixed {
  readonly kind: "fixed";
  readonly steps: readonly Step[];
  readonly writes: readonly Buffer[];
}

/**
 * The work of one straight-line program, in order, before fusion divides it into kernels. Every
 * write to a buffer comes before every read of it.
 */
export class Graph {
  readonly tasks: Task[] = [];
  /** The formulas that must reach memory, because something other than a formula reads them. */
  readonly pinned: Set<Formula> = new Set();
  readonly target: Target;
  /** How many elementary functions have been lowered so far. */
  polynomials = 0;
  readonly #copies = new Map<string, Buffer>();

  constructor(target: Target) {
    this.target = target;
  }

  dtypeOf(element: ElementType): DType {
    return element === "weak" ? this.target.weak : dtypeOf(element);
  }

  /** The operands have one shape, which is also the result's. */
  formula(
    dtype: DType,
    operands: readonly View[],
    compute: Formula["compute"],
    { cost = 1, gathers = [] }: Partial<Pick<Formula, "cost" | "gathers">> = {},
  ): View {
    const { shape } = operands[0];
    const storage = buffer(dtype, sizeOf(shape));
    const formula: Formula = {
      kind: "formula",
      dtype,
      shape,
      operands,
      compute,
      cost,
      gathers,
      buffer: storage,
    };
    this.tasks.push(formula);
    return formulaView(formula);
  }

  write(value: View, target: Access, options?: Pick<Write, "reduction" | "overwrites">): void {
    if (sizeOf(value.shape) > 0) this.tasks.push({ kind: "write", value, target, ...options });
  }

  fixed(steps: readonly Step[], writes: readonly Buffer[]): void {
    this.tasks.push({ kind: "fixed", steps, writes });
  }

  /** The view in memory, with whatever strides it has. */
  strided(view: View): Access {
    if (view.source.kind === "formula") this.pinned.add(view.source);
    return accessOf(view) ?? rowMajor(this.copy(view), view.shape);
  }

  /** The view in memory, row-major and alone in its buffer, which others may be reading too. */
  contiguous(view: View): Buffer {
    if (wholeBuffer(view) !== undefined) return this.strided(view).buffer;
    const access = accessOf(view);
    if (access === undefined) return this.copy(view);
    const key = `${accessKey(access)} ${view.shape}`;
    const copy = this.#copies.get(key) ?? this.copy(view);
    this.#copies.set(key, copy);
    return copy;
  }

  /** The view in a new row-major buffer, which the caller may go on to change. */
  copy(view: View): Buffer {
    const storage = buffer(view.source.dtype, sizeOf(view.shape));
    this.write(view, rowMajor(storage, view.shape));
    return storage;
  }

  reshape(view: View, shape: Shape): View {
    return reshapeView(view, shape) ?? bufferView(this.contiguous(view), shape);
  }
}

export function bufferView(storage: Buffer, shape: Shape): View {
  return memoryView(rowMajor(storage, shape), shape);
}
