import type { Runner, Settings, Task, Values } from "../workloads/task.ts";
import type { Library } from "./types.ts";

export type Prepare = (task: Task, settings: Settings) => Promise<Runner>;

export async function load(library: Library): Promise<Prepare> {
  if (library === "cotangent") return (await import("../libraries/cotangent/index.ts")).prepare;
  if (library === "jax-js") return (await import("../libraries/jax-js/index.ts")).prepare;
  if (library === "tfjs") return (await import("../libraries/tensorflow.ts")).prepare;
  if (library === "by-hand") return (await import("../libraries/by-hand.ts")).prepare;
  throw new Error(`${library} is not a JavaScript library`);
}

/** The timer of a JavaScript contestant, in Node or in a page. */
export class Session {
  readonly #runner: Runner;
  #last: Values[] = [];

  constructor(runner: Runner) {
    this.#runner = runner;
  }

  async time(calls: number): Promise<number> {
    const { run } = this.#runner;
    const start = performance.now();
    for (let call = 0; call < calls; call++) {
      const results = run();
      // Awaiting a plain value would cost more than the smallest workload does.
      this.#last = results instanceof Promise ? await results : results;
    }
    return performance.now() - start;
  }

  async results(): Promise<Values[]> {
    return [...this.#last, ...(await this.#runner.state())];
  }
}
