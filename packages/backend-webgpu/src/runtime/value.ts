import {
  ARRAY_TYPES,
  type Backend,
  type CotangentError,
  type DeviceValue,
  dtypeOf,
  fail,
  type HostValue,
  showType,
  sizeOf,
  type TensorType,
} from "@cotangent/core";
import { refuseFloat64 } from "../wgsl/types.ts";
import type { Context } from "./context.ts";

/** Whether an assertion failed on the way to a value. It never rejects. */
export type Verdict = Promise<CotangentError | undefined>;

const unreachable = new FinalizationRegistry<{ context: Context; buffer: GPUBuffer }>(
  ({ context, buffer }) => context.timeline.enqueue(() => context.results.giveBack([buffer])),
);

// The garbage collector cannot feel device memory: left alone, it would let gigabytes pile up
// behind a few small objects. So values carry ballast, untouched array buffers of about their size,
// which it does count. Small values weigh more than their bytes, and club together for one.
const LEAST_WEIGHT = 2 ** 16;
const LEAST_BALLAST = 2 ** 20;
const MOST_BALLAST = 2 ** 27;
let unfeltBytes = 0;

function ballastFor(bytes: number): ArrayBuffer | undefined {
  unfeltBytes += Math.max(bytes, LEAST_WEIGHT);
  if (unfeltBytes < LEAST_BALLAST) return undefined;
  const size = Math.min(unfeltBytes, MOST_BALLAST);
  unfeltBytes = 0;
  return new ArrayBuffer(size);
}

export function narrow(type: TensorType): TensorType {
  return type.element === "weak" ? { shape: type.shape, element: "float32" } : type;
}

/** A tensor's elements in a device buffer, which it owns. Call the constructor under `watch`. */
export class GpuValue implements DeviceValue {
  readonly kind = "device";
  /** A weak value stays weak, so that it can be an index or a loop bound, as on the CPU. */
  readonly type: TensorType;
  readonly storedType: TensorType;
  readonly backend: Backend;
  readonly ballast: ArrayBuffer | undefined;
  verdict: Verdict | undefined;
  readonly #context: Context;
  #buffer: GPUBuffer | undefined;

  constructor(backend: Backend, context: Context, type: TensorType) {
    if (type.element === "float64") refuseFloat64(`a ${showType(type)} tensor`);
    this.type = type;
    this.storedType = narrow(type);
    this.backend = backend;
    this.#context = context;
    const capacity = context.results.capacityFor(4 * sizeOf(type.shape));
    this.ballast = ballastFor(capacity);
    this.#buffer = context.results.take(capacity);
    unreachable.register(this, { context, buffer: this.#buffer }, this);
  }

  get buffer(): GPUBuffer {
    return (
      this.#buffer ??
      fail(
        "disposed",
        `webgpu: this ${showType(this.storedType)} tensor has been disposed. Dispose of a tensor only ` +
          "after its last use, or leave it to the garbage collector.",
      )
    );
  }

  async read(): Promise<HostValue> {
    const { storedType: type, buffer, verdict } = this;
    const { device, timeline } = this.#context;
    const length = sizeOf(type.shape);
    const bytes = await new Promise<ArrayBuffer>((resolve) =>
      timeline.enqueue(() =>
        resolve(timeline.submitAndRead(device.createCommandEncoder(), buffer, 4 * length)),
      ),
    );
    const failure = await verdict;
    if (failure !== undefined) throw failure;
    const data =
      type.element === "bool"
        ? new Uint8Array(new Uint32Array(bytes))
        : new ARRAY_TYPES[dtypeOf(type.element)](bytes, 0, length);
    return { kind: "host", type, data };
  }

  dispose(): void {
    const buffer = this.#buffer;
    if (buffer === undefined) return;
    this.#buffer = undefined;
    unreachable.unregister(this);
    this.#context.timeline.enqueue(() => buffer.destroy());
  }
}

/** Copies a host value to the device. Call it under `watch`. */
export function upload(backend: Backend, context: Context, { type, data }: HostValue): GpuValue {
  const value = new GpuValue(backend, context, type);
  const Words = type.element === "bool" ? Uint32Array : Float32Array;
  const words = data.BYTES_PER_ELEMENT === 4 ? data : new Words(data);
  const { buffer, byteOffset, byteLength } = words;
  if (byteLength > 0) {
    context.device.queue.writeBuffer(value.buffer, 0, buffer, byteOffset, byteLength);
  }
  return value;
}
