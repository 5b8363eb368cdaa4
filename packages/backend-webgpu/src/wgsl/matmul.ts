import {
  type Access,
  type Buffer,
  buffer,
  type Epilogue,
  type MatmulKernel,
  type ReduceKernel,
  scalar,
} from "@cotangent/compiler";
import { range, sizeOf, stridesOf } from "@cotangent/core";
import type { Machine } from "../machine.ts";
import { printAffine, printCoordinates } from "./expression.ts";
import { printResults } from "./map.ts";
import { printReduce } from "./reduce.ts";
import {
  type Lines,
  MAX_LANES,
  powerOfTwoAbove,
  purposeOf,
  type Shader,
  ShaderBuilder,
} from "./shader.ts";

// Each thread keeps a 4×4 block of the product in registers. A workgroup copies a slab of each
// operand to shared memory, where a 4×4 block is four vectors that run the way the operand's own
// memory does. A transposed operand then costs only a renaming of registers.

/** The depth of a slab, where there is the shared memory for it. */
const DEEPEST_SLAB = 16;
/** The most threads along one side of a workgroup, which bounds its shared memory. */
const MAX_SIDE = 32;
/** The depth is split until there are about this many workgroups, but not into thinner pieces. */
const BUSY_GROUPS = 256;
const LEAST_PIECE = 256;

/** An operand, whose outer axis is the product's rows or its columns. */
interface Side {
  readonly name: "left" | "right";
  readonly access: Access;
  readonly extent: number;
  readonly outerStride: number;
  readonly depthStride: number;
  /** Threads of a workgroup along the outer axis. */
  readonly threads: number;
  /** The depth of a slab, in blocks of four. */
  readonly blocks: number;
}

interface Tiling {
  readonly left: Side;
  readonly right: Side;
  readonly parts: number;
  /** The depth that each part covers. */
  readonly piece: number;
}

export function printMatmul(machine: Machine, kernel: MatmulKernel, epilogue?: Epilogue): Shader[] {
  const { rows, columns, depth, product } = kernel;
  const isThin = Math.min(rows, columns) < 4 || rows * columns < 128 || depth < 8;
  if (isThin) return printReduce(machine, asReduction(kernel), epilogue);
  const tiling = tile(machine, kernel);
  const { size } = product;
  if (tiling.parts === 1) return [printTiled(kernel, tiling, product, epilogue)];
  const pieces = buffer(product.dtype, tiling.parts * size);
  const value = scalar.load({ buffer: pieces, offset: 0, strides: [1, size] });
  const sum: ReduceKernel = {
    kind: "reduce",
    domain: [size, tiling.parts],
    keptRank: 1,
    stores: [{ access: { buffer: product, offset: 0, strides: [1, 0] }, combiner: "add", value }],
  };
  return [printTiled(kernel, tiling, pieces), ...printReduce(machine, sum, epilogue)];
}

/** A tile would be mostly padding, and there is little for its threads to share. */
function asReduction(kernel: MatmulKernel): ReduceKernel {
  const { batch, rows, columns, depth, left, right, product } = kernel;
  const kept = [...batch, rows, columns];
  const [depthStride, columnStride] = right.strides.slice(-2);
  const value = scalar.mul(
    scalar.load({ ...left, strides: left.strides.toSpliced(-1, 0, 0) }),
    scalar.load({
      ...right,
      strides: right.strides.toSpliced(-2, 2, 0, columnStride, depthStride),
    }),
  );
  const access = { buffer: product, offset: 0, strides: [...stridesOf(kept), 0] };
  const stores = [{ access, combiner: "add", value } as const];
  return { kind: "reduce", domain: [...kept, depth], keptRank: kept.length, stores };
}

function tile(
  machine: Machine,
  { batch, rows, columns, depth, ...operands }: MatmulKernel,
): Tiling {
  const threadsFor = (extent: number, most: number) =>
    Math.min(powerOfTwoAbove(extent / 4), most, MAX_SIDE);
  const wide = threadsFor(columns, MAX_LANES / threadsFor(rows, Math.sqrt(MAX_LANES)));
  const tall = threadsFor(rows, MAX_LANES / wide);
  const fitting = Math.floor(machine.sharedWords / (16 * (tall + wide)));
  const blocks = fitting >= DEEPEST_SLAB / 4 ? DEEPEST_SLAB / 4 : 1;
  const side = (name: Side["name"], extent: number, threads: number): Side => {
    const access = operands[name];
    const strides = access.strides.slice(-2);
    const [outerStride, depthStride] = name === "left" ? strides : strides.toReversed();
    return { name, access, extent, threads, blocks, outerStride, depthStride };
  };
  const left = side("left", rows, tall);
  const right = side("right", columns, wide);
  const groups = sizeOf(batch) * tilesOf(left) * tilesOf(right);
  const wanted = Math.max(1, Math.floor(Math.min(BUSY_GROUPS / groups, depth / LEAST_PIECE)));
  const piece = Math.ceil(depth / wanted / DEEPEST_SLAB) * DEEPEST_SLAB;
  return { left, right, piece, parts: Math.ceil(depth / piece) };
}

function tilesOf({ extent, threads }: Side): number {
  return Math.ceil(extent / (4 * threads));
}

