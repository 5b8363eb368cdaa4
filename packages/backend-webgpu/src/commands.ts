import {
  type Assertion,
  type Buffer,
  buffer,
  epilogueJoiner,
  type Fence,
  type Joined,
  type Plan,
  type Scalar,
  type Step,
  scalar,
  type While,
} from "@cotangent/compiler";
import type { Machine } from "./machine.ts";
import { formCrews, type Task } from "./sharing.ts";
import { firstOf, printAssertion, printGate, printWords } from "./wgsl/control.ts";
import { printMap } from "./wgsl/map.ts";
import { printMatmul } from "./wgsl/matmul.ts";
import { link, type Module } from "./wgsl/module.ts";
import { printReduce } from "./wgsl/reduce.ts";
import { printRoutine } from "./wgsl/routine.ts";
import { printScatter } from "./wgsl/scatter.ts";
import type { Shader } from "./wgsl/shader.ts";

// The host cannot see a condition without stalling, so it encodes every path. Each shader starts
// by reading a gate, two words of which the first says whether its path is closed.

export interface Dispatch {
  readonly kind: "dispatch";
  readonly module: Module;
  /** Absent where the dispatch always runs. */
  readonly gate?: Buffer;
}

export type Command =
  | Dispatch
  /** Once `gate` has closed, the remaining passes do nothing. */
  | {
      readonly kind: "repeat";
      readonly count: number;
      readonly gate?: Buffer;
      readonly body: readonly Command[];
    }
  /** Repeats `body`, which updates `gate`, until the host reads that it has closed. */
  | { readonly kind: "poll"; readonly gate: Buffer; readonly body: readonly Command[] };

/** A command, or what is still to be gathered into dispatches. */
type Draft = Task | Fence | Exclude<Command, Dispatch>;

export interface Script {
  readonly commands: readonly Command[];
  readonly assertions: readonly Assertion[];
  /** If there are assertions: ends as the number, from 1, of the first to fail, or else 0. */
  readonly status: Buffer;
}

/** A bounded loop that would encode more dispatches than this is polled, so it can end early. */
const MAX_BLIND_DISPATCHES = 2 ** 16;

export function scriptOf(plan: Plan, machine: Machine): Script {
  const { maxBuffers } = machine;
  const join = epilogueJoiner(plan, maxBuffers);
  const assertions: Assertion[] = [];
  const status = buffer("uint32", 1);

  const lowerBlock = (steps: readonly Step[], gate?: Buffer): Draft[] =>
    join(steps).flatMap((step) => lowerStep(step, gate));

  const lowerStep = (step: Step | Joined, gate?: Buffer): Draft[] => {
    const run = (...shaders: Shader[]) => shaders.map((shader) => task(shader, gate));
    switch (step.kind) {
      case "map":
        return run(printMap(step));
      case "reduce":
        return run(...printReduce(machine, step));
      case "matmul":
        return run(...printMatmul(machine, step));
      case "joined":
        return step.producer.kind === "matmul"
          ? run(...printMatmul(machine, step.producer, step.epilogue))
          : run(...printReduce(machine, step.producer, step.epilogue));
      case "scatter":
        return run(...printScatter(step));
      case "routine":
        return run(printRoutine(step));
      case "assertion":
        return run(printAssertion(step, status, assertions.push(step)));
      case "fence":
        return [step];
      case "repeat": {
        const body = commandsOf(lowerBlock(step.body, gate), maxBuffers);
        return [{ kind: "repeat", count: step.count, body }];
      }
      case "while": {
        const inner = buffer("uint32", 2);
        const test = setGate(inner, firstOf(step.condition), gate);
        const body = commandsOf([...lowerBlock(step.body, inner), test], maxBuffers);
        return [test, loop(step, inner, body)];
      }
      case "branch": {
        const gates = step.branches.map(() => buffer("uint32", 2));
        // Every gate is set before any branch runs, since a branch may overwrite the selector.
        return [
          ...gates.map((inner, at) => setGate(inner, scalar.eq(firstOf(step.selector), at), gate)),
          ...gates.flatMap((inner, at) => lowerBlock(step.branches[at], inner)),
        ];
      }
    }
  };

  const drafts = lowerBlock(plan.steps);
  if (assertions.length > 0) {
    drafts.unshift(task(printWords(status, [scalar.constant(0, "uint32")])));
  }
  return { commands: commandsOf(drafts, maxBuffers), assertions, status };
}

/** No task moves past a loop or a fence. */
function commandsOf(drafts: readonly Draft[], maxBuffers: number): Command[] {
  const tasks: Task[] = [];
  const flush = (): Command[] =>
    formCrews(tasks.splice(0), maxBuffers).map((crew) => ({
      kind: "dispatch",
      module: link(crew.map(({ shader }) => shader)),
      gate: crew[0].gate,
    }));
  const commands = drafts.flatMap((draft) => {
    if (draft.kind !== "task") return draft.kind === "fence" ? flush() : [...flush(), draft];
    tasks.push(draft);
    return [];
  });
  return [...commands, ...flush()];
}

function loop({ maxCount = Infinity }: While, gate: Buffer, body: readonly Command[]): Draft {
  return maxCount * countDispatches(body) <= MAX_BLIND_DISPATCHES
    ? { kind: "repeat", count: maxCount, gate, body }
    : { kind: "poll", gate, body };
}

/** How many dispatches the commands encode: infinitely many if they poll. */
export function countDispatches(commands: readonly Command[]): number {
  let total = 0;
  for (const command of commands) {
    if (command.kind === "poll") return Infinity;
    if (command.kind === "dispatch") total += 1;
    else if (command.count > 0) total += command.count * countDispatches(command.body);
  }
  return total;
}

/** Each dispatch once, however often it runs. */
export function dispatchesOf(commands: readonly Command[]): Dispatch[] {
  return commands.flatMap((each) => (each.kind === "dispatch" ? each : dispatchesOf(each.body)));
}

function task(shader: Shader, gate?: Buffer): Task {
  return { kind: "task", shader, gate };
}

/** It runs even inside a closed `outer` gate, to close the inner one too. */
function setGate(gate: Buffer, isOpen: Scalar, outer?: Buffer): Task {
  return task(printGate(gate, isOpen, outer));
}
