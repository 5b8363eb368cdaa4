import type { Layout, Plan } from "@cotangent/compiler";
import type { Description } from "@cotangent/core";
import type { Timed } from "./profile.ts";

/** Turns a plan into code that works on one arena. */
export type Engine = (plan: Plan, threads: number) => Compiled;

export interface Compiled {
  readonly layout: Layout;
  kernels(): Description["kernels"];
  /** The code, ready to run in an arena that is large enough. It may be a new one at any call. */
  prepare(): Prepared;
  /** The same on one thread, with each kernel calling `lap` with its position as it ends. */
  instrument(lap: (kernel: number) => void): Prepared & { readonly kernels: readonly Timed[] };
}

export interface Prepared {
  readonly arena: ArrayBufferLike;
  /** Returns false if the arena was lost on the way, and the call must start again. */
  run(): boolean;
}
