import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import {
  type Backend,
  call,
  type DeviceValue,
  dtypeOf,
  type HostValue,
  hostValue,
  interpreter,
  type TensorType,
  unwrap,
  wrap,
} from "@cotangent/core";
import type { Tensor } from "cotangent";
import { toStableHLO } from "cotangent/export";
import { pythonWith } from "../python.ts";

export const DEVICES = 4;

export interface Answer {
  readonly results: readonly string[];
  /** For each input, the shape of each device's part. */
  readonly shards: readonly (readonly number[])[][];
  readonly reducesAcrossDevices: boolean;
  readonly error?: string;
}

/** XLA in a Python process of its own, with the exporter in front of it as a backend. */
export class Xla {
  readonly #server = spawn(
    pythonWith(["jax"]),
    ["-B", fileURLToPath(new URL("serve.py", import.meta.url))],
    {
      env: { ...process.env, JAX_PLATFORMS: "cpu", JAX_NUM_CPU_DEVICES: String(DEVICES) },
      stdio: ["pipe", "pipe", "inherit"],
    },
  );
  readonly #lines = createInterface(this.#server.stdout)[Symbol.asyncIterator]();

  backend(): Backend {
    const backend: Backend = {
      name: "xla",
      compile: (program) => ({
        describe: interpreter.compile(program).describe,
        run: (inputs) => {
          const replay = (...leaves: Tensor[]) => call(program, leaves.map(unwrap)).map(wrap);
          const answer = this.ask(toStableHLO(replay, inputs.map(wrap)), inputs as HostValue[]);
          return program.outputs.map(
            ({ type }, at): DeviceValue => ({
              kind: "device",
              type,
              backend,
              read: async () => decode(await answer, at, type),
              dispose: () => {},
            }),
          );
        },
      }),
    };
    return backend;
  }

  close(): void {
    this.#server.stdin.end();
  }

  async ask(text: string, values: readonly HostValue[]): Promise<Answer> {
    const inputs = values.map(({ type, data }) => ({
      dtype: dtypeOf(type.element),
      shape: type.shape,
      bytes: Buffer.from(data.buffer, data.byteOffset, data.byteLength).toString("base64"),
    }));
    this.#server.stdin.write(`${JSON.stringify({ text, inputs })}\n`);
    const { done, value } = await this.#lines.next();
    return done
      ? { results: [], shards: [], reducesAcrossDevices: false, error: "Its process has ended." }
      : (JSON.parse(value) as Answer);
  }
}

export function decode({ results, error }: Answer, position: number, type: TensorType): HostValue {
  if (error !== undefined) throw new Error(`XLA failed. ${error}`);
  const value = hostValue(type);
  const { buffer, byteOffset, byteLength } = value.data;
  new Uint8Array(buffer, byteOffset, byteLength).set(Buffer.from(results[position], "base64"));
  return value;
}
