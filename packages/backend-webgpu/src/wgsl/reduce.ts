import {
  type Buffer,
  buffer,
  buffersOf,
  type Epilogue,
  nodesOf,
  type ReduceKernel,
  scalar,
  scalarsOf,
} from "@cotangent/compiler";
import { identityOf, sizeOf, stridesOf } from "@cotangent/core";
import type { Machine } from "../machine.ts";
import { printCoordinates, printScalars } from "./expression.ts";
import { printResults } from "./map.ts";
import { OPCODES } from "./opcodes.ts";
import {
  type Lines,
  MAX_LANES,
  type Purpose,
  powerOfTwoAbove,
  purposeOf,
  type Shader,
  ShaderBuilder,
} from "./shader.ts";
import { printConstant, toBits, typeName } from "./types.ts";

/** A reduction up to this long gets one thread for each output. */
const SHORT = 32;
/** A thread's share of a longer one. The upper bound also limits how rounding errors pile up. */
const LEAST_SHARE = 8;
const MOST_SHARE = 128;
/** Neighbouring threads that read neighbouring elements fill a memory transaction at this many. */
const COALESCED = 32;
const DEFAULT_BINDINGS = 8;

const COMBINERS = { add: "add", multiply: "mul", maximum: "max", minimum: "min" } as const;

/** A workgroup serves `across` outputs with `along` threads each, over one of `parts` pieces. */
interface Division {
  readonly outputs: number;
  readonly length: number;
  readonly across: number;
  readonly along: number;
  readonly parts: number;
  /** Whether memory runs along the reduced axes, as opposed to the kept ones. */
  readonly isRowwise: boolean;
}

/** One shader, or for a long reduction a chain in which each combines the last one's pieces. */
export function printReduce(machine: Machine, kernel: ReduceKernel, epilogue?: Epilogue): Shader[] {
  const division = divide(machine, kernel);
  const { outputs, parts } = division;
  const { stores } = kernel;
  if (parts === 1) {
    const results = stores.map(({ access }, at) => ({ access, name: `total${at}` }));
    const kept = kernel.domain.slice(0, kernel.keptRank);
    const finish = (builder: ShaderBuilder) => printResults(builder, kept, results, epilogue);
    return [printStage(purposeOf(kernel, epilogue?.map), kernel, division, finish)];
  }
  // One buffer of bits holds every store's pieces, so that no stage needs more bindings.
  const pieces = buffer("uint32", stores.length * outputs * parts);
  const first = printStage(purposeOf(kernel), kernel, division, (builder) =>
    stores.map(({ value }, at) => {
      const position = `(${at * outputs}u + point) * ${parts}u + part`;
      return `${builder.write(pieces)}[${position}] = ${toBits(`total${at}`, value.dtype)};`;
    }),
  );
  return [first, ...printReduce(machine, combinePieces(kernel, pieces, division), epilogue)];
}

function divide({ sharedWords }: Machine, kernel: ReduceKernel): Division {
  const outputs = sizeOf(kernel.domain.slice(0, kernel.keptRank));
  const length = sizeOf(kernel.domain.slice(kernel.keptRank));
  const isRowwise = runsAlongReducedAxes(kernel);
  const sharedLanes = sharedWords / powerOfTwoAbove(kernel.stores.length);
  const lanes = Math.max(1, Math.min(MAX_LANES, sharedLanes));
  const leastAcross = isRowwise ? 1 : Math.min(COALESCED, lanes, powerOfTwoAbove(outputs));
  const wanted = length <= SHORT ? 1 : powerOfTwoAbove(length / LEAST_SHARE);
  const along = Math.min(lanes / leastAcross, wanted);
  const across = Math.min(lanes / along, powerOfTwoAbove(outputs));
  // The pieces take the binding of an operand, and a kernel that only writes may have none spare.
  const { reads, writes } = buffersOf(kernel);
  const canSplit = reads.length > 0 || writes.length < DEFAULT_BINDINGS;
  const parts = canSplit ? Math.ceil(length / (along * MOST_SHARE)) : 1;
  return { outputs, length, across, along, parts, isRowwise };
}