/** Fills `target`, as [parts, ...batch, rows, columns]. */
function printTiled(
  kernel: MatmulKernel,
  { left, right, parts, piece }: Tiling,
  target: Buffer,
  epilogue?: Epilogue,
): Shader {
  const { batch, rows, columns, depth } = kernel;
  const builder = new ShaderBuilder();
  const lanes = left.threads * right.threads;
  const tiles = tilesOf(left) * tilesOf(right);
  const result = { access: { buffer: target, offset: 0, strides: [1] }, name: "value" };
  const body = [
    `let matrix = group / ${tiles}u;`,
    `let leftStart = i32(group % ${tiles}u / ${tilesOf(right)}u) * ${4 * left.threads};`,
    `let rightStart = i32(group % ${tilesOf(right)}u) * ${4 * right.threads};`,
    `let leftThread = i32(lane / ${right.threads}u);`,
    `let rightThread = i32(lane % ${right.threads}u);`,
    `let begin = i32(matrix / ${sizeOf(batch)}u) * ${piece};`,
    `let end = min(begin + ${piece}, ${depth});`,
    "var sums = mat4x4f();",
    `for (var slab = begin; slab < end; slab += ${4 * left.blocks}) {`,
    [
      ...printCoordinates(batch, `(matrix % ${sizeOf(batch)}u)`),
      ...printCopy(builder, left, depth, lanes),
      ...printCopy(builder, right, depth, lanes),
      "workgroupBarrier();",
      `for (var block = 0; block < ${left.blocks}; block++) {`,
      [`sums += ${printBlock(right)}`, [`* ${printBlock(left)};`]],
      "}",
      "workgroupBarrier();",
    ],
    "}",
    // Indexing a copy leaves the sums in registers, and a loop prints the epilogue only once.
    "var finished = sums;",
    "for (var entry = 0; entry < 16; entry++) {",
    [
      "let row = leftStart + 4 * leftThread + entry / 4;",
      "let column = rightStart + 4 * rightThread + entry % 4;",
      `if (row >= ${rows} || column >= ${columns}) { continue; }`,
      `let point = matrix * ${rows * columns}u + u32(row * ${columns} + column);`,
      "let value = finished[entry / 4][entry % 4];",
      ...printResults(builder, [target.size], [result], epilogue),
    ],
    "}",
  ];
  const shared = [left, right].map(({ name, threads, blocks }) => ({
    name: `${name}Slab`,
    element: "vec4f",
    length: 4 * blocks * threads,
  }));
  const purpose = purposeOf(kernel, epilogue?.map);
  return builder.perGroup(purpose, parts * sizeOf(batch) * tiles, lanes, body, shared);
}

function runsAlongDepth({ depthStride, outerStride }: Side): boolean {
  return Math.abs(depthStride) <= Math.abs(outerStride);
}

/** A slab is laid out as [vector of the block, block along the depth, thread]. */
function slabEntry(
  { name, threads, blocks }: Side,
  vector: string,
  block: string,
  thread: string,
): string {
  return `${name}Slab[(${vector} * ${blocks} + ${block}) * ${threads} + ${thread}]`;
}

/** A thread's block, with the left's columns along the depth and the right's across it. */
function printBlock(side: Side): string {
  const vectors = range(4).map((at) => slabEntry(side, String(at), "block", `${side.name}Thread`));
  const block = `mat4x4f(${vectors.join(", ")})`;
  return runsAlongDepth(side) === (side.name === "left") ? block : `transpose(${block})`;
}

/** One axis of an operand, and the variable that holds a place on it. */
interface Axis {
  readonly place: string;
  readonly extent: number;
  readonly stride: number;
}

/** Neighbouring threads copy neighbouring vectors. Whatever lies outside the operand is zero. */
function printCopy(builder: ShaderBuilder, side: Side, depth: number, lanes: number): Lines {
  const outer = { place: "outer", extent: side.extent, stride: side.outerStride };
  const inner = { place: "inner", extent: depth, stride: side.depthStride };
  const isDeep = runsAlongDepth(side);
  const quads = isDeep ? side.blocks : side.threads;
  const entry = isDeep
    ? slabEntry(side, "line % 4", "quad", "line / 4")
    : slabEntry(side, "line % 4", "line / 4", "quad");
  const [fast, slow] = isDeep ? [inner, outer] : [outer, inner];
  return [
    `for (var item = i32(lane); item < ${4 * side.blocks * side.threads}; item += ${lanes}) {`,
    [
      `let line = item / ${quads};`,
      `let quad = item % ${quads};`,
      `let outer = ${side.name}Start + ${isDeep ? "line" : "4 * quad"};`,
      `let inner = slab + ${isDeep ? "4 * quad" : "line"};`,
      "var four = vec4f();",
      `if (outer < ${side.extent} && inner < ${depth}) {`,
      printLoad(builder, side.access, fast, slow),
      "}",
      `${entry} = four;`,
    ],
    "}",
  ];
}

function printLoad(builder: ShaderBuilder, access: Access, fast: Axis, slow: Axis): Lines {
  const batchStrides = access.strides.slice(0, -2);
  const start = printAffine({ offset: access.offset, strides: batchStrides });
  const steps = [slow, fast].map(({ place, stride }) => `${place} * ${stride}`);
  const first = `let first = ${[start, ...steps].join(" + ")};`;
  const multiples = [access.offset, fast.extent, slow.stride, ...batchStrides];
  if (fast.stride === 1 && multiples.every((each) => each % 4 === 0)) {
    return [first, `four = ${builder.quads(access.buffer)}[first / 4];`];
  }
  const loads = range(4).map((at) => {
    const load = `four[${at}] = ${builder.read(access.buffer)}[first + ${at * fast.stride}];`;
    return `if (${fast.place} + ${at} < ${fast.extent}) { ${load} }`;
  });
  return [first, ...loads];
}
