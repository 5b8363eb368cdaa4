import type { Buffer } from "@cotangent/compiler";
import { canLink } from "./wgsl/module.ts";
import type { Shader } from "./wgsl/shader.ts";

// A device finishes one dispatch before it starts the next, so a kernel too small to fill it leaves
// the rest idle. Small kernels that do not depend on each other therefore share a dispatch.

/** A shader, and the gate that it runs behind if it does not always run. */
export interface Task {
  readonly kind: "task";
  readonly shader: Shader;
  readonly gate?: Buffer;
}

/** A larger kernel keeps a device busy alone, and would only be slowed by another's registers. */
const SMALL_THREADS = 2 ** 17;
/** How many dispatches a kernel may move ahead of. Its results take up memory for that long. */
const REACH = 8;
/** These bound a module's text, since a driver's compile time grows faster than that does. */
const MOST_SHADERS = 8;
const MOST_LINES = 600;

/** Gathers a sequence of tasks into crews, each of which can be one dispatch. */
export function formCrews(tasks: readonly Task[], maxBuffers: number): Task[][] {
  const crews: Task[][] = [];
  for (const task of tasks) {
    const near = crews.slice(-REACH);
    const blocker = near.findLastIndex((crew) => crew.some((other) => conflict(task, other)));
    const crew = near.slice(blocker + 1).findLast((each) => canJoin(task, each, maxBuffers));
    if (crew) crew.push(task);
    else crews.push([task]);
  }
  return crews;
}

function canJoin(task: Task, crew: readonly Task[], maxBuffers: number): boolean {
  const shaders = [...crew, task].map(({ shader }) => shader);
  return (
    task.gate === crew[0].gate &&
    shaders.length <= MOST_SHADERS &&
    shaders.every(({ groups, lanes }) => groups * lanes <= SMALL_THREADS) &&
    shaders.reduce((total, { body }) => total + countLines(body), 0) <= MOST_LINES &&
    canLink(shaders, maxBuffers)
  );
}

function countLines(lines: Shader["body"]): number {
  let total = 0;
  for (const line of lines) total += typeof line === "string" ? 1 : countLines(line);
  return total;
}

function conflict(first: Task, second: Task): boolean {
  return disturbs(first, second) || disturbs(second, first);
}

function disturbs(writer: Task, { shader, gate }: Task): boolean {
  const isUsed = (target: Buffer) =>
    target === gate || shader.bindings.some(({ buffer }) => buffer === target);
  return writer.shader.bindings.some(({ buffer, writable }) => writable && isUsed(buffer));
}
