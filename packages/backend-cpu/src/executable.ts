import { type Buffer, type Plan, planProgram } from "@cotangent/compiler";
import {
  ARRAY_TYPES,
  allocateCopy,
  countFlops,
  type Description,
  type DType,
  dtypeOf,
  type Executable,
  type HostValue,
  type KernelProfile,
  type Program,
  type StoredValue,
  type TensorType,
  type TypedArray,
  typesOf,
} from "@cotangent/core";
import type { Compiled, Engine } from "./engine.ts";
import { Stopwatch } from "./profile.ts";
import { claimArena, fillResident, isResident } from "./residents.ts";

/** The arena as one program sees it. */
interface Ports {
  readonly arena: ArrayBufferLike;
  readonly inputs: readonly TypedArray[];
  readonly outputs: readonly TypedArray[];
}

/**
 * Registers are few, and a kernel that streams more buffers than this thrashes the cache. A matrix
 * that fits in L2 gains nothing from being halved.
 */
export const CPU_TARGET = { weak: "float64", maxBuffers: 32, largestSerialMatrix: 224 } as const;

/** Copies the arguments into the arena and the results out, so no tensor ever owns a part of it. */
export class CpuExecutable implements Executable {
  readonly #plan: Pick<Plan, "inputs" | "outputs">;
  readonly #compiled: Compiled;
  readonly #types: readonly TensorType[];
  readonly #dtypes: readonly DType[];
  readonly #residents: readonly boolean[];
  readonly #flops: number;
  #ports: Ports | undefined;

  constructor(program: Program, engine: Engine, threads: number) {
    const plan = planProgram(program, CPU_TARGET);
    this.#plan = { inputs: plan.inputs, outputs: plan.outputs };
    this.#compiled = engine(plan, threads);
    this.#types = typesOf(program.outputs);
    this.#dtypes = this.#types.map(({ element }) => dtypeOf(element));
    this.#residents = plan.inputs.map(isResident);
    this.#flops = countFlops(program);
  }

  run(values: readonly StoredValue[]): HostValue[] {
    const prepared = this.#compiled.prepare();
    const { outputs } = this.#copyIn(prepared.arena, values);
    if (!prepared.run()) return this.run(values);
    return outputs.map((output, at) => ({
      kind: "host",
      type: this.#types[at],
      data: allocateCopy(this.#dtypes[at], output),
    }));
  }

  describe(): Description {
    return {
      kernels: this.#compiled.kernels(),
      flops: this.#flops,
      peakBytes: this.#compiled.layout.bytes,
    };
  }

  async profile(values: readonly StoredValue[]): Promise<KernelProfile[]> {
    const stopwatch = new Stopwatch();
    const { arena, run, kernels } = this.#compiled.instrument(stopwatch.lap);
    return stopwatch.measure(kernels, (begin) => {
      this.#copyIn(arena, values);
      begin();
      run();
    });
  }

  #copyIn(arena: ArrayBufferLike, values: readonly StoredValue[]): Ports {
    const ports = this.#portsIn(arena);
    const { inputs } = ports;
    claimArena(ports, this.#compiled.layout.bytes);
    for (let at = 0; at < inputs.length; at++) {
      const { data } = values[at] as HostValue;
      if (this.#residents[at]) fillResident(ports, inputs[at], data);
      else inputs[at].set(data);
    }
    return ports;
  }

  #portsIn(arena: ArrayBufferLike): Ports {
    if (this.#ports?.arena === arena) return this.#ports;
    const { offsets } = this.#compiled.layout;
    const viewOf = (buffer: Buffer) =>
      new ARRAY_TYPES[buffer.dtype === "bool" ? "int32" : buffer.dtype](
        arena,
        offsets.get(buffer) as number,
        buffer.size,
      );
    this.#ports = {
      arena,
      inputs: this.#plan.inputs.map(viewOf),
      outputs: this.#plan.outputs.map(viewOf),
    };
    return this.#ports;
  }
}
