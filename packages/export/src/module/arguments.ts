// The lines with which a module checks its arguments and copies them in.

import type { Buffer } from "@cotangent/compiler";
import type { DType } from "@cotangent/core";
import { type Access, isPrintable, printStatic, quote } from "./trees.ts";

const LIMITS: Partial<Record<DType, readonly [least: number, most: number]>> = {
  bool: [0, 1],
  int32: [-(2 ** 31), 2 ** 31 - 1],
  uint32: [0, 2 ** 32 - 1],
};

const HELPERS = {
  put: `function put(view, start, length, data, name, least, most) {
  const elements = typeof data === "number" || typeof data === "boolean" ? [data] : data;
  if (elements?.length !== length) {
    throw new RangeError(\`\${name} must be a flat array of length \${length}.\`);
  }
  const isNumber = (each) => typeof each === "number" || typeof each === "boolean";
  if (!ArrayBuffer.isView(elements) && !Array.from(elements).every(isNumber)) {
    throw new RangeError(\`\${name} must hold only numbers.\`);
  }
  if (most && !elements.every((each) => each % 1 === 0 && each >= least && each <= most)) {
    throw new RangeError(\`\${name} must hold whole numbers from \${least} to \${most}.\`);
  }
  view.set(elements, start);
}`,
  fixed: `function fixed(given, value, name) {
  if (given !== undefined && given !== value) {
    const shown = typeof value === "string" ? JSON.stringify(value) : value;
    throw new RangeError(\`\${name} was fixed as \${shown} when this module was made.\`);
  }
}`,
  only: `function only(given, keys, name) {
  for (const key of given instanceof Map ? given.keys() : Object.keys(given ?? {})) {
    if (!keys.includes(key)) {
      throw new RangeError(\`\${name} had no entry \${JSON.stringify(key)} when this module was made.\`);
    }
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

/**
 * The example's structure and static data are compiled in. A caller may leave static data out, but
 * may not change it, nor add entries that the function would never see.
 */
export function printStructureCheck({ node, code, path }: Access): string[] {
  if (node.kind === "leaf" || node.kind === "class") return [];
  if (node.kind === "static") {
    if (!isPrintable(node.value)) return [];
    return [`  fixed(${code}, ${printStatic(node.value)}, ${quote(path)});`];
  }
  return node.kind === "array"
    ? [`  fixed(${code}?.length, ${node.children.length}, ${quote(`the length of ${path}`)});`]
    : [`  only(${code}, [${node.keys.map(quote).join(", ")}], ${quote(path)});`];
}

/** The source of the functions that these lines call. */
export function helpersFor(lines: readonly string[]): string[] {
  return Object.entries(HELPERS)
    .filter(([name]) => lines.some((line) => line.startsWith(`  ${name}(`)))
    .map(([, source]) => source);
}
