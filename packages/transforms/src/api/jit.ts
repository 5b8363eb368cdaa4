import {
  type ArgumentsLike,
  type Backend,
  call,
  checkBackend,
  checkFunction,
  checkOptions,
  chooseBackend,
  type Description,
  fail,
  type KernelProfile,
  type Program,
  readValue,
  rebuild,
  type StoredValue,
  type Structure,
  store,
  type Tensor,
  type TensorTree,
  type Value,
} from "@cotangent/core";
import { optimise } from "../optimise.ts";
import { prune } from "../prune.ts";
import { compileOn, type Runnable } from "./runnable.ts";
import {
  findMatch,
  type RecordedCall,
  recordCall,
  type Signature,
  type StaticOption,
} from "./signature.ts";
import type { Returnable } from "./types.ts";

export interface JitOptions extends StaticOption {
  /** Where to run. The default is where the device tensors are, or else the default backend. */
  readonly backend?: Backend | undefined;
}

export interface Inspection extends Description {
  /** The optimised IR. `String(program)` prints it. */
  readonly program: Program;
}

export interface Jitted<Parameters extends readonly unknown[], Result> {
  (...args: ArgumentsLike<Parameters>): TensorTree<Result>;
  /** What a call with such arguments compiles to, and what it costs. Nothing is run. */
  inspect(...args: ArgumentsLike<Parameters>): Inspection;
  /** The time, arithmetic and memory traffic of each kernel, on one thread. `console.table` shows it. */
  profile(...args: ArgumentsLike<Parameters>): Promise<readonly KernelProfile[]>;
}

/** How many signatures one function remembers. The least recently used goes first. */
const MAX_SIGNATURES = 128;

/**
 * Traces and compiles `f` once for each signature: its arguments' structure, shapes, dtypes and
 * static data. Whatever it closes over is frozen at that trace.
 *
 * @example
 * ```ts
 * import { grad, jit, np, type Tensor } from "cotangent";
 *
 * const slope = jit(grad((x: Tensor) => np.tanh(x).sum()));
 * slope(np.zeros([3])).toArray(); // [1, 1, 1]
 * slope.inspect(np.zeros([3])).kernels.length; // 1
 * ```
 */
export function jit<Parameters extends unknown[] = Tensor[], Result extends Returnable = Tensor>(
  f: (...args: Parameters) => Result,
  options?: JitOptions,
): Jitted<Parameters, Result> {
  const callable = checkFunction("jit", f);
  checkOptions("jit", options, ["staticArgnums", "backend"]);
  const backend = options?.backend === undefined ? undefined : checkBackend("jit", options.backend);
  const cache: Compiled[] = [];
  const lookUp = (args: readonly unknown[]) => {
    const found = findMatch(cache, args);
    if (found === undefined) {
      const recorded = recordCall("jit", callable, args, options);
      const match = new Compiled(recorded, backend);
      // An outer trace's values are gone by the next call.
      if (!recorded.captured.some(isTraced) && cache.unshift(match) > MAX_SIGNATURES) cache.pop();
      return { match, values: recorded.values };
    }
    if (found.match !== cache[0]) cache.unshift(...cache.splice(cache.indexOf(found.match), 1));
    return found;
  };
  const jitted = (...args: readonly unknown[]) => {
    const { match, values } = lookUp(args);
    return match.run(values) as never;
  };
  const inspect = (...args: readonly unknown[]) => {
    const { match, values } = lookUp(args);
    return match.inspect(values);
  };
  const profile = async (...args: readonly unknown[]) => {
    const { match, values } = lookUp(args);
    return match.profile(values);
  };
  return Object.assign(jitted, { inspect, profile });
}

/**
 * The IR that `f` traces to, for arguments like these. Values that it closes over come first among
 * the inputs.
 *
 * @example
 * ```ts
 * import { grad, makeProgram, np } from "cotangent";
 *
 * console.log(String(makeProgram(grad(np.sin))(1)));
 * ```
 */
export function makeProgram<Parameters extends unknown[] = Tensor[]>(
  f: (...args: Parameters) => unknown,
  options?: StaticOption,
): (...args: ArgumentsLike<Parameters>) => Program {
  const callable = checkFunction("makeProgram", f);
  checkOptions("makeProgram", options, ["staticArgnums"]);
  return (...args) => recordCall("makeProgram", callable, args, options).program;
}

function isTraced({ kind }: Value): boolean {
  return kind === "traced";
}

/** A function at one signature. */
class Compiled {
  readonly signature: Signature;
  readonly #program: Program;
  readonly #captured: readonly Value[];
  readonly #result: Structure;
  readonly #backend: Backend | undefined;
  readonly #executables = new WeakMap<Backend, Runnable>();
  #optimised: Program | undefined;

  constructor({ signature, program, captured, structure }: RecordedCall, backend?: Backend) {
    this.signature = signature;
    this.#program = prune(program);
    this.#captured = captured;
    this.#result = structure;
    this.#backend = backend;
  }

  run(values: readonly Value[]): unknown {
    const inputs = this.#captured.length === 0 ? values : [...this.#captured, ...values];
    if (inputs.some(isTraced)) return rebuild(this.#result, call(this.#program, inputs));
    const stored = (inputs as readonly StoredValue[]).map(store);
    return rebuild(this.#result, this.#executableFor(stored).run(stored));
  }

  inspect(values: readonly Value[]): Inspection {
    const executable = this.#executableFor(
      [...this.#captured, ...values].filter((value) => value.kind === "device"),
    );
    return { program: this.#optimised as Program, ...executable.describe() };
  }

  profile(values: readonly Value[]): Promise<readonly KernelProfile[]> {
    const inputs = [...this.#captured, ...values].map((value) =>
      value.kind === "device" ? value : readValue("profile", value),
    );
    return (
      this.#executableFor(inputs).profile?.(inputs) ??
      fail(
        "unsupported",
        `profile: the "${chooseBackend(inputs, this.#backend).name}" backend cannot time its kernels. Use inspect, or profile on cpu().`,
      )
    );
  }

  #executableFor(inputs: readonly StoredValue[]): Runnable {
    const backend = chooseBackend(inputs, this.#backend);
    const known = this.#executables.get(backend);
    if (known !== undefined) return known;
    this.#optimised ??= optimise(this.#program);
    const executable = compileOn(backend, this.#optimised);
    this.#executables.set(backend, executable);
    return executable;
  }
}
