import { type Plan, planProgram } from "@cotangent/compiler";
import {
  type Backend,
  countFlops,
  type DeviceValue,
  type Executable,
  fail,
  type HostValue,
  type Program,
  type StoredValue,
  showType,
  type TensorType,
} from "@cotangent/core";
import { type Machine, machineOf } from "./machine.ts";
import { type Context, contextOf } from "./runtime/context.ts";
import { Launcher } from "./runtime/launch.ts";
import { GpuValue, narrow, upload, type Verdict } from "./runtime/value.ts";
import { refuseFloat64 } from "./wgsl/types.ts";

/** Past this length, the threads of several dispatches sum or sort a line sooner than one does. */
const TARGET = { weak: "float32", longestSerialLine: 256, largestSerialMatrix: 64 } as const;

export class GpuBackend implements Backend {
  readonly name = "webgpu";
  readonly #context: Context;
  /** Host values never change, so a captured constant goes up once and lives as long as it does. */
  readonly #uploads = new WeakMap<HostValue, GpuValue>();

  constructor(device: GPUDevice, machine: Machine = machineOf(device)) {
    this.#context = contextOf(device, machine);
  }

  compile(program: Program): Executable {
    checkPrecision(program);
    const { maxBuffers } = this.#context.machine;
    const plan = planProgram(program, { ...TARGET, maxBuffers });
    const outputTypes = program.outputs.map(({ type }) => type);
    return this.load(plan, outputTypes, countFlops(program));
  }

  load(plan: Plan, outputTypes: readonly TensorType[], flops: number): Executable {
    const launcher = new Launcher(this.#context, plan);
    const kernels = launcher.dispatches.map(({ module: { name, source } }) => ({ name, source }));
    const { timeline } = this.#context;
    const run = (inputs: readonly StoredValue[]) =>
      timeline.watch(() => this.#run(launcher, inputs, outputTypes));
    return {
      run,
      profile: async (inputs) => {
        // An ordinary run compiles the pipelines, and says whether the call succeeds at all.
        const outputs = run(inputs);
        const values = [...inputs.map((input) => this.#resident(input)), ...outputs];
        const profile = await launcher.profile(values.map(({ buffer }) => buffer));
        const failure = await outputs[0]?.verdict;
        if (failure !== undefined) throw failure;
        return profile;
      },
      describe: () => ({ kernels, flops, peakBytes: launcher.peakBytes }),
    };
  }

  /** Weak data becomes `float32` for good. A lone number, which may be a counter, stays weak. */
  put(value: HostValue): DeviceValue {
    const type = value.type.shape.length > 0 ? narrow(value.type) : value.type;
    return this.#context.timeline.watch(() => upload(this, this.#context, { ...value, type }));
  }

  #run(launcher: Launcher, values: readonly StoredValue[], types: readonly TensorType[]) {
    const inputs = values.map((value) => this.#resident(value));
    const outputs = types.map((type) => new GpuValue(this, this.#context, type));
    const own = launcher.launch([...inputs, ...outputs].map(({ buffer }) => buffer));
    const verdict = firstFailure([...inputs.map((input) => input.verdict), own]);
    for (const output of outputs) output.verdict = verdict;
    return outputs;
  }

  #resident(value: StoredValue): GpuValue {
    if (value.kind === "host") {
      const copy = this.#uploads.get(value) ?? upload(this, this.#context, value);
      this.#uploads.set(value, copy);
      return copy;
    }
    if (value instanceof GpuValue && value.backend === this) return value;
    return fail(
      "backend-mismatch",
      `webgpu: a ${showType(value.type)} tensor lives on another device. Bring it to the host ` +
        "first, with await deviceGet(tensor).",
    );
  }
}

/** Names the culprit where it can. The printer catches any double that lies deeper. */
function checkPrecision({ inputs, equations }: Program): void {
  const isDouble = ({ type }: { type: TensorType }) => type.element === "float64";
  const input = inputs.find(isDouble);
  if (input) refuseFloat64(`an argument or captured tensor, ${showType(input.type)},`);
  for (const { operation, outputs } of equations) {
    const output = outputs.find(isDouble);
    if (output) refuseFloat64(`the result of ${operation.primitive}, ${showType(output.type)},`);
  }
}

function firstFailure(verdicts: readonly (Verdict | undefined)[]): Verdict | undefined {
  const distinct = [...new Set(verdicts)].filter((verdict) => verdict !== undefined);
  if (distinct.length <= 1) return distinct[0];
  return Promise.all(distinct).then((failures) => failures.find((failure) => failure));
}
