import {
  type Buffer,
  bodiesOf,
  buffersOf,
  type Fence,
  isKernel,
  type Kernel,
  kernelsOf,
  type Plan,
  type Step,
} from "@cotangent/compiler";
import type { Job } from "./jobs.ts";
import { runsOf } from "./runs.ts";
import { MIN_TILED_COST } from "./sizing.ts";
import { type Node, nodeOf } from "./splits.ts";
import { type Hoist, Stretch } from "./stretch.ts";
import { taskOf, tileRun } from "./tiles.ts";
import { workOf } from "./work.ts";

/** Arranges a plan's steps for the CPU: weights packed once, and independent rows tiled. */
export function arrange(plan: Plan): Job[] {
  return new Arranger(plan).block(plan.steps);
}

class Arranger {
  /** How many steps touch each buffer. The caller counts as one. */
  readonly #users = new Map<Buffer, number>();
  readonly #nodes = new Map<Step, Node>();

  constructor({ inputs, outputs, steps }: Plan) {
    const streamed = new Set<Buffer>();
    const visit = (step: Step): void => {
      const node = isKernel(step) ? nodeOf(workOf(step), streamed) : undefined;
      if (node) this.#nodes.set(step, node);
      for (const each of node?.written ?? []) if (node?.local.has(each)) streamed.add(each);
      count(this.#users, node?.buffers ?? buffersOf(step).reads);
      bodiesOf(step).flat().forEach(visit);
    };
    count(this.#users, [...inputs, ...outputs]);
    steps.forEach(visit);
  }

  block(steps: readonly Step[], hoist?: Hoist): Job[] {
    const jobs: Job[][] = [];
    let stretch = new Stretch(hoist);
    for (const step of steps) {
      if (isKernel(step)) stretch.add(this.#nodeOf(step));
      else if (step.kind === "fence") stretch.fence();
      else {
        // A loop may add its packs to the stretch before it.
        const control = this.#control(step, stretch);
        jobs.push(this.#straight(stretch.nodes), [control]);
        stretch = new Stretch(hoist);
      }
    }
    return [...jobs.flat(), ...this.#straight(stretch.nodes)];
  }

  #control(step: Exclude<Step, Kernel | Fence>, before: Stretch): Job {
    if (step.kind === "assertion") return step;
    if (step.kind === "branch")
      return { ...step, branches: step.branches.map((each) => this.block(each)) };
    const changed = new Set(kernelsOf(step.body).flatMap((kernel) => this.#nodeOf(kernel).written));
    const hoist: Hoist = (pack) =>
      changed.has(pack.source.buffer) ? undefined : before.packed(pack);
    return { ...step, body: this.block(step.body, hoist) };
  }

  #straight(nodes: readonly Node[]): Job[] {
    const total = nodes.reduce((sum, { cost }) => sum + cost, 0);
    if (total < MIN_TILED_COST) return nodes.map((node) => taskOf(node));
    return runsOf(nodes).flatMap((run) => {
      const inside = new Map<Buffer, number>();
      for (const { buffers } of run) count(inside, buffers);
      const result = tileRun(run, (each) => inside.get(each) === this.#users.get(each));
      if (result === undefined) return run.map((node): Job => taskOf(node));
      return [result.tiled, ...this.#straight(result.totals.map((work) => nodeOf(work)))];
    });
  }

  #nodeOf(kernel: Kernel): Node {
    return this.#nodes.get(kernel) as Node;
  }
}

function count(counts: Map<Buffer, number>, buffers: readonly Buffer[]): void {
  for (const each of buffers) counts.set(each, (counts.get(each) ?? 0) + 1);
}
