import type { IndexingPrimitive } from "../ir/program.ts";
import type { Rules } from "../ir/rules.ts";
import { range, type Shape, stridesOf } from "../ir/shape.ts";
import { isInteger } from "../ir/types.ts";
import { type HostValue, hostValue } from "../runtime/storage.ts";
import type { Evaluation } from "./dense.ts";
import { positionsOf } from "./positions.ts";

export const INDEXING_RULES: Rules<Evaluation, HostValue[], IndexingPrimitive> = {
  gather: ({ axis }, [table, indices], [type]) => {
    const { starts, stride, extent } = linesOf(table.type.shape, type.shape, axis);
    const result = hostValue(type);
    for (let at = 0; at < starts.length; at++) {
      const index = Math.min(Math.max(indices.data[at], 0), extent - 1);
      result.data[at] = table.data[starts[at] + index * stride];
    }
    return [result];
  },
  scatter: ({ axis, mode }, [table, indices, updates], [type]) => {
    const { starts, stride, extent } = linesOf(type.shape, indices.type.shape, axis);
    const result = hostValue(type);
    result.data.set(table.data);
    for (let at = 0; at < starts.length; at++) {
      const index = indices.data[at];
      if (index < 0 || index >= extent) continue;
      if (mode === "set") result.data[starts[at] + index * stride] = updates.data[at];
      else result.data[starts[at] + index * stride] += updates.data[at];
    }
    return [result];
  },
  argsort: ({ axis }, [{ data }], [type]) => {
    const result = hostValue(type);
    for (const line of wholeLines(type.shape, axis)) {
      const order = range(line.length).sort((i, j) => compare(data[line[i]], data[line[j]]));
      for (const [rank, index] of order.entries()) result.data[line[rank]] = index;
    }
    return [result];
  },
  cumsum: ({ axis, reverse }, [{ data }], [type]) => {
    const result = hostValue(type);
    for (const line of wholeLines(type.shape, axis)) {
      let total = 0;
      for (const position of reverse ? line.reverse() : line) {
        total = isInteger(type.element) ? (total + data[position]) | 0 : total + data[position];
        result.data[position] = total;
      }
    }
    return [result];
  },
};

/** For each point of `domain`, where the table's line along `axis` starts. */
function linesOf(table: Shape, domain: Shape, axis: number) {
  const strides = stridesOf(table);
  const across = strides.map((stride, at) => (at === axis || table[at] === 1 ? 0 : stride));
  return { starts: positionsOf(domain, across), stride: strides[axis], extent: table[axis] };
}

/** The positions in each line along `axis`. */
function wholeLines(shape: Shape, axis: number): number[][] {
  const { starts, stride, extent } = linesOf(shape, shape.with(axis, 1), axis);
  return Array.from(starts, (start) => range(extent).map((index) => start + index * stride));
}

function compare(x: number, y: number): number {
  return x < y ? -1 : x > y ? 1 : Number(Number.isNaN(x)) - Number(Number.isNaN(y));
}
