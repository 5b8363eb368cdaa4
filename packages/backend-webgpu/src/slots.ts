import type { Buffer } from "@cotangent/compiler";
import type { Command, Script } from "./commands.ts";

/**
 * Where each temporary lives. They are separate device buffers and not parts of one arena, because
 * a dispatch may not bind one buffer both read-only and writable, even in disjoint ranges.
 */
export interface Slots {
  /** The bytes of each slot. */
  readonly capacities: readonly number[];
  readonly slotOf: ReadonlyMap<Buffer, number>;
}

/** From the first dispatch that needs a buffer to the last. */
interface Span {
  first: number;
  last: number;
}

/** Lets temporaries of one capacity share a slot when their spans do not meet. */
export function assignSlots(
  { commands, status }: Script,
  external: ReadonlySet<Buffer>,
  capacityOf: (buffer: Buffer) => number,
): Slots {
  const spans = spansOf(commands);
  const statusSpan = spans.get(status);
  if (statusSpan !== undefined) statusSpan.last = Infinity;
  const slots: { readonly capacity: number; busyUntil: number }[] = [];
  const slotOf = new Map<Buffer, number>();
  const temporaries = [...spans].filter(([buffer]) => !external.has(buffer));
  for (const [buffer, { first, last }] of temporaries.sort(([, a], [, b]) => a.first - b.first)) {
    const capacity = capacityOf(buffer);
    let index = slots.findIndex((slot) => slot.capacity === capacity && slot.busyUntil < first);
    if (index < 0) index = slots.push({ capacity, busyUntil: last }) - 1;
    slots[index].busyUntil = last;
    slotOf.set(buffer, index);
  }
  return { capacities: slots.map(({ capacity }) => capacity), slotOf };
}

function spansOf(commands: readonly Command[]): Map<Buffer, Span> {
  const spans = new Map<Buffer, Span>();
  const loops: Span[] = [];
  let position = 0;
  const visit = (command: Command): void => {
    if (command.kind !== "dispatch") {
      const first = position;
      command.body.forEach(visit);
      loops.push({ first, last: position - 1 });
      return;
    }
    const buffers = command.module.bindings.map(({ buffer }) => buffer);
    for (const buffer of command.gate ? [command.gate, ...buffers] : buffers) {
      spans.set(buffer, { first: spans.get(buffer)?.first ?? position, last: position });
    }
    position++;
  };
  commands.forEach(visit);
  for (const loop of loops) for (const span of spans.values()) widen(span, loop);
  return spans;
}

/** A buffer that enters or leaves a loop must survive all of every iteration. */
function widen(span: Span, loop: Span): void {
  const isApart = span.last < loop.first || span.first > loop.last;
  const isInside = span.first >= loop.first && span.last <= loop.last;
  if (isApart || isInside) return;
  span.first = Math.min(span.first, loop.first);
  span.last = Math.max(span.last, loop.last);
}
