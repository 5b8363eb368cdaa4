import { type Buffer, buffer, type Scalar, type Step, scalar } from "@cotangent/compiler";
import { type DType, hostValue, stridesOf } from "@cotangent/core";
import { GpuBackend } from "../../packages/backend-webgpu/src/backend.ts";
import { meter, testDevice } from "../support/webgpu.ts";

export function host(element: DType, values: ArrayLike<number>) {
  const value = hostValue({ element, shape: [values.length] });
  value.data.set(values);
  return value;
}

export const at = (target: Buffer, strides: number[] = [], offset = 0) => ({
  buffer: target,
  strides,
  offset,
});
export const load = (...access: Parameters<typeof at>) => scalar.load(at(...access));
export const int = (value: number) => scalar.constant(value, "int32");

/** A kernel that writes each buffer in row-major order. */
export const map = (domain: number[], ...stores: [Buffer, Scalar][]): Step => ({
  kind: "map",
  domain,
  stores: stores.map(([target, value]) => ({ access: at(target, stridesOf(domain)), value })),
});

/** Small whole numbers, whose sums and products are exact in any order. */
export const wholeNumbers = (length: number, seed = 1) =>
  Float32Array.from({ length }, (_, index) => (Math.imul(index + seed, 0x9e3779b1) >>> 29) - 3);

/** What a real GPU is given, so that its kernels are the ones tested even on a software adapter. */
const HARDWARE = { maxBuffers: 8, sharedWords: 4096 };

/** A backend on a device with the default limits, which runs plans written by hand. */
export async function planRunner() {
  const device = await testDevice();
  if (device === undefined) return undefined;
  const counts = meter(device);
  const backend = new GpuBackend(device, HARDWARE);
  const compile = (inputs: Buffer[], outputs: Buffer[], steps: Step[]) => {
    const types = outputs.map(({ dtype, size }) => ({ element: dtype, shape: [size] }));
    return backend.load({ inputs, outputs, steps }, types, 0);
  };
  const start = (inputs: [Buffer, ArrayLike<number>][], outputs: Buffer[], steps: Step[]) =>
    compile(
      inputs.map(([input]) => input),
      outputs,
      steps,
    ).run(inputs.map(([{ dtype }, values]) => host(dtype, values)));
  const run = (...plan: Parameters<typeof start>) => Promise.all(start(...plan).map(read));
  /** The value of each formula at each point of the columns. */
  const evaluate = (dtype: DType, columns: number[][], formulas: (...x: Scalar[]) => Scalar[]) => {
    const { length } = columns[0];
    const inputs = columns.map(() => buffer(dtype, length));
    const values = formulas(...inputs.map((input) => load(input, [1])));
    const outputs = values.map((value) => buffer(value.dtype, length));
    const steps = values.map((value, index) => map([length], [outputs[index], value]));
    return run(
      inputs.map((input, index) => [input, columns[index]]),
      outputs,
      steps,
    );
  };
  return { device, backend, counts, compile, start, run, evaluate };
}

export async function read(value): Promise<number[]> {
  return Array.from((await value.read()).data);
}
