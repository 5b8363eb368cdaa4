import { BoundedCache } from "../bounded-cache.ts";
import { fail } from "../errors.ts";
import { interpret, interpreter } from "../interpreter/interpreter.ts";
import { Builder } from "../ir/builder.ts";
import { printProgram } from "../ir/print.ts";
import { type Atom, type Literal, type Program, type Variable, variable } from "../ir/program.ts";
import { describe } from "../ops/arguments.ts";
import type { Backend, Executable, StoredValue } from "./backend.ts";
import { isDebuggingNans, nanHunter } from "./debug.ts";
import { fillLiteral, type HostValue } from "./storage.ts";

let defaultBackend: Backend = interpreter;

/**
 * Sets where computations run when none of their tensors is on a device.
 *
 * @example
 * ```ts
 * import { cpu, np, setDefaultBackend } from "cotangent";
 *
 * setDefaultBackend(cpu({ engine: "js" }));
 * np.ones([1000]).sum().item(); // 1000
 * ```
 */
export function setDefaultBackend(backend: Backend): void {
  defaultBackend = checkBackend("setDefaultBackend", backend);
}

export function checkBackend(operation: string, backend: Backend): Backend {
  if (typeof backend?.compile === "function") return backend;
  return fail(
    "invalid-argument",
    `${operation}: expected a backend, such as cpu() or await webgpu(), but got ${describe(backend)}.`,
  );
}

/** The requested backend, else the one that holds the device inputs, else the default. */
export function chooseBackend(inputs: readonly StoredValue[], requested?: Backend): Backend {
  let chosen = requested;
  for (const input of inputs) {
    if (input.kind !== "device" || input.backend === chosen) continue;
    if (chosen !== undefined) {
      fail(
        "backend-mismatch",
        `A computation on "${chosen.name}" was given a tensor that lives on another backend, ` +
          `"${input.backend.name}". Bring it to the host first, with await deviceGet(tensor).`,
      );
    }
    chosen = input.backend;
  }
  if (isDebuggingNans() && inputs.every(({ kind }) => kind === "host")) return nanHunter;
  return chosen ?? defaultBackend;
}

/** Runs a program that no `jit` holds on to, finding its compiled form by its structure. */
export function execute(program: Program, inputs: readonly StoredValue[]): readonly StoredValue[] {
  const backend = chooseBackend(inputs);
  if (backend.prefersInterpreter?.(program)) return interpret(program, inputs as HostValue[]);
  // The cache's key leaves out the user's lines.
  if (backend === nanHunter) return backend.compile(program).run(inputs);
  const general = generalise(program);
  return executableFor(general.program, backend).run([...inputs, ...general.constants]);
}

/** Measured in characters of printed program: about 100,000 equations, or 1,000 small programs. */
const CACHE_CAPACITY = 4_000_000;
const ENTRY_WEIGHT = 4000;
const caches = new WeakMap<Backend, BoundedCache<string, Executable>>();

function executableFor(program: Program, backend: Backend): Executable {
  const cache = caches.get(backend) ?? new BoundedCache(CACHE_CAPACITY);
  caches.set(backend, cache);
  const key = printProgram(program);
  return cache.get(key) ?? cache.set(key, backend.compile(program), ENTRY_WEIGHT + key.length);
}

/** Literals that are part of a formula, and not likely to differ on the next call. */
const STABLE_VALUES: ReadonlySet<number> = new Set([0, 1, -1, 2, -2, 0.5, Infinity, -Infinity]);

/** Turns other literals into inputs, so that a changing rate or time compiles nothing new. */
function generalise(program: Program): { program: Program; constants: HostValue[] } {
  const constants = new Map<string, { value: HostValue; input: Variable }>();
  const inputFor = ({ value, type: { element } }: Literal) => {
    const key = `${element} ${value}`;
    const type = { shape: [], element };
    const constant = constants.get(key) ?? {
      value: fillLiteral({ kind: "literal", value, type }),
      input: variable(type),
    };
    constants.set(key, constant);
    return constant.input;
  };
  const builder = new Builder();
  const general = (atom: Atom): Atom =>
    atom.kind === "literal" && !STABLE_VALUES.has(atom.value)
      ? builder.broadcast(inputFor(atom), atom.type.shape, [])
      : atom;
  for (const equation of program.equations) {
    // Wasm can shift a whole vector only by a count that it knows.
    const isShift = equation.operation.primitive.startsWith("shift");
    const inputs = isShift ? equation.inputs : equation.inputs.map(general);
    builder.equations.push({ ...equation, inputs });
  }
  const added = [...constants.values()];
  return {
    program: builder.finish(
      [...program.inputs, ...added.map(({ input }) => input)],
      program.outputs,
    ),
    constants: added.map(({ value }) => value),
  };
}
