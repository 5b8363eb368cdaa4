import { bytesOf, bytesPerElement, schedule } from "@cotangent/compiler";
import { type KernelProfile, showShape, sizeOf } from "@cotangent/core";
import { footprintOf, scalarsOfWork, type Touch, type Work } from "./tiling/work.ts";

/** A kernel that reports to a stopwatch. One run of it takes `tiles` calls. */
export interface Timed {
  readonly name: string;
  readonly work: Work;
  readonly tiles: number;
}

/** Long enough for V8 to have optimised the kernels, and then as long again to measure them. */
const PHASE_MILLISECONDS = 150;
const MIN_RUNS = 2;

/** Charges to each kernel the time since the one before it ended. */
export class Stopwatch {
  #spent: number[] = [];
  #calls: number[] = [];
  #last = 0;

  readonly lap = (kernel: number): void => {
    const now = performance.now();
    this.#spent[kernel] += now - this.#last;
    this.#calls[kernel]++;
    this.#last = now;
  };

  /** `run` must call `begin` just before the first kernel. */
  measure(kernels: readonly Timed[], run: (begin: () => void) => void): KernelProfile[] {
    this.#phase(kernels.length, run);
    const runs = this.#phase(kernels.length, run);
    const overhead = clockCost();
    return kernels.map(({ name, work, tiles }, at) => {
      const calls = this.#calls[at] / runs / tiles;
      const milliseconds = Math.max(0, this.#spent[at] - overhead * this.#calls[at]) / runs;
      return {
        name,
        domain: showShape(work.domain),
        calls,
        milliseconds,
        flops: calls * flopsOf(work),
        bytes: calls * trafficOf(work),
      };
    });
  }

  #phase(count: number, run: (begin: () => void) => void): number {
    this.#spent = new Array(count).fill(0);
    this.#calls = new Array(count).fill(0);
    const end = performance.now() + PHASE_MILLISECONDS;
    let runs = 0;
    for (; runs < MIN_RUNS || performance.now() < end; runs++) {
      run(() => {
        this.#last = performance.now();
      });
    }
    return runs;
  }
}

function clockCost(): number {
  const samples = Array.from({ length: 9 }, () => {
    const start = performance.now();
    for (let count = 1; count < 1000; count++) performance.now();
    return (performance.now() - start) / 1000;
  });
  return Math.min(...samples);
}

function flopsOf(work: Work): number {
  if (work.kind === "pack") return 0;
  if (work.kind === "matmul") return 2 * sizeOf(work.domain);
  const steps = schedule(scalarsOfWork(work)).instructions.map(({ node }) =>
    node.kind === "computation" ? 1 + Number(node.opcode === "mulAdd") : 0,
  );
  const sums = work.kind === "reduce" ? work.stores.length : Number(work.kind === "accumulate");
  return sizeOf(work.domain) * steps.reduce((total: number, each) => total + each, sums);
}

/** Each distinct element counts once, however often it is touched. */
function trafficOf(work: Work): number {
  const extent = ({ buffer, access }: Touch) =>
    access
      ? sizeOf(work.domain.filter((_, axis) => access.strides[axis] !== 0)) *
        bytesPerElement(buffer.dtype)
      : Infinity;
  const totals = new Map<Touch["buffer"], number>();
  for (const touch of footprintOf(work).touches)
    totals.set(touch.buffer, (totals.get(touch.buffer) ?? 0) + extent(touch));
  return [...totals].reduce((sum, [buffer, bytes]) => sum + Math.min(bytes, bytesOf(buffer)), 0);
}
