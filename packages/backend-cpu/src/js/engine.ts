import { allocate, fail } from "@cotangent/core";
import type { Engine, Prepared } from "../engine.ts";
import { scriptOf } from "./script.ts";

/** Calls are synchronous and never nest, so every program works in this one arena. */
let arena: ArrayBufferLike = new ArrayBuffer(0);
let isAllowed: boolean | undefined;

export function canEvaluate(): boolean {
  try {
    isAllowed ??= new Function("return true")();
  } catch {
    isAllowed = false;
  }
  return Boolean(isAllowed);
}

export const jsEngine: Engine = (plan) => {
  const { source, layout, kernels, assertions } = scriptOf(plan);
  const instantiate = new Function(
    "f32",
    "f64",
    "i32",
    "u32",
    "fail",
    `"use strict";\n${source}\nreturn run;`,
  );
  const failAt = (index: number) => fail(assertions[index].code, assertions[index].message);
  let prepared: Prepared | undefined;
  const prepare = (): Prepared => {
    // Growing at least twofold keeps the arenas that idle programs hold on to within the newest's size.
    if (arena.byteLength < layout.bytes) {
      arena = allocate("float64", Math.max(layout.bytes, 2 * arena.byteLength, 2 ** 16) / 8).buffer;
    }
    if (prepared?.arena === arena) return prepared;
    const views = [
      new Float32Array(arena),
      new Float64Array(arena),
      new Int32Array(arena),
      new Uint32Array(arena),
    ];
    const main = instantiate(...views, failAt);
    prepared = { arena, run: () => main() === undefined };
    return prepared;
  };
  return { layout, kernels: () => kernels, prepare };
};
