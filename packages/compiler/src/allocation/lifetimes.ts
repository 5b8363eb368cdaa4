import type { Buffer } from "../kernel/memory.ts";
import type { Plan, Step } from "../kernel/plan.ts";
import { bodiesOf, buffersOf } from "../kernel/traverse.ts";

/** Inclusive positions in a pre-order numbering of the steps, from 0. */
export interface Lifetime {
  first: number;
  last: number;
}

/** All that allocation needs to know about a step. */
export interface Usage {
  readonly buffers: readonly Buffer[];
  readonly inner?: readonly Usage[];
  /** Whether the inner steps may run more than once. */
  readonly repeats?: boolean;
}

export function usageOf(step: Step): Usage {
  const { reads, writes } = buffersOf(step);
  const repeats = step.kind === "repeat" || step.kind === "while";
  return { buffers: [...reads, ...writes], inner: bodiesOf(step).flat().map(usageOf), repeats };
}

export interface Demand extends Pick<Plan, "inputs" | "outputs"> {
  readonly steps: readonly Usage[];
  /** Buffers that go after all the others, and whose space is never reused. */
  readonly apart?: readonly Buffer[];
}

/** When each buffer must hold its contents. Inputs start at −1, and outputs outlive every step. */
export function lifetimesOf({ inputs, outputs, steps }: Demand): Map<Buffer, Lifetime> {
  const lifetimes = new Map<Buffer, Lifetime>();
  const touch = (storage: Buffer, position: number): void => {
    const { first } = lifetimes.get(storage) ?? { first: position };
    lifetimes.set(storage, { first, last: position });
  };
  const loops: (Lifetime & { readonly touched: readonly Buffer[] })[] = [];
  let position = 0;
  const visit = ({ buffers, inner = [], repeats }: Usage): Buffer[] => {
    const first = position++;
    for (const storage of buffers) touch(storage, first);
    const touched = [...buffers, ...inner.flatMap(visit)];
    if (repeats) loops.push({ first, last: position - 1, touched });
    return touched;
  };
  for (const input of inputs) touch(input, -1);
  for (const step of steps) visit(step);
  for (const output of outputs) touch(output, position);

  // What is also used outside a loop must survive all of it; the rest is made anew in each pass.
  for (const loop of loops) {
    for (const storage of loop.touched) {
      const lifetime = lifetimes.get(storage) as Lifetime;
      if (lifetime.first > loop.first && lifetime.last <= loop.last) continue;
      lifetime.first = Math.min(lifetime.first, loop.first);
      lifetime.last = Math.max(lifetime.last, loop.last);
    }
  }
  return lifetimes;
}
