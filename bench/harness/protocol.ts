import type { Float } from "../workloads/task.ts";

/** Marks a contestant's answers among whatever its library prints. */
export const ANSWER = "answer ";

/** Results travel in a file, end to end, and the answer says how to cut it. */
export interface Extent {
  readonly length: number;
  readonly dtype: Float;
}
