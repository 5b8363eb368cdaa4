import type { Buffer } from "@cotangent/compiler";
import { libraryFor } from "./library.ts";
import { storedType } from "./types.ts";

export interface Binding {
  readonly buffer: Buffer;
  readonly writable: boolean;
}

/** One dispatch's code. Binding 0 is its gate, and `bindings` follow. */
export interface Shader {
  readonly name: string;
  /** Names buffers by their place in `bindings`, so that equal kernels have equal text. */
  readonly source: string;
  readonly bindings: readonly Binding[];
  readonly grid: readonly [number, number];
}

/** WGSL statements or declarations. An inner list is indented. */
export type Lines = readonly (string | Lines)[];

/** What every device allows in one workgroup, and along one axis of a dispatch. */
export const MAX_LANES = 256;
export const MAX_SHARED_WORDS = 4096;
const MAX_GROUPS = 65_535;

const POINT_LANES = 64;

interface View {
  readonly buffer: Buffer;
  readonly element: string;
  writable: boolean;
}

/** Collects the buffers that a shader's statements name, then wraps them in an entry point. */
export class ShaderBuilder {
  readonly #views: View[] = [];

  read(buffer: Buffer): string {
    return this.#bind(buffer, storedType(buffer.dtype), false);
  }

  write(buffer: Buffer): string {
    return this.#bind(buffer, storedType(buffer.dtype), true);
  }

  /** The buffer as an array of four floats at a time. */
  quads(buffer: Buffer): string {
    return this.#bind(buffer, "vec4f", false);
  }

  /** The bits of the buffer's elements, for atomic operations alone. */
  atomic(buffer: Buffer): string {
    return this.#bind(buffer, "atomic<u32>", true);
  }

  #bind(buffer: Buffer, element: string, writable: boolean): string {
    let index = this.#views.findIndex((view) => view.buffer === buffer && view.element === element);
    if (index < 0) index = this.#views.push({ buffer, element, writable }) - 1;
    this.#views[index].writable ||= writable;
    return `buffer${index}`;
  }

  /** Runs `body` in each `lane` of each `group`. It may hold barriers. */
  perGroup(name: string, groups: number, lanes: number, body: Lines, shared: Lines = []): Shader {
    const height = Math.ceil(groups / MAX_GROUPS);
    const width = Math.ceil(groups / height);
    const main = render([
      ...shared,
      `@compute @workgroup_size(${lanes})`,
      "fn main(@builtin(workgroup_id) cell: vec3u, @builtin(local_invocation_index) lane: u32) {",
      [
        `let group = cell.y * ${width}u + cell.x;`,
        `if (gate.closed != 0u || group >= ${groups}u) { return; }`,
        ...body,
      ],
      "}",
    ]);
    const source = [...this.#declarations(), ...libraryFor(main), main].join("\n");
    return { name, source, bindings: this.#views, grid: [width, height] };
  }

  /** Runs `body` once for each `point` below `count`. */
  perPoint(name: string, count: number, body: Lines): Shader {
    return this.perGroup(name, Math.ceil(count / POINT_LANES), POINT_LANES, [
      `let point = group * ${POINT_LANES}u + lane;`,
      `if (point >= ${count}u) { return; }`,
      ...body,
    ]);
  }

  #declarations(): string[] {
    return [
      "struct Gate { closed: u32, zero: u32 }",
      "@group(0) @binding(0) var<uniform> gate: Gate;",
      ...this.#views.map(({ element, writable }, index) => {
        const variable = `var<storage, ${writable ? "read_write" : "read"}> buffer${index}`;
        return `@group(0) @binding(${index + 1}) ${variable}: array<${element}>;`;
      }),
    ];
  }
}

function render(lines: Lines, indent = ""): string {
  return lines
    .map((line) => (typeof line === "string" ? indent + line : render(line, `${indent}  `)))
    .join("\n");
}

/** The least power of two that is at least `count`. */
export function powerOfTwoAbove(count: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2(count)));
}
