import { type Buffer, buffer, type Layout, type Plan, type Usage } from "@cotangent/compiler";
import { layOutArena } from "../residents.ts";
import type { Job, Tiled } from "../tiling/jobs.ts";

/** Below this cost, about 40 µs, waking another thread takes as long as it saves. */
const MIN_PARALLEL_COST = 400_000;

export interface Arena {
  readonly layout: Layout;
  /** For each tiled job, one stretch of scratch space for each thread that may work on it. */
  readonly scratch: ReadonlyMap<Tiled, Buffer>;
}

export function threadsFor({ cost, chunks }: Tiled, threads: number): number {
  return cost < MIN_PARALLEL_COST ? 1 : Math.min(threads, chunks);
}

export function placeJobs({ inputs, outputs }: Plan, jobs: readonly Job[], threads: number): Arena {
  const scratch = new Map<Tiled, Buffer>();
  const usageOf = (job: Job): Usage => {
    switch (job.kind) {
      case "task":
        return { buffers: job.workspace ? [...job.buffers, job.workspace] : job.buffers };
      case "tiled": {
        const own = buffer("int32", (job.scratchBytes / 4) * threadsFor(job, threads));
        scratch.set(job, own);
        return {
          buffers: [
            own,
            ...job.tasks.flatMap(({ buffers }) => buffers.filter((each) => !job.scratch.has(each))),
          ],
        };
      }
      case "repeat":
        return { buffers: [], inner: job.body.map(usageOf), repeats: true };
      case "while":
        return { buffers: [job.condition], inner: job.body.map(usageOf), repeats: true };
      case "branch":
        return { buffers: [job.selector], inner: job.branches.flat().map(usageOf) };
      case "assertion":
        return { buffers: [job.condition] };
    }
  };
  return { layout: layOutArena({ inputs, outputs, steps: jobs.map(usageOf) }), scratch };
}
