import type { Buffer } from "../kernel/memory.ts";
import type { Plan, Step } from "../kernel/plan.ts";
import { bodiesOf, buffersOf } from "../kernel/traverse.ts";

/** Inclusive positions in a pre-order numbering of the steps, from 0. */
export interface Lifetime {
  first: number;
  last: number;
}

/** When each buffer must hold its contents. Inputs start at −1, and outputs outlive every step. */
export function lifetimesOf({ inputs, outputs, steps }: Plan): Map<Buffer, Lifetime> {
  const lifetimes = new Map<Buffer, Lifetime>();
  const touch = (storage: Buffer, position: number): void => {
    const { first } = lifetimes.get(storage) ?? { first: position };
    lifetimes.set(storage, { first, last: position });
  };
  const loops: (Lifetime & { readonly touched: readonly Buffer[] })[] = [];
  let position = 0;
  const visit = (step: Step): Buffer[] => {
    const first = position++;
    const { reads, writes } = buffersOf(step);
    for (const storage of [...reads, ...writes]) touch(storage, first);
    const touched = [...reads, ...writes, ...bodiesOf(step).flat().flatMap(visit)];
    if (step.kind === "repeat" || step.kind === "while")
      loops.push({ first, last: position - 1, touched });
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
