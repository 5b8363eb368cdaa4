import { prepare } from "../../../bench/libraries/cotangent/index.ts";
import type { Settings, Task, Values } from "../../../bench/workloads/task.ts";
import { serveJob } from "../shared/job.ts";
import { measure, type Timing } from "../shared/timing.ts";

export interface Request {
  readonly task: Task;
  readonly settings: Settings;
}

export interface Outcome extends Timing {
  readonly results: Values[];
}

const TIMING_MS = 1000;

serveJob<Request, Outcome>(async function* ({ task, settings }) {
  const { run } = await prepare(task, settings);
  const [timing, results] = await measure(run, TIMING_MS);
  yield { ...timing, results };
});
