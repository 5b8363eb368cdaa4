import type { Buffer, Kernel } from "@cotangent/compiler";
import { type Shape, sizeOf } from "@cotangent/core";
import { storedType } from "./types.ts";

export interface Binding {
  readonly buffer: Buffer;
  /** The WGSL type that its elements are seen as. */
  readonly element: string;
  readonly writable: boolean;
}

export interface SharedArray {
  /** Arrays of one name must have one element type. */
  readonly name: string;
  readonly element: string;
  readonly length: number;
}

/** What a shader is for, as `inspect` and `profile` report it. */
export interface Purpose {
  readonly name: string;
  readonly domain: Shape;
  /** Those whose arithmetic it does. */
  readonly kernels: readonly Kernel[];
}

/** Statements for each `lane` of each `group`, which call the nth of `bindings` `buffer<n>`. */
export interface Shader {
  readonly purpose: Purpose;
  readonly bindings: readonly Binding[];
  /** Only a shader that has some may hold barriers. */
  readonly shared: readonly SharedArray[];
  readonly groups: number;
  readonly lanes: number;
  readonly body: Lines;
}

/** WGSL statements or declarations. An inner list is indented. */
export type Lines = readonly (string | Lines)[];

/** What every device allows in one workgroup. */
export const MAX_LANES = 256;
export const MAX_SHARED_WORDS = 4096;

const POINT_LANES = 64;

export function purposeOf(kernel: Kernel, joined?: Kernel): Purpose {
  return {
    name: kernel.kind === "routine" ? kernel.name : kernel.kind,
    domain:
      kernel.kind === "matmul"
        ? [...kernel.batch, kernel.rows, kernel.columns, kernel.depth]
        : kernel.domain,
    kernels: joined ? [kernel, joined] : [kernel],
  };
}

/** Collects the buffers that a shader's statements name. */
export class ShaderBuilder {
  readonly bindings: Binding[] = [];

  read(buffer: Buffer): string {
    return this.bind({ buffer, element: storedType(buffer.dtype), writable: false });
  }

  write(buffer: Buffer): string {
    return this.bind({ buffer, element: storedType(buffer.dtype), writable: true });
  }

  /** The buffer as an array of four floats at a time. */
  quads(buffer: Buffer): string {
    return this.bind({ buffer, element: "vec4f", writable: false });
  }

  /** The bits of the buffer's elements, for atomic operations alone. */
  atomic(buffer: Buffer): string {
    return this.bind({ buffer, element: "atomic<u32>", writable: true });
  }

  bind(binding: Binding): string {
    const { bindings } = this;
    let index = bindings.findIndex(
      ({ buffer, element }) => buffer === binding.buffer && element === binding.element,
    );
    if (index < 0) index = bindings.push(binding) - 1;
    if (binding.writable) bindings[index] = binding;
    return `buffer${index}`;
  }

  perGroup(
    purpose: Purpose,
    groups: number,
    lanes: number,
    body: Lines,
    shared: readonly SharedArray[] = [],
  ): Shader {
    return { purpose, bindings: this.bindings, shared, groups, lanes, body };
  }

  /** Runs `body` once for each `point` of the purpose's domain. */
  perPoint(purpose: Purpose, body: Lines): Shader {
    const count = sizeOf(purpose.domain);
    return this.perGroup(purpose, Math.ceil(count / POINT_LANES), POINT_LANES, [
      `let point = group * ${POINT_LANES}u + lane;`,
      `if (point >= ${count}u) { return; }`,
      ...body,
    ]);
  }
}

/** The least power of two that is at least `count`. */
export function powerOfTwoAbove(count: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2(count)));
}
