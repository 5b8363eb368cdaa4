import { buffer, type ScatterKernel } from "@cotangent/compiler";
import { type DType, sizeOf } from "@cotangent/core";
import { printCoordinates, printScalars } from "./expression.ts";
import { type Lines, purposeOf, type Shader, ShaderBuilder } from "./shader.ts";
import { storedType, toBits, toStored } from "./types.ts";

export function printScatter(kernel: ScatterKernel): Shader[] {
  const { target, mode, domain } = kernel;
  if (mode === "set" && sizeOf(domain) > 1) return printContestedSet(kernel);
  const shader = overPoints(kernel, (builder, wanted, position, value) => [
    `if (!${wanted}) { return; }`,
    ...(mode === "set"
      ? [`${builder.write(target)}[${position}] = ${toStored(value, target.dtype)};`]
      : printAtomicAdd(`&${builder.atomic(target)}[${position}]`, value, target.dtype)),
  ]);
  return [shader];
}

function overPoints(
  kernel: ScatterKernel,
  act: (builder: ShaderBuilder, wanted: string, position: string, value: string) => Lines,
): Shader {
  const { domain, condition, position, value } = kernel;
  const builder = new ShaderBuilder();
  const { lines, names } = printScalars(builder, [condition, position, value]);
  const action = act(builder, names[0], names[1], names[2]);
  const body = [...printCoordinates(domain, "point"), ...lines, ...action];
  return builder.perPoint(purposeOf(kernel), body);
}

function printAtomicAdd(pointer: string, value: string, dtype: DType): Lines {
  if (dtype === "bool") return [`atomicOr(${pointer}, u32(${value}));`];
  if (dtype !== "float32") return [`atomicAdd(${pointer}, bitcast<u32>(${value}));`];
  // Only integers are atomic, so a float sum is retried until nobody has come between.
  return [
    `var seen = atomicLoad(${pointer});`,
    "loop {",
    [
      `let sum = bitcast<u32>(bitcast<f32>(seen) + ${value});`,
      `let attempt = atomicCompareExchangeWeak(${pointer}, seen, sum);`,
      "if (attempt.exchanged) { break; }",
      "seen = attempt.old_value;",
    ],
    "}",
  ];
}

/**
 * The points that want an element bid their own numbers for it, and the highest writes. One ledger
 * holds each point's position and value, then each element's bid, so no pass needs more bindings
 * than the kernel has, and none touches an element that nobody wants.
 */
function printContestedSet(kernel: ScatterKernel): Shader[] {
  const { target } = kernel;
  const points = sizeOf(kernel.domain);
  const ledger = buffer("uint32", 2 * points + target.size);
  const NOWHERE = "0xffffffffu";
  const entry = (builder: ShaderBuilder, index: string) => `&${builder.atomic(ledger)}[${index}]`;
  const bid = (builder: ShaderBuilder) => entry(builder, `${2 * points}u + position`);
  const stash = (builder: ShaderBuilder) => entry(builder, `${points}u + point`);
  const overBidders = (act: (builder: ShaderBuilder) => Lines): Shader => {
    const builder = new ShaderBuilder();
    return builder.perPoint({ ...purposeOf(kernel), kernels: [] }, [
      `let position = atomicLoad(${entry(builder, "point")});`,
      `if (position == ${NOWHERE}) { return; }`,
      ...act(builder),
    ]);
  };
  return [
    overPoints(kernel, (builder, wanted, position, value) => [
      `let position = select(${NOWHERE}, u32(${position}), ${wanted});`,
      `atomicStore(${entry(builder, "point")}, position);`,
      `atomicStore(${stash(builder)}, ${toBits(value, target.dtype)});`,
      `if (${wanted}) { atomicStore(${bid(builder)}, 0u); }`,
    ]),
    overBidders((builder) => [`atomicMax(${bid(builder)}, point);`]),
    overBidders((builder) => [
      `let value = bitcast<${storedType(target.dtype)}>(atomicLoad(${stash(builder)}));`,
      `if (atomicLoad(${bid(builder)}) == point) { ${builder.write(target)}[position] = value; }`,
    ]),
  ];
}
