import {
  type Access,
  type Buffer,
  bytesOf,
  bytesPerElement,
  type Kernel,
  nodesOf,
  scalarsOf,
  schedule,
} from "@cotangent/compiler";
import { type Shape, sizeOf } from "@cotangent/core";
import type { Module } from "../wgsl/module.ts";
import { purposeOf } from "../wgsl/shader.ts";

/** The arithmetic and the memory traffic of one dispatch. */
export function costOf({ purposes, bindings }: Module): { flops: number; bytes: number } {
  const kernels = purposes.flatMap((purpose) => purpose.kernels);
  const touched = new Map<Buffer, number>();
  for (const [buffer, elements] of kernels.flatMap(touchesOf)) {
    touched.set(buffer, (touched.get(buffer) ?? 0) + elements * bytesPerElement(buffer.dtype));
  }
  const bound = [...new Set(bindings.map(({ buffer }) => buffer))];
  return {
    flops: sum(kernels.map(flopsOf)),
    bytes: sum(bound.map((buffer) => Math.min(touched.get(buffer) ?? Infinity, bytesOf(buffer)))),
  };
}

function flopsOf(kernel: Kernel): number {
  const points = sizeOf(purposeOf(kernel).domain);
  if (kernel.kind === "matmul") return 2 * points;
  const steps = schedule(scalarsOf(kernel)).instructions.map(({ node }) =>
    node.kind === "computation" ? 1 + Number(node.opcode === "mulAdd") : 0,
  );
  return points * (sum(steps) + (kernel.kind === "reduce" ? kernel.stores.length : 0));
}

/** How many elements each access reaches. A buffer that is not listed counts in full. */
function touchesOf(kernel: Kernel): [Buffer, number][] {
  const reach = (domain: Shape, { buffer, strides }: Access): [Buffer, number] => [
    buffer,
    sizeOf(domain.filter((_, axis) => strides[axis] !== 0)),
  ];
  if (kernel.kind === "routine") return [];
  if (kernel.kind === "matmul") {
    const { batch, rows, columns, depth, left, right } = kernel;
    return [reach([...batch, rows, depth], left), reach([...batch, depth, columns], right)];
  }
  const { domain } = kernel;
  const touches: [Buffer, number][] =
    kernel.kind === "scatter"
      ? [[kernel.target, sizeOf(domain)]]
      : kernel.stores.map(({ access }) => reach(domain, access));
  for (const node of nodesOf(scalarsOf(kernel))) {
    if (node.kind === "load") touches.push(reach(domain, node.access));
    if (node.kind === "gather") touches.push([node.buffer, sizeOf(domain)]);
  }
  return touches;
}

function sum(terms: readonly number[]): number {
  return terms.reduce((total, term) => total + term, 0);
}
