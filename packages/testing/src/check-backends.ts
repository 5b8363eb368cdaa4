import { cpu } from "@cotangent/backend-cpu";
import {
  type Backend,
  call,
  checkBackend,
  fail,
  type HostValue,
  hostValue,
  readValue,
  type Tensor,
  unwrap,
  wrap,
} from "@cotangent/core";
import { deviceGet } from "@cotangent/core/public";
import { jit } from "@cotangent/transforms/public";
import { type Call, recordCall } from "./call.ts";
import { expectAgreement, interpreted, type Outcome, type Tolerance } from "./compare.ts";
import { NARROW, retypeProgram, retypeValue } from "./retype.ts";

const OPERATION = "checkBackends";

/**
 * Checks that `jit(f)` gives, on each backend, what the reference interpreter gives for `f`. The
 * backends default to the Wasm and JS engines. One without doubles is judged in float32.
 *
 * @example
 * ```ts
 * import { cpu, np, type Tensor } from "cotangent";
 * import { checkBackends } from "cotangent/testing";
 *
 * const f = (x: Tensor) => np.tanh(x.matmul(x.T));
 * await checkBackends(f, [np.array([[1, 2], [3, -4]])], [cpu(), cpu({ engine: "js" })]);
 * ```
 */
export async function checkBackends<Parameters extends readonly unknown[] = Tensor[]>(
  f: (...args: Parameters) => unknown,
  args: readonly unknown[],
  backends: readonly Backend[] = [cpu({ engine: "wasm" }), cpu({ engine: "js" })],
  tolerance: Tolerance = {},
): Promise<void> {
  if (!Array.isArray(backends) || backends.length === 0) {
    fail("invalid-argument", `${OPERATION}: expected a list of at least one backend.`);
  }
  for (const backend of backends) checkBackend(OPERATION, backend);
  const recorded = recordCall(OPERATION, f, await deviceGet(args));
  const references = new Map<boolean, Outcome>();
  for (const [at, backend] of backends.entries()) {
    const results = await runOn(backend, recorded);
    const isSingle = await narrowsWeak(backend);
    const reference =
      references.get(isSingle) ??
      interpreted("the interpreter", isSingle ? narrow(recorded) : recorded);
    references.set(isSingle, reference);
    const name = `backends[${at}] (${backend.name})`;
    expectAgreement(OPERATION, { name, call: reference.call, results }, reference, tolerance);
  }
}

async function runOn(backend: Backend, { program, inputs }: Call): Promise<HostValue[]> {
  const replay = (leaves: Tensor[]) => call(program, leaves.map(unwrap)).map(wrap);
  const results = await deviceGet(jit(replay, { backend })(inputs.map(wrap)));
  return results.map((result) => readValue(OPERATION, unwrap(result)));
}

async function narrowsWeak(backend: Backend): Promise<boolean> {
  const probe = backend.put?.(hostValue({ shape: [], element: "weak" }));
  const returned = await probe?.read();
  probe?.dispose();
  return returned?.type.element === "float32";
}

function narrow({ program, inputs, structure }: Call): Call {
  return {
    program: retypeProgram(program, NARROW),
    inputs: inputs.map((input) => retypeValue(input, NARROW)),
    structure,
  };
}
