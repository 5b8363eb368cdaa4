import {
  type Access,
  type Buffer,
  buffersOf,
  type Kernel,
  type MapKernel,
  nodesOf,
  type ReduceKernel,
  type Routine,
  type Scalar,
  type ScatterKernel,
  scalarsOf,
} from "@cotangent/compiler";
import { type Shape, sizeOf } from "@cotangent/core";
import { type Product, productAccesses } from "../product.ts";
import { scatterInOrder } from "../sequential.ts";

/** A kernel in the form that the CPU runs it. */
export type Work = MapKernel | ReduceKernel | Routine | Accumulate | Matmul | Pack;

/** Adds the value to the target at each point. Points may collide, so they go in order. */
export interface Accumulate {
  readonly kind: "accumulate";
  readonly domain: Shape;
  readonly target: Access;
  readonly value: Scalar;
}

export interface Matmul extends Product {
  readonly kind: "matmul";
  /** The right operand, if a `Pack` has laid it out. Otherwise each call packs its own part. */
  readonly packed?: Buffer;
}

/** Lays out a matrix over [depth, columns] for the products that share it. */
export interface Pack {
  readonly kind: "pack";
  readonly domain: Shape;
  readonly source: Access;
  readonly packed: Buffer;
}

export function workOf(kernel: Kernel): Work {
  if (kernel.kind === "matmul") return { kind: "matmul", ...productAccesses(kernel) };
  return kernel.kind === "scatter" ? (asAccumulate(kernel) ?? scatterInOrder(kernel)) : kernel;
}

function asAccumulate({
  domain,
  mode,
  target,
  condition,
  position,
  value,
}: ScatterKernel): Accumulate | undefined {
  const isRegular =
    mode === "add" &&
    position.kind === "index" &&
    condition.kind === "constant" &&
    condition.value === 1;
  return isRegular
    ? { kind: "accumulate", domain, target: { ...position.affine, buffer: target }, value }
    : undefined;
}

/** One use of a buffer. With no strides, it may be of any element. */
export interface Touch {
  readonly buffer: Buffer;
  readonly writes: boolean;
  readonly access?: Access;
}

/** What a piece of work touches, and roughly the instructions that it takes. */
export interface Footprint {
  readonly touches: readonly Touch[];
  readonly cost: number;
}

/** A routine's loops are not counted, and it is not vectorised. */
const ROUTINE_COST = 16;

export function footprintOf(work: Work): Footprint {
  const size = sizeOf(work.domain);
  const anywhere = (buffer: Buffer, writes = false): Touch[] => [{ buffer, writes }];
  const at = (access: Access, writes = false): Touch[] =>
    access.shift
      ? [...anywhere(access.buffer, writes), ...anywhere(access.shift.counter)]
      : [{ buffer: access.buffer, writes, access }];
  if (work.kind === "pack")
    return { touches: [...at(work.source), ...anywhere(work.packed, true)], cost: 2 * size };
  if (work.kind === "matmul") {
    const right = work.packed ? anywhere(work.packed) : at(work.right);
    return { touches: [...at(work.left), ...right, ...at(work.product, true)], cost: size / 2 };
  }
  const nodes = [...nodesOf(scalarsOfWork(work))];
  const reads = nodes.flatMap((node) =>
    node.kind === "load" ? at(node.access) : node.kind === "gather" ? anywhere(node.buffer) : [],
  );
  if (work.kind === "routine") {
    const writes = buffersOf(work).writes.flatMap((buffer) => anywhere(buffer, true));
    const elements = Math.max(
      size,
      ...writes.map(({ buffer }) => (work.name === "scatter" ? 0 : buffer.size)),
    );
    return { touches: [...reads, ...writes], cost: elements * ROUTINE_COST * 4 };
  }
  const targets =
    work.kind === "accumulate" ? [work.target] : work.stores.map(({ access }) => access);
  const instructions = nodes.filter(({ kind }) => kind !== "constant").length + 2 * targets.length;
  return {
    touches: [...reads, ...targets.flatMap((access) => at(access, true))],
    cost: size * instructions,
  };
}

export function scalarsOfWork(work: Exclude<Work, Matmul | Pack>): Scalar[] {
  return work.kind === "accumulate" ? [work.value] : scalarsOf(work);
}
