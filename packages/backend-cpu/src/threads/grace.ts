import { buffersOf } from "@cotangent/compiler";
import { sizeOf } from "@cotangent/core";
import type { Task, Tiled } from "../tiling/jobs.ts";

/** These pass over a column that is clear already, so one matrix may take far longer than the next. */
const UNEVEN_ROUTINES = ["qr", "eigh", "svd"];
/** Generous, since it is only ever waited out for a worker that has died. */
const MILLISECONDS_PER_STEP = 5e-6;

/** How much longer than the caller's own chunks one of a job's may rightly take, in milliseconds. */
export function graceOf({ tasks, chunks }: Tiled): number {
  const steps = tasks.reduce((total, task) => total + unevenSteps(task), 0);
  return (MILLISECONDS_PER_STEP * steps) / chunks;
}

/** A matrix of n² elements takes some n³ steps. */
function unevenSteps({ work }: Task): number {
  if (work.kind !== "routine" || !UNEVEN_ROUTINES.includes(work.name)) return 0;
  const matrices = sizeOf(work.domain);
  const elements = buffersOf(work).writes.reduce((total, { size }) => total + size, 0);
  return matrices * (elements / matrices) ** 1.5;
}
