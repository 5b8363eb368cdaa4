import {
  type Access,
  accessKey,
  type Buffer,
  bodiesOf,
  buffer,
  buffersOf,
  isKernel,
  kernelsOf,
  type Plan,
  type Step,
} from "@cotangent/compiler";
import { packedSize } from "../wasm/gemm/geometry.ts";
import type { Job } from "./jobs.ts";
import { runsOf } from "./runs.ts";
import { cutAlong, type Node, nodeOf } from "./splits.ts";
import { MIN_TILED_COST, taskOf, tileRun } from "./tiles.ts";
import { type Matmul, type Pack, workOf } from "./work.ts";

/** Arranges a plan's steps for the CPU: weights packed once, and independent rows tiled. */
export function arrange(plan: Plan): Job[] {
  const arranger = new Arranger(plan);
  return arranger.block(plan.steps);
}

/** Takes a `Pack` out of the loop around it, if the loop never changes its source. */
type Hoist = (pack: Pack) => Buffer | undefined;

class Arranger {
  /** How many steps touch each buffer. The caller counts as one. */
  readonly #users = new Map<Buffer, number>();
  readonly #nodes = new Map<Step, Node>();

  constructor({ inputs, outputs, steps }: Plan) {
    const streamed = new Set<Buffer>();
    const visit = (step: Step): void => {
      if (isKernel(step)) {
        const node = nodeOf(workOf(step), streamed);
        for (const { buffer: each, writes } of node.touches)
          if (writes && node.local.has(each)) streamed.add(each);
        this.#nodes.set(step, node);
      }
      this.#count(
        this.#nodes.get(step)?.touches.map((touch) => touch.buffer) ?? buffersOf(step).reads,
      );
      bodiesOf(step).flat().forEach(visit);
    };
    this.#count([...inputs, ...outputs]);
    steps.forEach(visit);
  }

  block(steps: readonly Step[], hoist?: Hoist): Job[] {
    const jobs: Job[][] = [];
    let pending: Node[] = [];
    let isFenced = false;
    const packs = new Map<Buffer, Map<string, Buffer>>();
    const share = (pack: Pack): Buffer => {
      const layouts = packs.get(pack.source.buffer) ?? new Map<string, Buffer>();
      const key = `${accessKey(pack.source)} ${pack.domain}`;
      const elsewhere = layouts.get(key) ?? hoist?.(pack);
      if (elsewhere === undefined) pending.push(nodeOf(pack));
      const packed = elsewhere ?? pack.packed;
      packs.set(pack.source.buffer, layouts.set(key, packed));
      return packed;
    };
    for (const step of steps) {
      const node = this.#nodes.get(step);
      if (node !== undefined) {
        const ready = sharesWeights(node)
          ? cutAlong({ ...node.work, packed: share(packOf(node.work)) }, node.cut)
          : node;
        pending.push(isFenced ? { ...ready, isFenced } : ready);
        for (const touch of node.touches) if (touch.writes) packs.delete(touch.buffer);
      } else if (step.kind !== "fence") {
        const control = this.#control(step, share);
        jobs.push(this.#straight(pending), [control]);
        pending = [];
        packs.clear();
      }
      isFenced = step.kind === "fence";
    }
    return [...jobs.flat(), ...this.#straight(pending)];
  }

  #control(step: Step, share: (pack: Pack) => Buffer): Job {
    if (step.kind === "branch")
      return { ...step, branches: step.branches.map((branch) => this.block(branch)) };
    if (step.kind !== "repeat" && step.kind !== "while") return step as Job;
    const touches = kernelsOf(step.body).flatMap(
      (kernel) => (this.#nodes.get(kernel) as Node).touches,
    );
    const changed = new Set(touches.filter(({ writes }) => writes).map((touch) => touch.buffer));
    return {
      ...step,
      body: this.block(step.body, (pack) =>
        changed.has(pack.source.buffer) ? undefined : share(pack),
      ),
    };
  }

  #straight(nodes: readonly Node[]): Job[] {
    const total = nodes.reduce((sum, { cost }) => sum + cost, 0);
    if (total < MIN_TILED_COST) return nodes.map((node) => taskOf(node));
    return runsOf(nodes).flatMap((run) => {
      const inside = new Map<Buffer, number>();
      for (const node of run)
        count(
          inside,
          node.touches.map((touch) => touch.buffer),
        );
      const result = tileRun(run, (each) => inside.get(each) === this.#users.get(each));
      if (result === undefined) return run.map((node): Job => taskOf(node));
      return [result.tiled, ...this.#straight(result.totals.map((work) => nodeOf(work)))];
    });
  }

  #count(buffers: readonly Buffer[]): void {
    count(this.#users, buffers);
  }
}

function count(counts: Map<Buffer, number>, buffers: readonly Buffer[]): void {
  for (const each of new Set(buffers)) counts.set(each, (counts.get(each) ?? 0) + 1);
}

/** Whether every row of a product meets the same right operand. */
function sharesWeights(node: Node): node is Node & { readonly work: Matmul } {
  return node.work.kind === "matmul" && node.work.domain.length === 3 && !node.cut?.accumulates;
}

function packOf({ domain: [, columns, depth], right }: Matmul): Pack {
  const source: Access = { ...right, strides: [right.strides[2], right.strides[1]] };
  const { dtype } = right.buffer;
  return {
    kind: "pack",
    domain: [depth, columns],
    source,
    packed: buffer(dtype, packedSize(dtype, depth, columns)),
  };
}
