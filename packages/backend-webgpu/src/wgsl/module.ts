import { libraryFor } from "./library.ts";
import {
  type Binding,
  type Lines,
  MAX_SHARED_WORDS,
  type Purpose,
  type Shader,
  ShaderBuilder,
  type SharedArray,
} from "./shader.ts";

/** One dispatch's code. Binding 0 is its gate, and `bindings` follow. */
export interface Module {
  readonly name: string;
  readonly purposes: readonly Purpose[];
  /** Names buffers by their place in `bindings`, so that equal kernels have equal text. */
  readonly source: string;
  readonly bindings: readonly Binding[];
  readonly grid: readonly [number, number];
}

/** What every device allows along one axis of a dispatch. */
const MAX_GROUPS = 65_535;

/** Whether these shaders are within the limits of one module. */
export function canLink(shaders: readonly Shader[], maxBuffers: number): boolean {
  const lanes = lanesOf(shaders);
  const builder = new ShaderBuilder();
  for (const { bindings } of shaders) for (const binding of bindings) builder.bind(binding);
  // Each array is padded to four words.
  const vectors = sharedBy(shaders).map(({ element, length }) =>
    element === "vec4f" ? length : Math.ceil(length / 4),
  );
  return (
    builder.bindings.length <= maxBuffers &&
    4 * vectors.reduce((total, each) => total + each, 0) <= MAX_SHARED_WORDS &&
    // Every lane must reach a barrier, so a shader that has one can leave none idle.
    shaders.every((shader) => shader.lanes === lanes || shader.shared.length === 0)
  );
}

/** An entry point that gives each shader its own range of workgroups. They run in no order. */
export function link(shaders: readonly Shader[]): Module {
  const builder = new ShaderBuilder();
  const lanes = lanesOf(shaders);
  const functions = shaders.map(({ bindings, body }, at) => {
    const names = bindings.map((binding) => builder.bind(binding));
    const text = render([`fn kernel${at}(group: u32, lane: u32) {`, body, "}"]);
    return text.replace(/\bbuffer(\d+)/g, (_, index) => names[index]);
  });
  let groups = 0;
  const calls = shaders.map((shader, at) => {
    const call = `kernel${at}(group${groups > 0 ? ` - ${groups}u` : ""}, lane);`;
    const guarded = shader.lanes < lanes ? `if (lane < ${shader.lanes}u) { ${call} }` : call;
    groups += shader.groups;
    return `${at > 0 ? "else " : ""}if (group < ${groups}u) { ${guarded} }`;
  });
  const height = Math.ceil(groups / MAX_GROUPS);
  const width = Math.ceil(groups / height);
  const source = render([
    ...declare(builder.bindings, sharedBy(shaders)),
    ...libraryFor(functions.join("\n")),
    ...functions,
    `@compute @workgroup_size(${lanes})`,
    "fn main(@builtin(workgroup_id) cell: vec3u, @builtin(local_invocation_index) lane: u32) {",
    ["if (gate.closed != 0u) { return; }", `let group = cell.y * ${width}u + cell.x;`, ...calls],
    "}",
  ]);
  const purposes = shaders.map(({ purpose }) => purpose);
  const name = purposes.map((purpose) => purpose.name).join("+");
  return { name, purposes, source, bindings: builder.bindings, grid: [width, height] };
}

function lanesOf(shaders: readonly Shader[]): number {
  return Math.max(...shaders.map(({ lanes }) => lanes));
}

/** A workgroup runs only one of the shaders, so the longest array of each name serves them all. */
function sharedBy(shaders: readonly Shader[]): SharedArray[] {
  const longest = new Map<string, SharedArray>();
  for (const array of shaders.flatMap(({ shared }) => shared)) {
    if (array.length > (longest.get(array.name)?.length ?? 0)) longest.set(array.name, array);
  }
  return [...longest.values()];
}

function declare(bindings: readonly Binding[], shared: readonly SharedArray[]): string[] {
  return [
    "struct Gate { closed: u32, zero: u32 }",
    "@group(0) @binding(0) var<uniform> gate: Gate;",
    ...bindings.map(({ element, writable }, index) => {
      const variable = `var<storage, ${writable ? "read_write" : "read"}> buffer${index}`;
      return `@group(0) @binding(${index + 1}) ${variable}: array<${element}>;`;
    }),
    ...shared.map(
      ({ name, element, length }) => `var<workgroup> ${name}: array<${element}, ${length}>;`,
    ),
  ];
}

function render(lines: Lines, indent = ""): string {
  return lines
    .map((line) => (typeof line === "string" ? indent + line : render(line, `${indent}  `)))
    .join("\n");
}