function runsAlongReducedAxes(kernel: ReduceKernel): boolean {
  let votes = 0;
  for (const node of nodesOf(scalarsOf(kernel))) {
    if (node.kind !== "load") continue;
    const axis = node.access.strides.findLastIndex((stride) => Math.abs(stride) === 1);
    if (axis >= 0) votes += axis >= kernel.keptRank ? 1 : -1;
  }
  return votes > 0;
}

function combinePieces(kernel: ReduceKernel, pieces: Buffer, division: Division): ReduceKernel {
  const { keptRank } = kernel;
  const domain = [...kernel.domain.slice(0, keptRank), division.parts];
  const stores = kernel.stores.map(({ access, combiner, value: { dtype } }, at) => {
    const offset = at * division.outputs * division.parts;
    const bits = scalar.load({ buffer: pieces, offset, strides: stridesOf(domain) });
    return {
      access: { ...access, strides: [...access.strides.slice(0, keptRank), 0] },
      combiner,
      value: dtype === "bool" ? scalar.ne(bits, 0) : scalar.bitcast(bits, dtype),
    };
  });
  return { kind: "reduce", domain, keptRank, stores };
}

function printStage(
  purpose: Purpose,
  kernel: ReduceKernel,
  division: Division,
  finish: (builder: ShaderBuilder) => Lines,
): Shader {
  const { outputs, across, along, parts, isRowwise } = division;
  const builder = new ShaderBuilder();
  const [output, thread] = isRowwise
    ? [`lane / ${along}u`, `lane % ${along}u`]
    : [`lane % ${across}u`, `lane / ${across}u`];
  const body = [
    `let part = group % ${parts}u;`,
    `let point = group / ${parts}u * ${across}u + ${output};`,
    `let strand = ${thread};`,
    ...kernel.stores.map(
      ({ combiner, value: { dtype } }, at) =>
        `var total${at} = ${printConstant(identityOf(combiner, dtype), dtype)};`,
    ),
    `if (point < ${outputs}u) {`,
    printShare(builder, kernel, division),
    "}",
    ...(along === 1 ? [] : printTree(kernel, division)),
    `if (strand == 0u && point < ${outputs}u) {`,
    finish(builder),
    "}",
  ];
  const lanes = across * along;
  const shared = (along === 1 ? [] : kernel.stores).map(({ value }, at) => ({
    name: totalsOf(kernel, at),
    element: typeName(value.dtype),
    length: lanes,
  }));
  return builder.perGroup(purpose, Math.ceil(outputs / across) * parts, lanes, body, shared);
}

/** One thread's loop over every `along`th element of its workgroup's piece. */
function printShare(builder: ShaderBuilder, kernel: ReduceKernel, division: Division): Lines {
  const { domain, keptRank } = kernel;
  const { length, along, parts } = division;
  const piece = Math.ceil(length / parts / along) * along;
  const { lines, names } = printScalars(builder, scalarsOf(kernel));
  return [
    ...printCoordinates(domain.slice(0, keptRank), "point"),
    `let end = min((part + 1u) * ${piece}u, ${length}u);`,
    `for (var term = part * ${piece}u + strand; term < end; term += ${along}u) {`,
    [...printCoordinates(domain.slice(keptRank), "term", keptRank), ...lines],
    accumulate(kernel, names),
    "}",
  ];
}

/** Halves the threads of each output until the first holds the totals. */
function printTree(kernel: ReduceKernel, { across, along, isRowwise }: Division): Lines {
  const publish = kernel.stores.map((_, at) => `${totalsOf(kernel, at)}[lane] = total${at};`);
  const partner = isRowwise ? "lane + half" : `lane + half * ${across}u`;
  const partners = kernel.stores.map((_, at) => `${totalsOf(kernel, at)}[${partner}]`);
  return [
    ...publish,
    `for (var half = ${along / 2}u; half > 0u; half /= 2u) {`,
    ["workgroupBarrier();", "if (strand < half) {", accumulate(kernel, partners), publish, "}"],
    "}",
  ];
}

function totalsOf({ stores }: ReduceKernel, at: number): string {
  return `${stores[at].value.dtype}Totals${at}`;
}

function accumulate({ stores }: ReduceKernel, terms: readonly string[]): Lines {
  return stores.map(({ combiner, value: { dtype } }, at) => {
    const spelling = OPCODES[COMBINERS[combiner]];
    return `total${at} = ${spelling([`total${at}`, terms[at]], dtype, dtype)};`;
  });
}
