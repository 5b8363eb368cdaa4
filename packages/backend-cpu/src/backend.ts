import {
  type Backend,
  checkOptions,
  countWork,
  describe,
  fail,
  interpreter,
  type Program,
} from "@cotangent/core";
import type { Engine } from "./engine.ts";
import { CpuExecutable } from "./executable.ts";
import { canEvaluate, jsEngine } from "./js/engine.ts";
import { defaultThreads, MAX_THREADS } from "./threads/spawn.ts";
import { wasmEngine } from "./wasm/engine.ts";
import { canRunWasm } from "./wasm/machine.ts";

export interface CpuOptions {
  /** The default is "wasm". Where an engine is forbidden, the next of these three takes over. */
  readonly engine?: "wasm" | "js" | "interpreter";
  /** The most threads for Wasm to use. The default is one for each core. Results never depend on it. */
  readonly threads?: number;
}

const ENGINES = ["wasm", "js", "interpreter"];

/** Finding a compiled program by its structure costs about as much as interpreting this much work. */
const LOOK_UP_WORK = { fixed: 1024, perEquation: 256 };

/**
 * The backend that runs on the host.
 *
 * @example
 * ```ts
 * import { cpu, jit, np } from "cotangent";
 *
 * jit(np.exp, { backend: cpu({ engine: "js" }) })(0).item(); // 1
 * ```
 */
export function cpu(options?: CpuOptions): Backend {
  const { engine: wanted = "wasm", threads } = checkOptions("cpu", options, ["engine", "threads"]);
  if (!ENGINES.includes(wanted)) {
    fail(
      "invalid-argument",
      `cpu: the engine must be "wasm", "js" or "interpreter", but is ${describe(wanted)}.`,
    );
  }
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    fail(
      "invalid-argument",
      `cpu: threads must be a whole number from 1, but is ${describe(threads)}.`,
    );
  }
  if (wanted === "interpreter") return interpreter;
  return {
    name: wanted,
    compile: (program) => {
      const engine = availableEngine(wanted);
      if (engine === undefined) return interpreter.compile(program);
      return new CpuExecutable(program, engine, Math.min(threads ?? defaultThreads(), MAX_THREADS));
    },
    prefersInterpreter: (program: Program) =>
      countWork(program) <=
      LOOK_UP_WORK.fixed + LOOK_UP_WORK.perEquation * program.equations.length,
  };
}

function availableEngine(wanted: "wasm" | "js"): Engine | undefined {
  if (wanted === "wasm" && canRunWasm()) return wasmEngine;
  return canEvaluate() ? jsEngine : undefined;
}
