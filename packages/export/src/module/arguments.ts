// The lines with which a module checks its arguments and copies them in.

import type { Buffer } from "@cotangent/compiler";
import type { DType } from "@cotangent/core";
import { type Access, printStatic, quote } from "./trees.ts";

const LIMITS: Partial<Record<DType, readonly [least: number, most: number]>> = {
  bool: [0, 1],
  int32: [-(2 ** 31), 2 ** 31 - 1],
  uint32: [0, 2 ** 32 - 1],
};

const HELPERS = {
  put: `function put(view, start, length, data, name, least, most) {
  const elements = typeof data === "number" ? [data] : data;
  if (elements?.length !== length) {
    throw new RangeError(\`\${name} must be a flat array of length \${length}.\`);
  }
  if (most && !elements.every((each) => each % 1 === 0 && each >= least && each <= most)) {
    throw new RangeError(\`\${name} must hold whole numbers from \${least} to \${most}.\`);
  }
  view.set(elements, start);
}`,
  fixed: `function fixed(given, value, name) {
  if (given !== undefined && given !== value) {
    throw new RangeError(\`\${name} was fixed as \${JSON.stringify(value)} when this module was made.\`);
  }
}`,
};

export function printPut(
  view: string,
  start: number,
  { size, dtype }: Buffer,
  leaf: Access,
): string {
  const parts = [view, start, size, leaf.code, quote(leaf.path), ...(LIMITS[dtype] ?? [])];
  return `  put(${parts.join(", ")});`;
}

/** Static data is compiled in, so a caller may leave it out but not change it. */
export function printStaticCheck({ node, code, path }: Access): string[] {
  if (node.kind !== "static") return [];
  const { value } = node;
  const isWritable = value === null || ["string", "boolean", "undefined"].includes(typeof value);
  return isWritable ? [`  fixed(${code}, ${printStatic(value)}, ${quote(path)});`] : [];
}

/** The source of the functions that these lines call. */
export function helpersFor(lines: readonly string[]): string[] {
  return Object.entries(HELPERS)
    .filter(([name]) => lines.some((line) => line.startsWith(`  ${name}(`)))
    .map(([, source]) => source);
}
